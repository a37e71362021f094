//! Reading, writing and hashing in memory.

use std::hint::black_box;
use std::num::NonZeroUsize;

use anyhow::Result;
use omtsf::{ReadOptions, WriteOptions};
use omtsf_bench::plain;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::inputs::Inputs;
use crate::scoreboard::Target::{Faster, Within};
use crate::scoreboard::Unit::Seconds;
use crate::scoreboard::{Row, Scoreboard};

pub(crate) const ONE: NonZeroUsize = NonZeroUsize::MIN;
const TWO: NonZeroUsize = ONE.saturating_add(1);

pub(crate) fn run(board: &mut Scoreboard, inputs: &Inputs) -> Result<()> {
    reading(board, inputs)?;
    writing(board, inputs)?;
    hashing(board, inputs)
}

/// Most real files are small. Here the result is freed on the row's time, as it is in a program that reads many.
#[rustfmt::skip]
pub(crate) fn run_small(board: &mut Scoreboard, inputs: &Inputs) -> Result<()> {
    const TIMES: usize = 1000;
    fn repeated<T, E>(read: impl Fn(&[u8]) -> Result<T, E>) -> impl Fn(&[u8]) -> Result<(), E> {
        move |json| (0..TIMES).try_for_each(|_| black_box(read(black_box(json))).map(drop))
    }
    let json = || (inputs.json(), TIMES * inputs.json().len());
    board.compare("read-small", "Read JSON 1,000 times", Seconds, [
        Row::timed("plain", "plain on serde_json", json, repeated(|json| serde_json::from_slice::<plain::File>(json))),
        Row::timed("omtsf", "omtsf", json, repeated(omtsf::from_slice)).target(Faster(3.0)),
    ])
}

