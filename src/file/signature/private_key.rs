//! Private keys, which make signatures: generating, reading and saving them.

use std::io::{self, Read, Write};
use std::path::Path;
use std::{fmt, fs};

use ed25519::pkcs8::KeypairBytes;
use p256::ecdsa::signature::Signer;
use p256::elliptic_curve::Generate;
use p256::pkcs8::{EncodePrivateKey, LineEnding, PrivateKeyInfoRef};
use zeroize::Zeroizing;

use super::algorithm::Algorithm;
use super::key_file::{self, PrivateDer, damaged};
use super::public_key::{PublicKey, VerifyingKey};
use super::sign::Sign;
use crate::error::{Error, Result};
use crate::file::output::create_new;
use crate::file::output::temporary::Readers;

/// An Ed25519 or P-256 key that makes signatures. It is wiped when dropped, and `Debug` shows only its public key.
///
/// ```
/// use omtsf::signature::{Algorithm, PrivateKey, PublicKey};
///
/// # let folder = tempfile::tempdir()?;
/// # let (private, public) = (folder.path().join("private.pem"), folder.path().join("public.pem"));
/// PrivateKey::generate(Algorithm::Ed25519)?.save_pair(&private, &public)?;
/// assert_eq!(PrivateKey::from_path(&private)?.public_key(), PublicKey::from_path(&public)?);
/// # Ok::<(), omtsf::Error>(())
/// ```
pub struct PrivateKey(SigningKey);

/// The keys are boxed, so that moving one leaves no copy behind.
enum SigningKey {
    Ed25519(Box<ed25519_dalek::SigningKey>),
    P256(Box<p256::ecdsa::SigningKey>),
}

impl PrivateKey {
    /// Makes a new key from the operating system's random numbers.
    ///
    /// # Errors
    /// If the system has none to give.
    pub fn generate(algorithm: Algorithm) -> Result<Self> {
        let key = match algorithm {
            Algorithm::Ed25519 => {
                let mut seed = Zeroizing::new([0; ed25519_dalek::SECRET_KEY_LENGTH]);
                getrandom::fill(&mut *seed).map(|()| SigningKey::Ed25519(Box::new((&*seed).into())))
            }
            Algorithm::P256 => Generate::try_generate().map(|key| SigningKey::P256(Box::new(key))),
        };
        key.map(Self).map_err(|cause| Error::io("cannot get random numbers", io::Error::other(cause.to_string())))
    }

    /// Reads a PKCS#8 or SEC1 key in PEM, as OpenSSL writes it. Wiping `pem` is left to the caller.
    ///
    /// # Errors
    /// If there is not exactly one private key, or it is of another kind, encrypted or damaged.
    pub fn from_pem(pem: impl AsRef<[u8]>) -> Result<Self> {
        let key = match key_file::private_key(pem.as_ref())? {
            PrivateDer::Pkcs8(der) => {
                let info = PrivateKeyInfoRef::try_from(&der[..]).map_err(damaged)?;
                match Algorithm::of_identifier(&info.algorithm)? {
                    Algorithm::Ed25519 => SigningKey::Ed25519(Box::new(info.try_into().map_err(damaged)?)),
                    Algorithm::P256 => SigningKey::P256(Box::new(info.try_into().map_err(damaged)?)),
                }
            }
            PrivateDer::Sec1(der) => {
                // The parser knows only curves that are given by name.
                let key = sec1::EcPrivateKey::try_from(&der[..]).map_err(|_| {
                    Error::data(
                        "the key is damaged, or does not name its curve; \
                         for the latter, convert it with `openssl ec -param_enc named_curve`",
                    )
                })?;
                Algorithm::of_curve(key.parameters.and_then(|parameters| parameters.named_curve()))?;
                SigningKey::P256(Box::new(p256::SecretKey::try_from(key).map_err(damaged)?.into()))
            }
        };
        Ok(Self(key))
    }

    /// Reads PEM to the end of `reader`, which should have no buffer of its own, as that would not be wiped.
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

    /// The key that checks this one's signatures.
    pub fn public_key(&self) -> PublicKey {
        PublicKey(match &self.0 {
            SigningKey::Ed25519(key) => VerifyingKey::Ed25519(key.verifying_key()),
            SigningKey::P256(key) => VerifyingKey::P256(*key.verifying_key()),
        })
    }

    /// Writes the key as unencrypted PKCS#8 in PEM. For a file, use [`save_pair`](Self::save_pair).
    ///
    /// # Errors
    /// If `writer` fails.
    pub fn write_pem(&self, mut writer: impl Write) -> Result<()> {
        Ok(writer.write_all(self.to_pem().as_bytes())?)
    }

    /// Writes this key and its public key to two new PEM files. On Unix, only the owner can ever open the private one.
    ///
    /// # Errors
    /// If something is at either path already, or a file cannot be written. Neither file is then made.
    pub fn save_pair(&self, private: impl AsRef<Path>, public: impl AsRef<Path>) -> Result<()> {
        let (private, public) = (private.as_ref(), public.as_ref());
        if private == public {
            return Err(Error::data("the private and the public key need a file each").in_file(private));
        }
        // The public key goes first, so that no failure has a private key to remove.
        create_new(public, self.public_key().to_pem().as_bytes(), Readers::AsForAnyNewFile)?;
        create_new(private, self.to_pem().as_bytes(), Readers::OwnerOnly).inspect_err(|_| drop(fs::remove_file(public)))
    }

    fn to_pem(&self) -> Zeroizing<String> {
        let pem = match &self.0 {
            // OpenSSL 3.0 cannot read the form that includes the public key.
            SigningKey::Ed25519(key) => {
                KeypairBytes { secret_key: key.to_bytes(), public_key: None }.to_pkcs8_pem(LineEnding::LF)
            }
            SigningKey::P256(key) => key.to_pkcs8_pem(LineEnding::LF),
        };
        pem.expect("a valid private key has a DER form")
    }
}

impl Sign for PrivateKey {
    fn public_key(&self) -> PublicKey {
        self.public_key()
    }

    fn sign(&self, message: &[u8]) -> io::Result<Vec<u8>> {
        let signature = match &self.0 {
            SigningKey::Ed25519(key) => key.try_sign(message).map(|signature| signature.to_vec()),
            SigningKey::P256(key) => {
                key.try_sign(message).map(|der: p256::ecdsa::DerSignature| der.as_bytes().to_vec())
            }
        };
        signature.map_err(io::Error::other)
    }
}

impl fmt::Debug for PrivateKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PrivateKey(for {:?})", self.public_key())
    }
}
