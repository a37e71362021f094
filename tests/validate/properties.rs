//! Generated files, whole and damaged.

use omtsf::validate::{Level, Rule, Validator};
use omtsf::{OmtsFile, WriteOptions};
use serde::Deserialize;
use serde_json::Value;

use crate::generate::{self, Generator};

#[test]
fn memory_and_stream_agree_and_each_level_adds_to_the_one_below() {
    for seed in 0..200 {
        let mut file = OmtsFile::deserialize(&generate::file(seed)).unwrap();
        if seed % 2 == 0 {
            file.seal().unwrap();
        }
        let all = Validator::new().level(Level::L3).check(&file);
        assert!(seed % 2 == 1 || all.findings_of(Rule::ContentHash).len() == 0, "seed {seed}");
        for level in [Level::L1, Level::L2, Level::L3] {
            let validator = Validator::new().level(level);
            let report = validator.check(&file);
            assert!(report.findings().eq(all.findings().filter(|it| it.rule().level() <= level)), "seed {seed}");
            let bytes = omtsf::to_vec(&file, &WriteOptions::json()).unwrap();
            assert_eq!(validator.check_reader(&bytes[..]).unwrap(), report, "seed {seed}");
        }
    }
}

fn pointers(value: &Value, here: &str, found: &mut Vec<String>) {
    let children: Vec<_> = match value {
        Value::Object(fields) => {
            fields.iter().map(|(key, it)| (key.replace('~', "~0").replace('/', "~1"), it)).collect()
        }
        Value::Array(items) => items.iter().enumerate().map(|(index, it)| (index.to_string(), it)).collect(),
        _ => return,
    };
    for (step, child) in children {
        let pointer = format!("{here}/{step}");
        pointers(child, &pointer, found);
        found.push(pointer);
    }
}

#[test]
fn any_damage_gives_a_report_that_names_what_reading_refuses() {
    for seed in 0..400 {
        let mut generator = Generator::new(seed);
        let mut file = serde_json::to_value(generator.file(4, 6)).unwrap();
        let mut places = Vec::new();
        pointers(&file, "", &mut places);
        for round in 0..=seed as usize % 12 {
            let pointer = &places[(seed as usize * 7919 + round * 104_729) % places.len()];
            if let Some(slot) = file.pointer_mut(pointer) {
                *slot = serde_json::to_value(generator.value(2)).unwrap();
            }
        }
        let report = crate::report(&file);
        if let Err(error) = omtsf::from_slice(file.to_string().as_bytes()) {
            let mut findings = report.findings();
            assert!(findings.any(|it| it.path().segments().starts_with(error.path().segments())), "{seed}: {error}");
        }
    }
}