/// One form of the inputs, as [`Row::timed`] takes it.
pub(crate) fn form<'a, T: ?Sized + 'a>(
    inputs: &'a Inputs,
    get: fn(&Inputs) -> &T,
) -> impl Fn() -> (&'a T, usize) + Copy + 'a {
    move || (get(inputs), inputs.json().len())
}

pub(crate) fn read(threads: NonZeroUsize) -> impl Fn(&[u8]) -> omtsf::Result<omtsf::OmtsFile> {
    move |bytes| ReadOptions::new().threads(threads).from_slice(bytes)
}

fn write(options: WriteOptions, threads: NonZeroUsize) -> impl Fn(&omtsf::OmtsFile) -> omtsf::Result<Vec<u8>> {
    let options = options.threads(threads);
    move |file| omtsf::to_vec(file, &options)
}

/// What an application might want of a file.
#[derive(Deserialize)]
#[expect(dead_code, reason = "only the reading is timed")]
struct NodeNames {
    nodes: Vec<NodeName>,
}

#[derive(Deserialize)]
#[expect(dead_code, reason = "only the reading is timed")]
struct NodeName {
    id: String,
    r#type: String,
    name: Option<String>,
}

#[rustfmt::skip]
fn reading(board: &mut Scoreboard, inputs: &Inputs) -> Result<()> {
    let (json, cbor) = (form(inputs, Inputs::json), form(inputs, Inputs::cbor));
    let untagged = form(inputs, Inputs::untagged_cbor);
    let from_str = |json| anyhow::Ok(serde_json::from_str::<plain::File>(str::from_utf8(json)?)?);
    board.compare("read-json", "Read JSON", Seconds, [
        Row::timed("plain", "plain on serde_json", json, serde_json::from_slice::<plain::File>),
        Row::timed("omtsf-1", "omtsf", json, read(ONE)).target(Faster(4.5)),
        Row::timed("omtsf-2", "omtsf, two threads", json, read(TWO)).target(Faster(6.4)),
        Row::timed("from-str", "plain on serde_json, UTF-8 checked first", json, from_str),
        Row::timed("value", "`serde_json::Value`", json, serde_json::from_slice::<Value>),
        Row::timed("sonic-plain", "plain on sonic-rs", json, sonic_rs::from_slice::<plain::File>),
        Row::timed("sonic-value", "`sonic_rs::Value`", json, sonic_rs::from_slice::<sonic_rs::Value>),
    ])?;
    board.compare("read-cbor", "Read CBOR", Seconds, [
        Row::timed("plain", "plain on cbor4ii", untagged, cbor4ii::serde::from_slice::<plain::File>),
        Row::timed("omtsf-1", "omtsf", cbor, read(ONE)).target(Faster(5.0)),
        Row::timed("omtsf-2", "omtsf, two threads", cbor, read(TWO)),
        Row::timed("ciborium", "plain on ciborium", untagged, ciborium::from_reader::<plain::File, _>),
    ])?;
    let deserialize = |bytes: &[u8]| ReadOptions::new().deserialize::<NodeNames>(bytes);
    for (group, work, input) in [("own-json", "Read JSON", json), ("own-cbor", "Read CBOR", cbor)] {
        board.compare(group, work, Seconds, [
            Row::timed("file", "omtsf, the whole `OmtsFile`", input, read(ONE)),
            Row::timed("fields", "omtsf, three fields of each node", input, deserialize).target(Faster(1.0)),
        ])?;
    }
    for (group, work, usual, sorted) in [
        ("sorted-json", "Read JSON", json, form(inputs, Inputs::sorted_json)),
        ("sorted-cbor", "Read CBOR", cbor, form(inputs, Inputs::sorted_cbor)),
    ] {
        board.compare(group, work, Seconds, [
            Row::timed("usual", "omtsf, usual keys", usual, read(ONE)),
            Row::timed("sorted", "time with sorted keys over usual", sorted, read(ONE)).target(Within(1.3)),
        ])?;
    }
    Ok(())
}

#[rustfmt::skip]
fn writing(board: &mut Scoreboard, inputs: &Inputs) -> Result<()> {
    let (file, plain) = (form(inputs, Inputs::file), form(inputs, Inputs::plain));
    board.compare("write-json", "Write JSON", Seconds, [
        Row::timed("plain", "plain on serde_json", plain, serde_json::to_vec),
        Row::timed("omtsf-1", "omtsf", file, write(WriteOptions::json(), ONE)).target(Faster(2.0)),
        Row::timed("omtsf-2", "omtsf, two threads", file, write(WriteOptions::json(), TWO)),
        Row::timed("value", "`serde_json::Value`", form(inputs, Inputs::tree), serde_json::to_vec),
        Row::timed("sonic-plain", "plain on sonic-rs", plain, sonic_rs::to_vec),
    ])?;
    let with_ciborium = |file| {
        let mut bytes = Vec::new();
        ciborium::into_writer(file, &mut bytes).map(|()| bytes)
    };
    board.compare("write-cbor", "Write CBOR", Seconds, [
        Row::timed("plain", "plain on cbor4ii", plain, |file| cbor4ii::serde::to_vec(Vec::new(), file)),
        Row::timed("omtsf-1", "omtsf", file, write(WriteOptions::cbor(), ONE)).target(Faster(2.0)),
        Row::timed("omtsf-2", "omtsf, two threads", file, write(WriteOptions::cbor(), TWO)),
        Row::timed("deterministic", "omtsf, deterministic", file, write(WriteOptions::cbor().deterministic(), ONE)),
        Row::timed("ciborium", "plain on ciborium", plain, with_ciborium),
    ])
}

#[rustfmt::skip]
fn hashing(board: &mut Scoreboard, inputs: &Inputs) -> Result<()> {
    let (json, plain) = (form(inputs, Inputs::json), form(inputs, Inputs::plain));
    board.compare("hash-file", "Hash a file in memory", Seconds, [
        Row::timed("plain", "plain: `to_value`, `to_vec`, SHA-256", plain, plain::File::content_hash),
        Row::timed("omtsf-1", "omtsf", form(inputs, Inputs::file), omtsf::OmtsFile::content_hash).target(Faster(14.0)),
        Row::timed("jcs", "plain on serde_json_canonicalizer", plain, canonicalizer_hash),
    ])?;
    let hash = |threads| move |json: &[u8]| ReadOptions::new().threads(threads).content_hash(json);
    board.compare("hash-json", "Hash from JSON bytes", Seconds, [
        Row::timed("plain", "plain: read, then hash", json, |json| {
            serde_json::from_slice::<plain::File>(json)?.content_hash()
        }),
        Row::timed("omtsf-1", "omtsf", json, hash(ONE)).target(Faster(11.0)),
        Row::timed("omtsf-2", "omtsf, two threads", json, hash(TWO)).target(Faster(17.0)),
        Row::timed("value", "`serde_json::Value`, `to_vec`, SHA-256", json, |json| {
            serde_json::to_vec(&serde_json::from_slice::<Value>(json)?).map(Sha256::digest)
        }),
        Row::timed("jcs", "`serde_json::Value` on serde_json_canonicalizer", json, |json| {
            canonicalizer_hash(&serde_json::from_slice::<Value>(json)?)
        }),
        Row::timed("sha-256", "SHA-256 of the bytes alone", json, |json| anyhow::Ok(Sha256::digest(json))),
    ])
}

fn canonicalizer_hash<T: Serialize>(value: &T) -> serde_json::Result<[u8; 32]> {
    Ok(Sha256::digest(serde_json_canonicalizer::to_vec(value)?).into())
}
