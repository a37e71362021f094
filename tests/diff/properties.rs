//! A diff against the content hash, on generated files and the corpus.

use omtsf::diff::{Changes, Diff, Document, UntypedDiff};
use omtsf::{Number, Object, OmtsFile, ReadOptions, Value, WriteOptions};
use serde::Deserialize;

use crate::generate::tables::UNKNOWN_KEYS;
use crate::generate::{self, Generator};

/// Makes one small edit somewhere in `value`. It may or may not change the content.
fn edit(value: &mut Value, generator: &mut Generator) {
    let (goes_deeper, choice) = (generator.rng.u8(..4) > 0, generator.rng.u8(..5));
    match value {
        Value::Array(items) if !items.is_empty() => {
            let (one, other) = (generator.rng.usize(..items.len()), generator.rng.usize(..items.len()));
            match choice {
                _ if goes_deeper => edit(&mut items[one], generator),
                0 => drop(items.remove(one)),
                1 => items.insert(other, items[one].clone()),
                _ => items.swap(one, other),
            }
        }
        Value::Object(object) if !object.is_empty() => {
            let key = object.keys().nth(generator.rng.usize(..object.len())).unwrap().clone();
            match choice {
                _ if goes_deeper => edit(object.get_mut(&key).unwrap(), generator),
                0 => drop(object.remove(&key)),
                1 => drop(object.insert(key, Value::Null)),
                2 => drop(object.insert(generator.rng.choice(UNKNOWN_KEYS).copied().unwrap(), generator.value(2))),
                _ => *object = Vec::from_iter(object.clone()).into_iter().rev().collect(),
            }
        }
        Value::Number(number) if choice > 0 => *number = Number::try_from(number.to_f64()).unwrap(),
        Value::Null if choice > 2 => *value = Object::new().into(),
        Value::Text(_) => *value = generator.text().into(),
        _ => *value = generator.value(1),
    }
}

/// A generated file and an edited copy, if that can still be read. In every third pair all ids are the same.
fn pair(seed: u64) -> Option<(OmtsFile, OmtsFile)> {
    let (old, mut generator) = (generate::file(seed), Generator::new(!seed));
    let mut new = old.clone();
    for _ in 0..=generator.rng.u8(..3) {
        let Value::Object(fields) = &mut new else { unreachable!() };
        match generator
            .rng
            .choice(["nodes", "nodes", "edges", "edges", "file_integrity", "all"])
            .and_then(|key| fields.get_mut(key))
        {
            Some(part) => edit(part, &mut generator),
            None => edit(&mut new, &mut generator),
        }
    }
    let mut files = [OmtsFile::deserialize(&old).unwrap(), OmtsFile::deserialize(&new).ok()?];
    for file in files.iter_mut().filter(|_| seed.is_multiple_of(3)) {
        file.nodes.iter_mut().for_each(|node| node.id = "same".into());
        file.edges.iter_mut().for_each(|edge| edge.id = "same".into());
    }
    Some(files.into())
}

/// Makes the new list from the old one and the changes alone.
fn patched<T: Clone>(old: &[T], changes: &Changes<'_, T>) -> Vec<T> {
    let mut slots: Vec<_> = old.iter().cloned().map(Some).collect();
    changes.changed.iter().for_each(|it| slots[it.old_index] = Some(it.new.clone()));
    changes.removed.iter().for_each(|it| slots[it.index] = None);
    let mut placed: Vec<_> = changes.added.iter().map(|it| (it.index, it.element.clone())).collect();
    placed.extend(changes.moved.iter().map(|it| (it.new_index, slots[it.old_index].take().unwrap())));
    placed.sort_by_key(|it| it.0);
    let mut list: Vec<_> = slots.into_iter().flatten().collect();
    placed.into_iter().for_each(|(at, element)| list.insert(at, element));
    list
}

#[test]
fn a_diff_is_empty_exactly_when_the_hashes_are_equal() {
    let (mut equal, mut different) = (0, 0);
    for (seed, (old, new)) in (0..3000).filter_map(|seed| Some((seed, pair(seed)?))) {
        let is_equal = old.content_hash().unwrap() == new.content_hash().unwrap();
        assert_eq!(Diff::between(&old, &new).unwrap().is_empty(), is_equal, "seed {seed}");
        assert_eq!(Diff::between(&new, &old).unwrap().is_empty(), is_equal, "seed {seed}");
        *if is_equal { &mut equal } else { &mut different } += 1;
    }
    assert!(equal > 200 && different > 1000, "{equal} equal pairs and {different} different ones");
}

#[test]
fn the_changes_lead_from_the_old_file_to_the_new() {
    for (seed, (old, new)) in (0..1000).filter_map(|seed| Some((seed, pair(seed)?))) {
        let diff = Diff::between(&old, &new).unwrap();
        assert_eq!(patched(&old.nodes, &diff.nodes), new.nodes, "seed {seed}");
        assert_eq!(patched(&old.edges, &diff.edges), new.edges, "seed {seed}");
        assert!(diff.nodes.moved.iter().chain(&diff.edges.moved).all(|it| it.old_index != it.new_index), "seed {seed}");
        assert!(!diff.to_string().replace('\n', "").contains(char::is_control), "seed {seed}");
    }
}

#[test]
fn files_that_do_not_fit_the_model_differ_as_their_hashes_do() {
    let (options, mut misfits) = (ReadOptions::new(), 0);
    for seed in 0..1000 {
        let (old, mut generator) = (generate::file(seed), Generator::new(!seed));
        let mut new = old.clone();
        edit(&mut new, &mut generator);
        let [old, new] = [omtsf::json::to_vec(&old).unwrap(), omtsf::cbor::to_vec(&new).unwrap()];
        let is_equal = options.content_hash(&old[..]).unwrap() == options.content_hash(&new[..]).unwrap();
        let documents = [old, new].map(|bytes| Document::read(&bytes[..], &options).unwrap());
        misfits += usize::from(documents[1].file().is_err());
        let [old, new] = documents.map(|document| document.into_object().unwrap());
        assert_eq!(UntypedDiff::between(&old, &new).unwrap().is_empty(), is_equal, "seed {seed}");
    }
    assert!(misfits > 50, "{misfits} files did not fit");
}

#[test]
fn the_encoding_makes_no_difference() {
    for seed in 0..200 {
        let file = OmtsFile::deserialize(&generate::file(seed)).unwrap();
        for options in [WriteOptions::json(), WriteOptions::cbor(), WriteOptions::cbor().deterministic()] {
            let copy = omtsf::from_slice(&omtsf::to_vec(&file, &options).unwrap()).unwrap();
            assert_eq!(Diff::between(&file, &copy).unwrap().to_string(), "same content", "seed {seed}");
        }
    }
}

#[cfg(feature = "zstd")]
#[test]
#[ignore = "needs ../shared"]
fn corpus_files_differ_as_their_hashes_do() {
    let files: Vec<_> =
        crate::corpus::accepted().into_iter().map(|case| (omtsf::from_slice(&case.bytes).unwrap(), case)).collect();
    for (old, old_case) in &files {
        for (new, new_case) in &files {
            let is_equal = old_case.content_hash == new_case.content_hash;
            assert_eq!(Diff::between(old, new).unwrap().is_empty(), is_equal, "{} {}", old_case.name, new_case.name);
        }
    }
}
