//! Values in every spelling that JSON and CBOR allow, as other tools might write them.

use fastrand::Rng;
use omtsf::Value;

use super::{TAG, ciborium_bytes, zstd};

/// One of six spellings of `value`, picked by `seed`.
pub fn any(value: &Value, seed: u64) -> Vec<u8> {
    let rng = &mut Rng::with_seed(seed);
    match rng.u8(..6) {
        0 => serde_json::to_vec_pretty(value).unwrap(),
        1 => ciborium_bytes(value),
        2 => json(value, rng),
        3 => cbor(value, rng),
        4 => zstd(&json(value, rng)),
        _ => zstd(&cbor(value, rng)),
    }
}

/// With stray whitespace, needless escapes and exponents.
pub fn json(value: &Value, rng: &mut Rng) -> Vec<u8> {
    json_text(value, rng).into_bytes()
}

fn json_text(value: &Value, rng: &mut Rng) -> String {
    let bare = match value {
        Value::Number(number) if number.is_float() && rng.bool() => format!("{:E}", number.to_f64()),
        Value::Text(text) => json_string(text, rng),
        Value::Array(items) => {
            let items: Vec<_> = items.iter().map(|item| json_text(item, rng)).collect();
            format!("[{}{}]", items.join(","), space(rng))
        }
        Value::Object(object) => {
            let mut entry =
                |key, value| [space(rng), &json_string(key, rng), space(rng), ":", &json_text(value, rng)].concat();
            let entries: Vec<_> = object.iter().map(|(key, value)| entry(key.as_str(), value)).collect();
            format!("{{{}{}}}", entries.join(","), space(rng))
        }
        scalar => serde_json::to_string(scalar).unwrap(),
    };
    [space(rng), &bare, space(rng)].concat()
}

fn space(rng: &mut Rng) -> &'static str {
    [" ", "\t", "\r\n", "\n                  "].get(rng.usize(..16)).unwrap_or(&"")
}

fn json_string(text: &str, rng: &mut Rng) -> String {
    if rng.u8(..4) > 0 {
        return serde_json::to_string(text).unwrap();
    }
    let escape = |unit: u16| match (unit, rng.bool()) {
        (0x2f, true) => r"\/".to_owned(),
        (0x61..=0x7a, true) => char::from(unit as u8).to_string(),
        (_, true) => format!("\\u{unit:04x}"),
        (_, false) => format!("\\u{unit:04X}"),
    };
    format!("\"{}\"", text.encode_utf16().map(escape).collect::<String>())
}

/// With or without the tag, and with wide heads, indefinite lengths, chunked text and floats of any width.
pub fn cbor(value: &Value, rng: &mut Rng) -> Vec<u8> {
    let mut out = if rng.bool() { TAG.to_vec() } else { Vec::new() };
    cbor_item(value, rng, &mut out);
    out
}

fn cbor_item(value: &Value, rng: &mut Rng, out: &mut Vec<u8>) {
    let is_indefinite = rng.u8(..4) == 0;
    let mut open = |major: u8, length: usize| match is_indefinite {
        true => out.push(major << 5 | 31),
        false => head(major, length as u64, rng, out),
    };
    match value {
        Value::Text(text) if is_indefinite => {
            open(3, 0);
            for chunk in text.split_inclusive(|_| true).chain([""]) {
                head(3, chunk.len() as u64, rng, out);
                out.extend(chunk.bytes());
            }
        }
        Value::Text(text) => {
            open(3, text.len());
            out.extend(text.bytes());
        }
        Value::Array(items) => {
            open(4, items.len());
            items.iter().for_each(|item| cbor_item(item, rng, out));
        }
        Value::Object(object) => {
            open(5, object.len());
            for (key, value) in object {
                cbor_item(&key.clone().into(), rng, out);
                cbor_item(value, rng, out);
            }
        }
        scalar => return cbor_scalar(scalar, rng, out),
    }
    out.extend(is_indefinite.then_some(0xff));
}

fn cbor_scalar(scalar: &Value, rng: &mut Rng, out: &mut Vec<u8>) {
    match scalar.as_number() {
        Some(number) if !number.is_float() => match i128::from(number.as_integer().unwrap()) {
            negative @ ..0 => head(1, (-1 - negative) as u64, rng, out),
            natural => head(0, natural as u64, rng, out),
        },
        Some(number) if rng.bool() => out.extend([0xfb].into_iter().chain(number.to_f64().to_be_bytes())),
        _ => ciborium::into_writer(scalar, out).unwrap(),
    }
}

fn head(major: u8, argument: u64, rng: &mut Rng, out: &mut Vec<u8>) {
    let narrowest = [23, 0xff, 0xffff, 0xffff_ffff].iter().filter(|&&most| argument > most).count();
    match if rng.u8(..4) == 0 { rng.usize(narrowest..=4) } else { narrowest } {
        0 => out.push(major << 5 | argument as u8),
        width => {
            out.push(major << 5 | (23 + width as u8));
            out.extend(&argument.to_be_bytes()[8 - (1 << (width - 1))..]);
        }
    }
}
