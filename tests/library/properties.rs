//! The promise of the crate, on generated files: what goes through the model hashes the same.

use fastrand::Rng;
use omtsf::{OmtsFile, ReadOptions, Value, WriteOptions, canonical};
use serde::Deserialize;

use crate::generate::{self, Generator};
use crate::support::{canonicalized, damaged, encodings, oracle, spelling, text};

#[test]
fn typed_and_untyped_canonical_bytes_are_those_of_the_oracle() {
    for seed in 0..300 {
        let tree = generate::file(seed);
        let (expected, bytes) = (oracle::canonical(&tree), spelling::any(&tree, seed));
        let file = omtsf::from_slice(&bytes).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert_eq!(text(canonical::to_vec(&file)), expected, "typed, seed {seed}");
        assert_eq!(text(canonical::to_vec(&tree)), expected, "tree, seed {seed}");
        assert_eq!(text(canonicalized(&bytes[..], &ReadOptions::new())), expected, "bytes, seed {seed}");
        assert_eq!(file.content_hash().unwrap().to_string(), oracle::content_hash(&tree), "seed {seed}");
    }
}

#[test]
fn every_encoding_holds_the_same_file() {
    for seed in 300..400 {
        let tree = generate::file(seed);
        let (file, expected) = (OmtsFile::deserialize(&tree).unwrap(), oracle::canonical(&tree));
        for options in encodings() {
            let bytes = omtsf::to_vec(&file, &options).unwrap();
            let (typed, untyped) = (omtsf::from_slice(&bytes).unwrap(), ReadOptions::new().read_value(&bytes[..]));
            assert_eq!(typed, file, "seed {seed}, {options:?}");
            assert_eq!(untyped.unwrap(), tree, "seed {seed}, {options:?}");
            assert_eq!(text(canonical::to_vec(&typed)), expected, "seed {seed}, {options:?}");
            assert!(omtsf::to_vec(&typed, &options).unwrap() == bytes, "written twice, seed {seed}, {options:?}");
        }
    }
}

#[test]
fn the_file_writers_agree_with_the_writers_for_any_type() {
    for seed in 400..460 {
        let file = OmtsFile::deserialize(&generate::file(seed)).unwrap();
        let pretty = omtsf::json::to_vec_pretty(&file).map(|bytes| [&bytes[..], b"\n"].concat());
        let general =
            [omtsf::json::to_vec(&file), pretty, omtsf::cbor::to_vec(&file), omtsf::cbor::to_vec_deterministic(&file)];
        for (options, expected) in encodings().iter().zip(general) {
            assert!(omtsf::to_vec(&file, options).unwrap() == expected.unwrap(), "seed {seed}, {options:?}");
        }
    }
}

#[test]
fn any_value_survives_every_spelling() {
    for seed in 0..2000 {
        let (tree, rng) = (Generator::new(seed).value(4), &mut Rng::with_seed(seed));
        let expected = oracle::canonical(&tree);
        let from_json: Value = omtsf::json::from_slice(&spelling::json(&tree, rng)).unwrap();
        let from_cbor: Value = omtsf::cbor::from_slice(&spelling::cbor(&tree, rng)).unwrap();
        for read in [from_json, from_cbor] {
            assert_eq!(read, tree, "seed {seed}");
            assert_eq!(text(canonical::to_vec(&read)), expected, "seed {seed}");
        }
    }
}

#[test]
fn a_changed_file_that_is_still_accepted_loses_nothing() {
    let mut accepted = 0;
    for seed in 0..60 {
        let (tree, rng) = (generate::sized_file(seed, 2, 2), &mut Rng::with_seed(seed));
        let whole = if seed % 2 == 0 { spelling::json(&tree, rng) } else { spelling::cbor(&tree, rng) };
        for bytes in (0..50).map(|_| damaged(&whole, rng)) {
            let Ok(file) = omtsf::from_slice(&bytes) else { continue };
            let expected = oracle::content_hash(&ReadOptions::new().read_value(&bytes[..]).unwrap());
            let written = omtsf::to_vec(&file, &WriteOptions::cbor()).unwrap();
            for hash in [file.content_hash(), ReadOptions::new().content_hash(&written[..])] {
                assert_eq!(hash.unwrap().to_string(), expected, "{}", bytes.escape_ascii());
            }
            accepted += 1;
        }
    }
    assert!(accepted > 100, "only {accepted} were accepted");
}
