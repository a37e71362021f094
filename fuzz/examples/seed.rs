//! Fills `corpus/` from the sample and from the generator of the property tests.

#[path = "../../tests/common/generate.rs"]
mod generate;

use std::fs;
use std::path::Path;

use omtsf::formats::{compact_binary, grain, nomad, objser};
use omtsf::{OmtsFile, WriteOptions};
use serde_json::json;

fn save(targets: &[&str], bytes: &[u8]) {
    for target in targets {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(target);
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join(grain::Address::of(bytes).to_string()), bytes).unwrap();
    }
}

/// One uncompressed block without a checksum, so that a mutation reaches the parser.
fn raw_zstd_frame(content: &[u8]) -> Vec<u8> {
    let last_raw_block = (content.len() as u32) << 3 | 1;
    [b"\x28\xb5\x2f\xfd\x00\x40", &last_raw_block.to_le_bytes()[..3], content].concat()
}

fn save_file(file: &OmtsFile) -> omtsf::Result<()> {
    let write = |options| omtsf::to_vec(file, &options);
    for json in [write(WriteOptions::json())?, omtsf::canonical::to_vec(file)?, write(WriteOptions::json().pretty())?] {
        save(&["json", "serde", "threads", "domain"], &json);
    }
    for cbor in [write(WriteOptions::cbor())?, write(WriteOptions::cbor().deterministic())?] {
        save(&["cbor", "serde", "threads", "domain"], &cbor);
        save(&["zstd"], &[raw_zstd_frame(&cbor[..40]), raw_zstd_frame(&cbor[40..])].concat());
    }
    save(&["zstd"], &write(WriteOptions::json().compressed())?);
    save(&["compact_binary"], &compact_binary::to_vec(file)?);
    save(&["nomad"], &nomad::to_vec(file)?);
    save(&["objser"], &objser::Options::new().share_strings().to_vec(file)?);
    Ok(())
}

/// The target `merge` takes two files with a zero byte between them.
fn save_pairs() -> omtsf::Result<()> {
    let mut files = Vec::new();
    for name in ["cocoa", "grinder", "exporter"] {
        let mut file = omtsf::from_path(format!("{}/../examples/{name}.omts", env!("CARGO_MANIFEST_DIR")))?;
        file.header.file_integrity.take();
        files.push(omtsf::json::to_vec(&file)?);
    }
    for (first, second) in [(0, 1), (1, 1), (1, 2), (2, 2)] {
        save(&["merge"], &[&files[first][..], &files[second]].join(&0));
    }
    Ok(())
}

fn main() -> omtsf::Result<()> {
    save_pairs()?;
    save_file(&omtsf::from_path(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/cocoa.omts"))?)?;
    let list = include_str!("../../examples/suppliers.csv");
    for list in [list.to_owned(), list.replace(',', ";"), list.replace(',', "\t").replace("2023-04-01", "01/04/2023")] {
        save(&["sheets"], list.as_bytes());
    }
    let cells = "cells\nsupplier_name,commodity,valid_from,annual_value\n|Mill,#901.1~0000.00,#46000~yyyy,#0.5~0%\n,=x";
    save(&["sheets"], cells.as_bytes());
    for seed in 0..40 {
        let json = generate::sized_file(seed, 1 + seed as usize % 3, seed as usize % 4).to_string();
        save_file(&omtsf::from_slice(json.as_bytes())?)?;

        let value = generate::Generator::new(seed).value(3);
        save(&["json", "serde"], value.to_string().as_bytes());
        save(&["objser"], &objser::to_vec(&value)?);
        save(&["nomad"], &nomad::to_vec(&value)?);
        let mut package = compact_binary::Package::new();
        let attachment = package.attach_binary(seed.to_string())?;
        package.set_root(&std::collections::BTreeMap::from([("attachment", attachment)]))?;
        save(&["compact_binary"], &package.to_vec());

        let fact = json!({
            "type": "fact", "subject": "mill", "relation": "ships_to", "object": "Soubré", "confidence": 0.5,
            "created_at": "2026-01-15T10:00:00Z", "structural_tags": ["reg:eudr"], "context": value,
            "related_to": [{"hash": "00", "relation_type": "supports", "weight": 1}],
        });
        for encoding in [grain::Encoding::default(), grain::Encoding::Cbor] {
            // A grain cannot hold every generated value.
            grain::Options::new().encoding(encoding).to_vec(&fact).iter().for_each(|blob| save(&["grain"], blob));
        }
    }
    Ok(())
}
