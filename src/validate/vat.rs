//! The one way to write a VAT number, so that it matches the same firm's number in another file.

use super::codes::is_country;
use crate::error::Quoted;

/// The prefixes of the EU's member states. Each is the country's code, but Greece has `EL`.
const EU_PREFIXES: [&str; 27] = [
    "AT", "BE", "BG", "CY", "CZ", "DE", "DK", "EE", "EL", "ES", "FI", "FR", "HR", "HU", "IE", "IT", "LT", "LU", "LV",
    "MT", "NL", "PL", "PT", "RO", "SE", "SI", "SK",
];

/// What to change about a VAT number that `country` issued, if anything.
pub(super) fn vat_advice(value: &str, country: &str) -> Option<String> {
    // Old Irish numbers have a `+` or a `*`.
    let mut compact: String = value.chars().filter(|it| it.is_alphanumeric() || matches!(it, '+' | '*')).collect();
    compact.make_ascii_uppercase();
    let own = match country {
        "GR" => "EL",
        "AX" => "FI",
        "GF" | "GP" | "MC" | "MQ" | "RE" | "YT" => "FR",
        "IM" => "GB",
        other => other,
    };
    let (prefix, number) = compact.split_at_checked(2)?;
    let needs_prefix = EU_PREFIXES.contains(&own);
    // `EU` is for firms from outside the union, and `XI` for Northern Ireland.
    let is_own = prefix == own || prefix == "EU" || (prefix, own) == ("XI", "GB");
    let is_foreign = if needs_prefix {
        prefix != country && (is_country(prefix) || EU_PREFIXES.contains(&prefix))
    } else {
        // Elsewhere a number may start with any letters.
        EU_PREFIXES.contains(&prefix) && number.bytes().take_while(u8::is_ascii_digit).count() >= 8
    };
    let right = match (is_own, needs_prefix) {
        (false, _) if is_foreign => {
            return Some(format!("has the prefix {prefix}, but the authority is {country}; correct one of the two"));
        }
        (false, true) => format!("{own}{}", compact.strip_prefix(country).unwrap_or(&compact)),
        (_, false) if own != "GB" => return None,
        _ => compact,
    };
    (right != value).then(|| format!("write {} as {}, or it will not match in a merge", Quoted(value), Quoted(&right)))
}
