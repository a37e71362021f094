//! Seeded property tests.

use omtsf::formats::nomad::{self, Options, Table};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::reading::DOCUMENTS;
use crate::tree::Tree;
use crate::{assert_identical, document, unpack};

/// Bytes that mean something to a reader, so that values often look like structure.
fn loaded_bytes(most: usize) -> impl Strategy<Value = Vec<u8>> {
    let word = select(vec![&b"null"[..], b"]", b"}", b",", b":", b" ", b"\n", b"1", b"\"", b"[", b"{", b"\0"]);
    vec(prop_oneof![3 => word.prop_map(<[u8]>::to_vec), 1 => vec(any::<u8>(), 1)], 0..=most)
        .prop_map(|words| words.concat())
}

fn primitives() -> Vec<BoxedStrategy<Tree>> {
    let bits =
        || loaded_bytes(4).prop_map(|bytes| bytes.iter().rev().fold(0, |bits, byte| bits << 8 | u64::from(*byte)));
    vec![
        any::<bool>().prop_map(Tree::Bool).boxed(),
        bits().prop_map(|bits| Tree::Integer(bits.into())).boxed(),
        (any::<i128>(), 32..128).prop_map(|(value, shift)| Tree::Integer(value >> shift)).boxed(),
        bits().prop_map(|bits| Tree::F32(bits as u32)).boxed(),
        bits().prop_map(Tree::F64).boxed(),
        loaded_bytes(4).prop_map(|bytes| Tree::Text(String::from_utf8_lossy(&bytes).into())).boxed(),
        loaded_bytes(2).prop_map(Tree::Bytes).boxed(),
    ]
}

fn without_repeats(entries: Vec<(Tree, Tree)>) -> Tree {
    let is_first = |index: &usize| entries[..*index].iter().all(|(key, _)| *key != entries[*index].0);
    Tree::Map((0..entries.len()).filter(is_first).map(|index| entries[index].clone()).collect())
}

/// Trees with few names and mostly one kind of leaf, so that types get derived and then widened.
fn trees() -> impl Strategy<Value = Tree> {
    let kinds = primitives();
    let other = prop::strategy::Union::new(kinds.clone()).boxed();
    let by_kind = kinds.into_iter().map(|usual| {
        let leaf = prop_oneof![12 => usual, 3 => Just(Tree::Null), 1 => other.clone()];
        leaf.prop_recursive(4, 40, 5, |inner| {
            let name = select(&["a", "b", "c", "d", "1", ""][..]).prop_map(|name| Tree::Text(name.into()));
            let key = prop_oneof![9 => name, 1 => inner.clone()];
            prop_oneof![
                vec(inner.clone(), 0..5).prop_map(Tree::Array),
                vec((key, inner), 0..5).prop_map(without_repeats)
            ]
        })
    });
    prop::strategy::Union::new(by_kind).prop_map(|tree| Tree::field("root", tree))
}

fn types() -> impl Strategy<Value = String> {
    let names =
        ["I8", "U16b", "I32", "U64", "F32", "F64", "D", "B", "S", "SA", "S1", "S6", "S6b", "X", "C", "R", "O", "N"];
    let leaf = (select(&["", "?"][..]), select(names.to_vec())).prop_map(|(mark, name)| format!("{mark}{name}"));
    leaf.prop_recursive(2, 4, 2, |inner| {
        prop_oneof![
            inner.clone().prop_map(|item| format!("?[{item}]")),
            (inner.clone(), inner).prop_map(|(key, value)| format!("{{{key}:{value}}}")),
        ]
    })
}

fn check_rewrites(bytes: &[u8]) {
    if let Ok(tree) = nomad::from_slice::<Tree>(bytes) {
        assert_eq!(nomad::from_slice::<Tree>(&nomad::to_vec(&tree).unwrap()).unwrap(), tree);
        if let Ok(rewritten) = Table::from_document(bytes).and_then(|table| Options::new().table(table).to_vec(&tree)) {
            assert_eq!(nomad::from_slice::<Tree>(&rewritten).unwrap(), tree);
        }
    }
    match unpack(bytes) {
        Ok(value) => assert_identical(&unpack(&nomad::to_vec(&value).unwrap()).unwrap(), &value),
        Err(error) => assert!(error.position().unwrap().offset() <= bytes.len() as u64),
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 4000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_tree_comes_back_and_fits_its_own_table(tree in trees()) {
        let bytes = nomad::to_vec(&tree).unwrap();
        prop_assert_eq!(&nomad::from_slice::<Tree>(&bytes).unwrap(), &tree);
        // The declared path is a second way to the same bytes, with nothing to revise.
        let options = Options::new().table(Table::from_document(&bytes).unwrap());
        prop_assert_eq!(options.to_vec(&tree).unwrap(), bytes);
    }

    #[test]
    fn damaged_documents_are_refused_or_rewrite_the_same(
        (fields, data, _) in select(DOCUMENTS),
        edits in vec((any::<Index>(), 0..2_usize, loaded_bytes(1)), 1..3),
    ) {
        let mut bytes = document(fields, data);
        for (index, removed, inserted) in edits {
            let at = index.index(bytes.len());
            bytes.splice(at..at + removed, inserted);
        }
        check_rewrites(&bytes);
    }

    #[test]
    fn any_bytes_under_any_type_are_refused_or_rewrite_the_same(ty in types(), value in loaded_bytes(8)) {
        for (before, after) in [("", ""), ("[", "]"), ("{", "}"), ("\"", "\"")] {
            let data = [b"{1:", before.as_bytes(), &value, after.as_bytes(), b"}"].concat();
            check_rewrites(&document(&format!("1:a:{ty}"), &data));
        }
    }
}
