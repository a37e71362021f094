//! Signs files and checks signatures, to prove who sealed a file.
//!
//! Anyone can change a file and seal it again. A signature can be made only with a [`PrivateKey`], and whoever has
//! its [`PublicKey`] can check it. It is over the content hash, so it holds in every encoding.
//!
//! ```
//! use omtsf::signature::{Algorithm, PrivateKey};
//! use omtsf::{ReadOptions, WriteOptions};
//!
//! let key = PrivateKey::generate(Algorithm::Ed25519)?;
//! let mut file = omtsf::from_path("examples/cocoa.omts")?;
//! file.sign(&key, "Example Chocolate GmbH")?;
//! let sent = omtsf::to_vec(&file, &WriteOptions::cbor())?;
//!
//! let trusted = [key.public_key()];
//! let signed_by = ReadOptions::new().verify_signature(&sent[..], &trusted)?.into_result()?;
//! assert_eq!(signed_by, trusted[0].fingerprint());
//! # Ok::<(), omtsf::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | sign a file in memory, or one of any size | [`OmtsFile::sign`], [`Rewrite::run_and_sign`] |
//! | check one in memory, or one of any size | [`OmtsFile::verify_signature`], [`ReadOptions::verify_signature`] |
//! | sign with a key that stays in a hardware module | [`Sign`] |
//!
//! The `signer` in a file lies outside the hash, so anyone can rewrite it. Only the key says who signed, and it must
//! reach you by another way than the file.
//!
//! [`OmtsFile::sign`]: crate::OmtsFile::sign
//! [`OmtsFile::verify_signature`]: crate::OmtsFile::verify_signature
//! [`ReadOptions::verify_signature`]: crate::ReadOptions::verify_signature
//! [`Rewrite::run_and_sign`]: crate::stream::Rewrite::run_and_sign

mod algorithm;
mod key_file;
mod private_key;
mod public_key;
mod sign;
mod verify;

pub use self::algorithm::Algorithm;
pub use self::private_key::PrivateKey;
pub use self::public_key::{Fingerprint, PublicKey};
pub use self::sign::Sign;
pub use self::verify::{SignatureState, Verification};
