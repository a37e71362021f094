//! Finds the key in a PEM file, and explains what is wrong with a file that has none to use.
//!
//! A PEM file has blocks of base64 between `-----BEGIN LABEL-----` and `-----END LABEL-----`. OpenSSL may write
//! text and other blocks around the key, and editors change line breaks, so this is more tolerant than the parsers
//! of the key crates. Any file may hold a private key: no message quotes from one, and every buffer is wiped.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use base64ct::{Base64, Encoding};
use zeroize::Zeroizing;

use super::algorithm::other_kind;
use crate::error::{Error, Result};

/// Bytes that are wiped when they are dropped. They must not grow, because that would leave a copy behind.
type SecretBytes = Zeroizing<Vec<u8>>;

/// The DER bytes of a private key, by the structure that they have.
pub(super) enum PrivateDer {
    Pkcs8(SecretBytes),
    Sec1(SecretBytes),
}

pub(super) fn private_key(pem: &[u8]) -> Result<PrivateDer> {
    let text = ascii_of(pem);
    let blocks = blocks(&text)?;
    let Some(block) = only_key(&blocks, "PRIVATE KEY")? else {
        return Err(match blocks.iter().any(|block| block.label.ends_with("PUBLIC KEY") || block.is_certificate()) {
            true => Error::data("this is a public key, which cannot sign; give the private key of the pair"),
            false => no_key(&text),
        });
    };
    if block.label.starts_with("ENCRYPTED") || block.body.contains(",ENCRYPTED") {
        return Err(Error::unsupported("the key is encrypted; decrypt it with `openssl pkey -in KEY`"));
    }
    match block.label {
        "PRIVATE KEY" => block.decode().map(PrivateDer::Pkcs8),
        "EC PRIVATE KEY" => block.decode().map(PrivateDer::Sec1),
        _ => Err(block.unsupported()),
    }
}

/// The DER bytes of a SubjectPublicKeyInfo.
pub(super) fn public_key(pem: &[u8]) -> Result<SecretBytes> {
    let text = ascii_of(pem);
    let blocks = blocks(&text)?;
    if blocks.iter().any(|block| block.label.contains("PRIVATE KEY")) {
        return Err(Error::data(
            "this is a private key, where a public key belongs; keep it secret, \
             and get its public key with `openssl pkey -in KEY -pubout`",
        ));
    }
    match only_key(&blocks, "PUBLIC KEY")? {
        Some(block) if block.label == "PUBLIC KEY" => block.decode(),
        Some(block) => Err(block.unsupported()),
        None if blocks.iter().any(Block::is_certificate) => Err(Error::unsupported(
            "this is a certificate; get its public key with `openssl x509 -in CERTIFICATE -pubkey -noout`",
        )),
        None => Err(no_key(&text)),
    }
}

/// Opens the key file at `path` for `parse`, and names it in any error.
pub(super) fn with_path<T>(path: &Path, parse: impl FnOnce(File) -> Result<T>) -> Result<T> {
    if path.to_string_lossy().contains("-----BEGIN") {
        return Err(Error::data("a key was given in place of a path; give the path of its file"));
    }
    crate::file::read::with_file(path, parse)
}

pub(super) fn read(reader: impl Read) -> Result<SecretBytes> {
    const MOST_BYTES: usize = 64 << 10;
    let mut bytes = Zeroizing::new(Vec::with_capacity(2 * MOST_BYTES));
    reader.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(|cause| Error::io("cannot read", cause))?;
    if bytes.len() > MOST_BYTES {
        return Err(Error::data("this is too large for a key; give a PEM file such as `omtsf keygen` writes"));
    }
    Ok(bytes)
}

/// The cause is left out, because a parser's message may quote a part of the key.
pub(super) fn damaged<E>(_cause: E) -> Error {
    Error::data("the key is damaged or cut short; get a new copy of it")
}

/// PEM is ASCII, so leaving all else out removes a byte order mark, and reads UTF-16 too.
fn ascii_of(pem: &[u8]) -> Zeroizing<String> {
    let mut text = Zeroizing::new(String::with_capacity(pem.len()));
    text.extend(pem.iter().filter(|byte| matches!(byte, 1..128)).map(|&byte| char::from(byte)));
    text
}

struct Block<'a> {
    label: &'a str,
    body: &'a str,
}

fn blocks(text: &str) -> Result<Vec<Block<'_>>> {
    let blocks = text.split("-----BEGIN ").skip(1).map(|rest| {
        let (label, rest) = rest.split_once("-----")?;
        rest.split_once("-----END ").map(|(body, _)| Block { label, body })
    });
    blocks.collect::<Option<_>>().ok_or_else(|| damaged(()))
}

/// The block whose label has `words`. To choose among several would be a guess.
fn only_key<'a>(blocks: &'a [Block<'a>], words: &str) -> Result<Option<&'a Block<'a>>> {
    let mut keys = blocks.iter().filter(|block| block.label.contains(words));
    match (keys.next(), keys.next()) {
        (key, None) => Ok(key),
        _ => Err(Error::data("the file holds several keys; give each in a file of its own")),
    }
}

impl Block<'_> {
    fn is_certificate(&self) -> bool {
        self.label.ends_with("CERTIFICATE")
    }

    fn decode(&self) -> Result<SecretBytes> {
        let mut bytes = Zeroizing::new(self.body.as_bytes().to_vec());
        bytes.retain(|byte| !byte.is_ascii_whitespace());
        let length = Base64::decode_in_place(&mut bytes).map_err(damaged)?.len();
        bytes.truncate(length);
        Ok(bytes)
    }

    fn unsupported(&self) -> Error {
        let kinds = [("RSA", "RSA"), ("DSA", "DSA"), ("OPENSSH", "SSH"), ("PGP", "PGP")];
        match kinds.into_iter().find(|(start, _)| self.label.starts_with(start)) {
            Some((_, kind @ ("RSA" | "DSA"))) => other_kind(kind),
            Some((_, kind)) => other_format(kind),
            None => other_format("an unknown"),
        }
    }
}

fn other_format(format: &str) -> Error {
    Error::unsupported(format_args!("the key is in {format} format, not in OpenSSL's; make one with `omtsf keygen`"))
}

fn no_key(text: &str) -> Error {
    if ["ssh-", "ecdsa-sha2-", "---- BEGIN SSH2"].iter().any(|start| text.starts_with(start)) {
        return other_format("SSH");
    }
    Error::data(
        "there is no key in PEM format here; give a file such as `omtsf keygen` writes, \
         or convert a binary key with `openssl pkey -inform DER`",
    )
}
