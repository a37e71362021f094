//! The two signature algorithms, and how to tell from a key's identifiers which one it is for.

use std::fmt;

use p256::pkcs8::{AlgorithmIdentifierRef, AssociatedOid, ObjectIdentifier};
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};

/// A signature algorithm. It is always that of a key, and never one that a file names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Algorithm {
    /// Ed25519, as in RFC 8032.
    Ed25519,
    /// ECDSA on the curve P-256 with SHA-256. Signing is deterministic, as in RFC 6979.
    P256,
}

impl Algorithm {
    /// The algorithm that a PKCS#8 or SubjectPublicKeyInfo structure names.
    pub(super) fn of_identifier(identifier: &AlgorithmIdentifierRef<'_>) -> Result<Self> {
        match identifier.oid {
            ed25519::pkcs8::ALGORITHM_OID => Ok(Self::Ed25519),
            p256::elliptic_curve::ALGORITHM_OID => Self::of_curve(identifier.parameters_oid().ok()),
            other => Err(other_kind(name_of(other))),
        }
    }

    /// The algorithm for an elliptic-curve key that names this curve.
    pub(super) fn of_curve(curve: Option<ObjectIdentifier>) -> Result<Self> {
        match curve {
            Some(p256::NistP256::OID) => Ok(Self::P256),
            Some(other) => Err(other_kind(format_args!("the curve {}", name_of(other)))),
            None => Err(Error::unsupported(
                "the key does not name its curve; if that is P-256, convert it with `openssl ec -param_enc named_curve`",
            )),
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Ed25519 => "Ed25519",
            Self::P256 => "ECDSA P-256",
        })
    }
}

pub(super) fn other_kind(kind: impl fmt::Display) -> Error {
    Error::unsupported(format_args!(
        "the key is for {kind}, and only Ed25519 and P-256 are supported; make such a key with `omtsf keygen`"
    ))
}

/// The usual name of an algorithm or curve, or else its number.
fn name_of(identifier: ObjectIdentifier) -> String {
    match identifier.to_string().as_str() {
        "1.2.840.113549.1.1.1" | "1.2.840.113549.1.1.10" => "RSA",
        "1.2.840.10040.4.1" => "DSA",
        "1.3.101.110" => "X25519",
        "1.3.101.111" => "X448",
        "1.3.101.113" => "Ed448",
        "1.3.132.0.10" => "secp256k1",
        "1.3.132.0.34" => "P-384",
        "1.3.132.0.35" => "P-521",
        "1.3.36.3.3.2.8.1.1.7" => "brainpoolP256r1",
        number => number,
    }
    .to_owned()
}
