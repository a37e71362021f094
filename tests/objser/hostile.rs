//! Inputs that ask for too much.

use std::collections::BTreeMap;

use omtsf::formats::objser::{self, Graph, Options};
use omtsf::{ErrorKind, Limit, Limits, Value};
use serde::de::IgnoredAny;

use crate::{bytes, refusal};

fn limited(limit: Limit, most: u64) -> Options {
    Options::new().limits(Limits::new().with(limit, most))
}

fn ref32(index: u32) -> impl Iterator<Item = u8> {
    [0x70].into_iter().chain(index.to_le_bytes())
}

/// Each level is an array that holds the level before it twice.
fn doubling(levels: u8) -> Vec<u8> {
    [0x80].into_iter().chain((0..levels).flat_map(|level| [0x42, 0x40, level, 0x40, level])).collect()
}

#[test]
fn a_length_is_not_trusted() {
    assert_eq!(refusal("d3 ffffffff 00").kind(), ErrorKind::Truncated);
    assert_eq!(Graph::from_slice(&bytes("d3 ffffffff 00")).unwrap_err().kind(), ErrorKind::Truncated);
    assert_eq!(refusal("70 ffffffff").kind(), ErrorKind::Syntax);
}

#[test]
fn doubling_references_are_refused_before_they_are_copied() {
    for levels in [24, 90, 255] {
        let bomb = doubling(levels);
        assert_eq!(Options::new().unpack(&bomb).unwrap_err().kind(), ErrorKind::Limit(Limit::ExpandedBytes));
        assert_eq!(Graph::from_slice(&bomb).unwrap().iter().len(), usize::from(levels) + 1);
    }
    // 1,024 leaves and 1,023 arrays of 5 bytes, from 51 bytes.
    let growth = 1024 + 1023 * 5 - 16 * 51;
    assert!(limited(Limit::ExpandedBytes, growth).unpack(&doubling(10)).is_ok());
    assert!(limited(Limit::ExpandedBytes, growth - 1).unpack(&doubling(10)).is_err());
}

#[test]
fn copied_values_count_for_the_memory_that_they_take() {
    // 2^15 - 1 values from 71 bytes. They are 32 bytes each, less the 4,096 and the 4 for each byte that are free.
    let growth = (32_767 - 4096 - 4 * 71) * 32;
    assert!(limited(Limit::ExpandedBytes, growth).unpack(&doubling(14)).is_ok());
    let error = limited(Limit::ExpandedBytes, growth - 1).unpack(&doubling(14)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit(Limit::ExpandedBytes));
    // Copied out, these are only 6 MiB of bytes.
    assert_eq!(objser::from_slice::<Value>(&doubling(20)).unwrap_err().kind(), error.kind());
}

#[test]
fn shared_strings_are_written_only_if_they_can_be_read() {
    let value = vec!["x".repeat(998); 100];
    // 100 strings of 1,000 bytes and a root of 102, from 1,102 bytes.
    let growth = 100 * 1000 + 102 - 16 * 1102;
    let (enough, short) = (limited(Limit::ExpandedBytes, growth), limited(Limit::ExpandedBytes, growth - 1));
    let encoded = enough.clone().share_strings().to_vec(&value).unwrap();
    assert_eq!(enough.from_slice::<Vec<String>>(&encoded).unwrap(), value);
    assert_eq!(short.unpack(&encoded).unwrap_err().kind(), ErrorKind::Limit(Limit::ExpandedBytes));
    assert_eq!(short.share_strings().to_vec(&value).unwrap_err().kind(), ErrorKind::Limit(Limit::ExpandedBytes));
}

#[test]
fn deep_nesting_is_refused_as_a_tree_and_kept_as_a_graph() {
    for level in ["41", "cc4280", "d70141"] {
        let deep = bytes(&(level.repeat(100_000) + "80"));
        assert_eq!(Options::new().unpack(&deep).unwrap_err().kind(), ErrorKind::Limit(Limit::Depth));
        assert_eq!(Graph::from_slice(&deep).unwrap().to_vec().unwrap(), deep);
    }
    assert_eq!(refusal(&"cd".repeat(100_000)).kind(), ErrorKind::Limit(Limit::Depth));

    let linked = (0..100_000).flat_map(|index| [0x41].into_iter().chain(ref32(index)));
    let linked: Vec<u8> = [0x80].into_iter().chain(linked).collect();
    assert_eq!(Options::new().unpack(&linked).unwrap_err().kind(), ErrorKind::Limit(Limit::Depth));
    assert_eq!(Graph::from_slice(&linked).unwrap().to_vec().unwrap(), bytes(&("41".repeat(100_000) + "80")));
}

#[test]
fn long_chains_of_references_and_types_use_no_stack() {
    let backward: Vec<u8> = [0x85].into_iter().chain((0..100_000).flat_map(ref32)).collect();
    let forward: Vec<u8> = (1..=100_000).flat_map(ref32).chain([0x85, 0x00]).collect();
    for chain in [backward, forward, bytes(&("d401".repeat(100_000) + "85"))] {
        assert_eq!(objser::from_slice::<Option<u8>>(&chain).unwrap(), Some(5));
        assert_eq!(objser::from_slice::<u8>(&Graph::from_slice(&chain).unwrap().to_vec().unwrap()).unwrap(), 5);
    }
    let ring: Vec<u8> = (1..100_000).chain([0]).flat_map(ref32).collect();
    assert_eq!(Graph::from_slice(&ring).unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn the_deepest_limit_fits_a_small_stack() {
    let work = || {
        let options = limited(Limit::Depth, 1000);
        for level in ["41", "cc426161"] {
            let deepest = bytes(&(level.repeat(1000) + "80"));
            let value: Value = options.from_slice(&deepest).unwrap();
            assert_eq!(options.to_vec(&value).unwrap(), deepest);
            assert_eq!(options.to_vec(&options.unpack(&deepest).unwrap()).unwrap(), deepest);
            assert_eq!(options.to_vec(&[value]).unwrap_err().kind(), ErrorKind::Limit(Limit::Depth));
            let error = options.from_slice::<IgnoredAny>(&bytes(&(level.repeat(1001) + "80"))).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Limit(Limit::Depth));
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_million_keys_are_read() {
    let encoded = objser::to_vec(&(0..1_000_000).map(|key| (key, ())).collect::<BTreeMap<u32, ()>>()).unwrap();
    assert_eq!(Options::new().unpack(&encoded).unwrap().as_object().unwrap().len(), 1_000_000);
}

#[test]
fn sizes_are_limited() {
    let options = limited(Limit::StringBytes, 2);
    assert!(options.unpack(&bytes("43 626162 ce61c08000 720102")).is_ok());
    for digits in ["63616263", "ce61626300", "ce6162c08000", "73010203", "cc42 63616263 80", "63616263 420000"] {
        let input = bytes(digits);
        let errors = [options.from_slice::<Value>(&input).err(), options.graph_from_slice(&input).err()];
        assert_eq!(errors.map(|error| error.unwrap().kind()), [ErrorKind::Limit(Limit::StringBytes); 2], "{digits}");
    }
    let options = limited(Limit::DecodedBytes, 2);
    assert!(options.unpack(&bytes("4180")).is_ok());
    let errors = [options.unpack(&bytes("428080")).err(), options.graph_from_slice(&bytes("428080")).err()];
    assert_eq!(errors.map(|error| error.unwrap().kind()), [ErrorKind::Limit(Limit::DecodedBytes); 2]);
}
