//! Public keys, which check signatures, and the fingerprints by which people compare them.

use std::fmt;
use std::io::Read;
use std::path::Path;

use p256::ecdsa::signature::Verifier;
use p256::pkcs8::{Document, EncodePublicKey, LineEnding, SubjectPublicKeyInfoRef};
use sha2::{Digest, Sha256};

use super::algorithm::Algorithm;
use super::key_file::{self, damaged};
use crate::error::{Error, Result};
use crate::value::spelled::spelled_as_hex;

/// An Ed25519 or P-256 key that checks signatures.
///
/// ```
/// use omtsf::signature::{Algorithm, PrivateKey, PublicKey};
///
/// let pem = PrivateKey::generate(Algorithm::P256)?.public_key().to_pem();
/// let key = PublicKey::from_pem(pem)?;
/// println!("{} key with the fingerprint {}", key.algorithm(), key.fingerprint());
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct PublicKey(pub(super) VerifyingKey);

#[derive(Clone, PartialEq, Eq)]
pub(super) enum VerifyingKey {
    Ed25519(ed25519_dalek::VerifyingKey),
    P256(p256::ecdsa::VerifyingKey),
}

/// The SHA-256 of a public key as a SubjectPublicKeyInfo in DER. It prints as lowercase hex.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fingerprint([u8; 32]);

spelled_as_hex!(Fingerprint);

const ALWAYS_ENCODES: &str = "a valid public key has a DER form";

impl PublicKey {
    /// Reads a SubjectPublicKeyInfo in PEM, as `openssl pkey -pubout` writes it.
    ///
    /// # Errors
    /// If there is not exactly one public key, or it is of another kind or damaged, or there is a private key.
    pub fn from_pem(pem: impl AsRef<[u8]>) -> Result<Self> {
        Self::from_der(&key_file::public_key(pem.as_ref())?)
    }

    /// Reads a SubjectPublicKeyInfo in DER, as hardware modules and browsers export it.
    ///
    /// # Errors
    /// If the key is of another kind or damaged.
    pub fn from_der(der: &[u8]) -> Result<Self> {
        let info = SubjectPublicKeyInfoRef::try_from(der).map_err(damaged)?;
        let key = match Algorithm::of_identifier(&info.algorithm)? {
            Algorithm::Ed25519 => VerifyingKey::Ed25519(info.try_into().map_err(damaged)?),
            Algorithm::P256 => VerifyingKey::P256(info.try_into().map_err(damaged)?),
        };
        if matches!(&key, VerifyingKey::Ed25519(key) if key.is_weak()) {
            return Err(Error::data("the key is a weak one, for which anyone could sign; ask for a new key"));
        }
        Ok(Self(key))
    }

    /// Reads PEM to the end of `reader`.
    ///
    /// # Errors
    /// As [`from_pem`](Self::from_pem), or if `reader` fails or has more than 64 KiB.
    pub fn from_reader(reader: impl Read) -> Result<Self> {
        Self::from_pem(key_file::read(reader)?)
    }

    /// Reads the PEM file at `path`.
    ///
    /// # Errors
    /// As [`from_reader`](Self::from_reader). The error names the file.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self> {
        key_file::with_path(path.as_ref(), Self::from_reader)
    }

    /// The key as [`from_pem`](Self::from_pem) and OpenSSL read it.
    pub fn to_pem(&self) -> String {
        self.to_der().to_pem("PUBLIC KEY", LineEnding::LF).expect(ALWAYS_ENCODES)
    }

    /// The algorithm that the key is for.
    pub fn algorithm(&self) -> Algorithm {
        match self.0 {
            VerifyingKey::Ed25519(_) => Algorithm::Ed25519,
            VerifyingKey::P256(_) => Algorithm::P256,
        }
    }

    /// A short name for the key, to compare with its owner. A P-256 point counts in its uncompressed form.
    pub fn fingerprint(&self) -> Fingerprint {
        Fingerprint(Sha256::digest(self.to_der()).into())
    }

    fn to_der(&self) -> Document {
        let der = match &self.0 {
            VerifyingKey::Ed25519(key) => key.to_public_key_der(),
            VerifyingKey::P256(key) => key.to_public_key_der(),
        };
        der.expect(ALWAYS_ENCODES)
    }

    /// If this key made `signature` over `message`, the signature in the form in which files hold it.
    pub(super) fn verify(&self, message: &[u8], signature: &[u8]) -> Option<Vec<u8>> {
        match &self.0 {
            VerifyingKey::Ed25519(key) => {
                key.verify_strict(message, &signature.try_into().ok()?).ok().map(|()| signature.to_vec())
            }
            VerifyingKey::P256(key) => {
                // 64 bytes can be DER too, so both readings are tried.
                let readings = [p256::ecdsa::Signature::from_der, p256::ecdsa::Signature::from_slice];
                let mut readings = readings.into_iter().filter_map(|read| read(signature).ok());
                readings.find(|reading| key.verify(message, reading).is_ok()).map(|it| it.to_der().as_bytes().to_vec())
            }
        }
    }
}

/// Whether `signature` has a form that one of the algorithms gives.
pub(super) fn is_well_formed(signature: &[u8]) -> bool {
    signature.len() == ed25519_dalek::SIGNATURE_LENGTH || p256::ecdsa::Signature::from_der(signature).is_ok()
}

impl fmt::Debug for PublicKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PublicKey({}, {})", self.algorithm(), self.fingerprint())
    }
}
