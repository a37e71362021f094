//! SPEC-007 §8.2 the slow and obvious way. It shares no code and no number printer with the library.

use std::collections::BTreeMap;

use omtsf::Value;
use sha2::{Digest, Sha256};

pub fn canonical(file: &Value) -> String {
    let mut file = file.clone();
    if let Value::Object(fields) = &mut file {
        fields.remove("file_integrity");
    }
    text(&file)
}

pub fn content_hash(file: &Value) -> String {
    hex::encode(Sha256::digest(canonical(file)))
}

fn text(value: &Value) -> String {
    match value {
        Value::Null => "null".to_owned(),
        Value::Bool(flag) => flag.to_string(),
        Value::Number(number) if number.is_float() => double(number.to_f64()),
        Value::Number(number) => i128::from(number.as_integer().unwrap()).to_string(),
        Value::Text(text) => string(text),
        Value::Array(items) => format!("[{}]", items.iter().map(text).collect::<Vec<_>>().join(",")),
        Value::Object(object) => {
            let entry = |(key, value)| format!("{}:{}", string(key), text(value));
            let sorted: BTreeMap<_, _> = object.iter().map(|(key, value)| (key.as_str(), value)).collect();
            format!("{{{}}}", sorted.into_iter().map(entry).collect::<Vec<_>>().join(","))
        }
    }
}

/// serde_json escapes exactly what RFC 8785 does.
fn string(text: &str) -> String {
    serde_json::to_string(text).unwrap()
}

/// `Number::toString` of ECMAScript, on the digits that the standard library finds.
pub fn double(value: f64) -> String {
    let magnitude = value.abs();
    let shortest = format!("{magnitude:e}");
    // Of two shortest forms that are equally near, the even one counts, and only a fixed precision rounds so.
    let even = format!("{magnitude:.*e}", shortest.find('e').unwrap().saturating_sub(2));
    let scientific = if even.parse() == Ok(magnitude) { even } else { shortest };
    let (mantissa, exponent) = scientific.split_once('e').unwrap();
    let (digits, exponent) = (mantissa.replace('.', ""), exponent.parse::<isize>().unwrap());
    let point = (exponent + 1).unsigned_abs();
    let unsigned = match exponent {
        0..=20 if digits.len() <= point => format!("{digits:0<point$}"),
        0..=20 => format!("{}.{}", &digits[..point], &digits[point..]),
        -6..0 => format!("0.{}{digits}", "0".repeat(point)),
        _ => format!("{mantissa}e{exponent:+}"),
    };
    if value < 0.0 { format!("-{unsigned}") } else { unsigned }
}
