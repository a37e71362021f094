//! Decides which value a field keeps when the inputs disagree. The order of the inputs plays no part.

use std::cmp::Reverse;

use crate::codec::canonical;
use crate::model::spelling::meant_key;
use crate::model::withheld::{Secrecy, holds_marks};
use crate::value::Value;

/// How much an input's word counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Weight {
    /// The input went into another one before, which has decided since.
    Superseded,
    Usual,
    Preferred,
}

/// The kind of record that a field is in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RecordKind {
    Header,
    Node,
    Edge,
    Identifier,
    /// An edge's `_property_sensitivity`.
    Marks,
}

/// The words of a field, from the most reassuring to the most cautious.
const CAUTION: &[(&str, &[&str])] = &[
    ("status", &["active", "merged", "expired", "dissolved", "suspended", "withdrawn", "revoked"]),
    ("outcome", &["pass", "not_applicable", "conditional_pass", "pending", "fail"]),
    ("risk_severity", &["low", "medium", "high", "critical"]),
    ("risk_likelihood", &["unlikely", "possible", "likely", "very_likely"]),
];

/// The greatest wins. The fields are compared in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Precedence<'a> {
    /// No preference can publish a secret, or make an identifier invalid.
    secrecy: Option<Secrecy>,
    is_trimmed: bool,
    weight: Weight,
    caution: usize,
    /// The end of a period that is to be as long as possible.
    end: Option<&'a str>,
    is_not_null: bool,
    /// The fuller of two values wins, and of two dates the earlier.
    json_length: usize,
    json: Reverse<Vec<u8>>,
}

impl<'a> Precedence<'a> {
    pub(super) fn of(record: RecordKind, key: &str, value: &'a Value, weight: Weight) -> Self {
        let text = value.as_str();
        let is_open_to_extend = key == "valid_to" && matches!(record, RecordKind::Edge | RecordKind::Identifier);
        let json = sort_key(value);
        Self {
            secrecy: secrecy(record, key, value),
            is_trimmed: record == RecordKind::Identifier && key == "value" && text.is_some_and(|it| it == it.trim()),
            weight,
            caution: if is_open_to_extend { value.is_null().into() } else { caution(key, value) },
            end: text.filter(|_| is_open_to_extend),
            is_not_null: !value.is_null(),
            json_length: json.len(),
            json: Reverse(json),
        }
    }
}

/// Bytes that are equal exactly when the values are.
pub(super) fn sort_key(value: &impl serde::Serialize) -> Vec<u8> {
    // At the top, the canonical form would leave out a key named as the seal is. Inputs were hashed, so it cannot fail.
    canonical::to_vec(&[value]).unwrap_or_default()
}

fn secrecy(record: RecordKind, key: &str, value: &Value) -> Option<Secrecy> {
    match record {
        RecordKind::Marks => Secrecy::of_value(value),
        RecordKind::Identifier if meant_key(key, &[&["sensitivity"]]).is_some() => Secrecy::of_value(value),
        // Marks that cannot be read stay in sight, where redaction refuses them.
        RecordKind::Edge if holds_marks(key) && value.as_object().is_none() => Secrecy::of_value(value),
        _ => None,
    }
}

fn caution(key: &str, value: &Value) -> usize {
    if key == "sole_source" {
        return (value.as_bool() == Some(true)).into();
    }
    let Some((_, words)) = CAUTION.iter().find(|(known, _)| *known == key && !value.is_null()) else { return 0 };
    // An unknown word comes between the first and the second.
    words.iter().position(|&word| value.as_str() == Some(word)).map_or(2, |at| 2 * at + 1)
}
