//! Deep, long and wide input.

use omtsf::formats::compact_binary::{Mode, Options, from_slice, to_vec, validate};
use omtsf::{ErrorKind, Limit, Limits, Object, Value};
use serde::de::IgnoredAny;

use crate::{FIELD_MODES, bytes};

fn limited(limit: Limit, most: u64) -> Options {
    Options::new().limits(Limits::new().with(limit, most))
}

/// Asserts that every way of reading `input` fails for being over `limit`.
#[track_caller]
fn assert_over(options: Options, input: &[u8], limit: Limit) {
    let transcoded = options.view(input).and_then(|view| options.to_vec(&view));
    let errors = [
        options.from_slice::<Value>(input).err(),
        options.from_slice::<IgnoredAny>(input).err(),
        options.unpack(input).err(),
        options.validate(input, &[]).err(),
        transcoded.err(),
    ];
    for error in errors.map(Option::unwrap) {
        assert_eq!((error.kind(), error.position().is_some()), (ErrorKind::Limit(limit), true), "{error}");
    }
}

fn on_a_small_stack(run: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(run).unwrap().join().unwrap();
}

#[test]
fn a_hundred_thousand_levels_are_refused() {
    let level = |inside: u64| [&[0x04, 0xff][..], &(inside * 11 + 2).to_be_bytes(), &[1]].concat();
    let input: Vec<u8> = (0..100_000).rev().flat_map(level).chain([0x01]).collect();
    on_a_small_stack(move || {
        assert_over(Options::new(), &input, Limit::Depth);
        assert_over(limited(Limit::Depth, u64::MAX), &input, Limit::Depth);
    });
}

#[test]
fn a_thousand_levels_fit_a_small_stack() {
    on_a_small_stack(|| {
        let wraps: [fn(Value) -> Value; 2] =
            [|inner| vec![inner].into(), |inner| Object::from_iter([("k", inner)]).into()];
        for wrap in wraps {
            let value = (0..1000).fold(Value::from("x".repeat(5000)), |inner, _| wrap(inner));
            let (enough, one_short) = (limited(Limit::Depth, 1000), limited(Limit::Depth, 999));
            let written = enough.to_vec(&value).unwrap();
            assert!(enough.from_slice::<Value>(&written).unwrap() == value);
            assert!(enough.unpack(&written).unwrap() == value);
            assert!(enough.to_vec(&enough.view(&written).unwrap()).unwrap() == written);
            enough.validate(&written, &FIELD_MODES).unwrap();
            assert_eq!(one_short.to_vec(&value).unwrap_err().kind(), ErrorKind::Limit(Limit::Depth));
            assert_over(one_short, &written, Limit::Depth);
        }
    });
}

#[test]
fn huge_sizes_and_counts_are_refused_before_anything_is_allocated() {
    let huge = "ff 1000000000000000";
    for head in ["02", "03", "04", "05", "06", "07", "1e", "1f", "81", "04 09", "02 0a 81"] {
        assert!(from_slice::<Value>(&bytes(&format!("{head} {huge}"))).is_err(), "{head}");
    }
    assert!(from_slice::<Vec<()>>(&bytes(&format!("05 0a {huge} 01"))).is_err());
    assert!(from_slice::<Vec<u64>>(&bytes(&format!("05 0b {huge} 08 01"))).is_err());
}

#[test]
fn strings_names_and_the_input_are_bounded() {
    for digits in ["07 03 616263", "03 05 81 03616263", "1f 04 03616263"] {
        assert_over(limited(Limit::StringBytes, 2), &bytes(digits), Limit::StringBytes);
        limited(Limit::StringBytes, 3).unpack(&bytes(digits)).unwrap();
    }
    assert_over(limited(Limit::DecodedBytes, 1), &bytes("08 01"), Limit::DecodedBytes);
}

#[test]
fn an_object_can_have_a_million_names() {
    struct Wide;
    impl serde::Serialize for Wide {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_map((1_000_000..2_000_000).map(|name| (name, ())))
        }
    }
    let written = to_vec(&Wide).unwrap();
    assert_eq!(written.len(), 1 + 4 + 1 + 8 * 1_000_000);
    validate(&written, &[Mode::Names]).unwrap();
    assert_eq!(Options::new().unpack(&written).unwrap().as_object().unwrap().len(), 1_000_000);
}
