//! Puts a signature over the content hash into a file's seal.

use std::io::{self, Read, Write};

use base64ct::{Base64, Encoding};

use super::public_key::PublicKey;
use crate::codec::canonical::SEAL_KEY;
use crate::error::{Error, ErrorKind, Result};
use crate::file::integrity::{ContentHash, Integrity};
use crate::file::stream::{Rewrite, Rewritten};
use crate::model::{Header, OmtsFile};
use crate::value::Field;

/// Something that makes signatures: a [`PrivateKey`](super::PrivateKey), or your own type for a key that stays in a
/// hardware module or a signing service.
///
/// ```
/// use omtsf::signature::{Algorithm, PrivateKey, PublicKey, Sign};
///
/// struct Module(PrivateKey);
///
/// impl Sign for Module {
///     fn public_key(&self) -> PublicKey {
///         self.0.public_key()
///     }
///
///     fn sign(&self, message: &[u8]) -> std::io::Result<Vec<u8>> {
///         self.0.sign(message) // A real one would ask the device.
///     }
/// }
///
/// let module = Module(PrivateKey::generate(Algorithm::P256)?);
/// omtsf::from_path("examples/cocoa.omts")?.sign(&module, "Example Chocolate GmbH")?;
/// # Ok::<(), omtsf::Error>(())
/// ```
pub trait Sign {
    /// The key that checks the signatures. Each one is checked with it before it goes into a file.
    fn public_key(&self) -> PublicKey;

    /// Signs `message`, which is not hashed yet: for P-256, sign its SHA-256.
    /// An ECDSA signature may be returned as DER, or as the 64 bytes of `r` and `s`.
    ///
    /// # Errors
    /// If no signature can be had. The caller finds the cause in [`Error::io_error`].
    fn sign(&self, message: &[u8]) -> io::Result<Vec<u8>>;
}

impl OmtsFile {
    /// Seals the file, signs its content hash, and returns that hash. An earlier signature is replaced.
    ///
    /// `signer` is a name for people to read. The signature does not cover it.
    ///
    /// # Errors
    /// If the file has a seal that does not match: after your own changes, call [`seal`](Self::seal) first.
    /// Also if `signer` is blank, if `key` fails, and as [`content_hash`](Self::content_hash). The file is then unchanged.
    pub fn sign(&mut self, key: &dyn Sign, signer: &str) -> Result<ContentHash> {
        check_signer(signer)?;
        let integrity = self.verify()?;
        check_seal(&integrity)?;
        let hash = integrity.content_hash();
        sign_header(&mut self.header, hash, key, signer).map(|()| hash)
    }
}

impl Rewrite {
    /// As [`run`](Self::run), but also seals and signs the output, as [`OmtsFile::sign`] does.
    /// [`Rewritten::dropped_signature`] says whether the input had a signature, which is now replaced.
    ///
    /// # Errors
    /// As [`run`](Self::run) and [`OmtsFile::sign`]. If signing fails, nothing is written.
    pub fn run_and_sign(
        &self,
        input: impl Read,
        output: impl Write,
        key: &dyn Sign,
        signer: &str,
    ) -> Result<Rewritten> {
        check_signer(signer)?;
        self.clone().sealing().run_with(input, output, &|rewritten, hash| {
            rewritten.input_integrity.iter().try_for_each(check_seal)?;
            rewritten.dropped_signature |= rewritten.header.is_signed();
            sign_header(&mut rewritten.header, hash, key, signer)
        })
    }
}

/// The bytes that are signed: the hash as 64 lowercase hex digits.
pub(super) fn message(hash: ContentHash) -> Vec<u8> {
    hash.to_string().into_bytes()
}

fn check_signer(signer: &str) -> Result<()> {
    if signer.trim().is_empty() {
        return Err(Error::new(ErrorKind::Refused, "the signer is blank, and a signature must come with a name"));
    }
    Ok(())
}

/// A signature must not vouch for content that has changed unnoticed.
fn check_seal(integrity: &Integrity) -> Result<()> {
    if matches!(integrity, Integrity::Intact { .. } | Integrity::Missing { .. }) {
        return Ok(());
    }
    let message = format_args!("{integrity}; if you trust the content, seal it again before you sign it");
    Err(Error::new(ErrorKind::Refused, message).in_key(SEAL_KEY))
}

fn sign_header(header: &mut Header, hash: ContentHash, key: &dyn Sign, signer: &str) -> Result<()> {
    let message = message(hash);
    let signature = key.sign(&message).map_err(|cause| Error::io("cannot sign", cause))?;
    let signature = key.public_key().verify(&message, &signature).ok_or_else(|| {
        Error::new(ErrorKind::Refused, "cannot sign: the key gave a signature that its public key does not accept")
    })?;
    header.state_hash(hash);
    let seal = header.file_integrity.get_or_insert_default();
    seal.signature = Field::Present(Base64::encode_string(&signature).into());
    seal.signer = Field::Present(signer.into());
    Ok(())
}
