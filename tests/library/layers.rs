//! Detection (SPEC-007 §2), text encodings (§3.1) and zstd (§6).

use omtsf::{ErrorKind, Format, ReadOptions, WriteOptions};

use crate::support::io::Choppy;
use crate::support::*;

const NODE: &str = r#"{"id":"é🍫","type":"good"}"#;
const SKIPPABLE_FRAME: &[u8] = b"\x5e\x2a\x4d\x18\x03\0\0\0abc";

#[test]
fn detection_is_the_table_of_the_specification() {
    let detected = |bytes: &[u8]| Format::detect(bytes).map_err(|error| error.kind());
    assert_eq!(detected(b"\x28\xb5\x2f\xfd"), Ok(Format::Zstd));
    assert_eq!(detected(TAG), Ok(Format::Cbor));
    assert_eq!(detected(b"\t\n\r {"), Ok(Format::Json));
    for other in
        [&b""[..], b" ", b"\x0c{", b"\xef\xbb\xbf{", b"[", b"\xa0", b" \xd9\xd9\xf7", b"\x28\xb5\x2f", SKIPPABLE_FRAME]
    {
        assert_eq!(detected(other), Err(ErrorKind::Detection), "{}", other.escape_ascii());
    }
}

#[test]
fn readers_take_untagged_cbor_and_any_amount_of_whitespace() {
    let ([json, cbor], space) = (json_and_cbor(&file_text(NODE, "")), b" \r\n\t".repeat(30_000));
    for bytes in [cbor[TAG.len()..].to_vec(), [&space[..], &json, &space].concat()] {
        assert_eq!(omtsf::from_slice(&bytes).unwrap(), file(NODE, ""));
        assert_eq!(omtsf::from_slice(&zstd(&bytes)).unwrap(), file(NODE, ""));
    }
}

#[test]
fn a_byte_order_mark_and_utf_16_are_read_only_on_request() {
    let (plain, lenient) = (file_text(NODE, ""), ReadOptions::new().lenient());
    let marked = format!("\u{feff}{plain}");
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
    let wide = [u16::to_le_bytes, u16::to_be_bytes].map(|order| [utf16(&plain, order), utf16(&marked, order)]).concat();
    for bytes in wide.iter().cloned().chain([marked.into_bytes()]).flat_map(|bytes| [zstd(&bytes), bytes]) {
        assert_eq!(omtsf::from_slice(&bytes).unwrap_err().kind(), ErrorKind::Detection);
        assert_eq!(lenient.from_slice(&bytes).unwrap(), file(NODE, ""));
        assert_eq!(lenient.from_reader(Choppy::new(&bytes[..], 0)).unwrap(), file(NODE, ""));
    }
    let half_a_unit = [&wide[0][..], b" "].concat();
    let mut lone_surrogate = wide[0].clone();
    let pair = memchr::memmem::find(&lone_surrogate, b"\x3c\xd8").unwrap();
    lone_surrogate.drain(pair..pair + 2);
    for bytes in [half_a_unit, lone_surrogate] {
        assert!(lenient.from_slice(&bytes).unwrap_err().message().contains("UTF-16"));
    }
}

#[test]
fn compressed_output_is_one_checked_frame_around_the_plain_bytes() {
    for options in &encodings()[..4] {
        let compressed = omtsf::to_vec(&sample(), &options.clone().compressed()).unwrap();
        assert_eq!(zstd::decode_all(&compressed[..]).unwrap(), omtsf::to_vec(&sample(), options).unwrap());
        assert_eq!(zstd::zstd_safe::find_frame_compressed_size(&compressed), Ok(compressed.len()));
        let size = zstd::zstd_safe::get_frame_content_size(&compressed).ok().flatten();
        assert_eq!(size, Some(omtsf::to_vec(&sample(), options).unwrap().len() as u64));
        assert_ne!(compressed[4] & 0b100, 0, "the checksum flag");
    }
}

#[test]
fn frames_may_be_cut_anywhere_and_skippable_ones_stand_anywhere() {
    for bytes in json_and_cbor(&file_text(NODE, "")) {
        for (first, second) in (0..=bytes.len()).step_by(2).map(|at| bytes.split_at(at)) {
            let frames = [SKIPPABLE_FRAME, &zstd(first), SKIPPABLE_FRAME, &zstd(second), SKIPPABLE_FRAME].concat();
            assert_eq!(omtsf::from_slice(&frames).unwrap(), file(NODE, ""));
        }
    }
}

#[test]
fn a_bad_frame_is_judged_alike_however_reads_are_cut() {
    let content = file_text(NODE, "");
    let (size, raw_block) = (content.len() as u32, (content.len() as u32) << 3 | 1);
    // Frames that state too small a size, or a window of 2 GiB.
    for (window, stated_size) in [(0x00, size - 1), (0x00, 0), (0xa8, size)] {
        let header = [&b"\x28\xb5\x2f\xfd\x80"[..], &[window], &stated_size.to_le_bytes()].concat();
        let bytes = [&zstd(&[b' '; 20]), &header, &raw_block.to_le_bytes()[..3], content.as_bytes()].concat();
        let whole = outcome(omtsf::from_slice(&bytes));
        for seed in 0..20 {
            assert_same(&outcome(omtsf::from_reader(Choppy::new(&bytes[..], seed))), &whole, &format!("{header:x?}"));
        }
    }
}

#[test]
fn damage_to_a_frame_never_goes_unnoticed_or_is_blamed_on_the_content() {
    let (file, options) = (sample(), WriteOptions::json().compressed());
    let whole = omtsf::to_vec(&file, &options).unwrap();
    for at in (6..whole.len()).step_by(7).chain([whole.len() - 1]) {
        let mut bytes = whole.clone();
        bytes[at] ^= 0x10;
        match omtsf::from_slice(&bytes) {
            Ok(read) => assert_eq!(read, file, "byte {at}"),
            Err(error) => assert_eq!(error.kind(), ErrorKind::Compression, "byte {at}: {error}"),
        }
    }
    for bytes in [[&whole[..], b"\n"].concat(), [&whole[..], b"trailing"].concat(), zstd(&whole)] {
        assert_eq!(omtsf::from_slice(&bytes).unwrap_err().kind(), ErrorKind::Compression);
    }
}

#[test]
fn a_frame_that_needs_a_dictionary_says_so() {
    let content = file_text(NODE, "");
    let unnamed = zstd::bulk::Compressor::with_dictionary(3, content.as_bytes()).unwrap().compress(content.as_bytes());
    for frame in [&b"\x28\xb5\x2f\xfd\x21\x07\x02\x11\0\0{}"[..], &unnamed.unwrap()] {
        assert!(omtsf::from_slice(frame).unwrap_err().message().contains("needs a dictionary"));
    }
}
