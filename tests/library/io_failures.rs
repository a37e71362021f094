//! Sources and sinks that fail midway.

use std::{fs, io};

use omtsf::stream::{Rewrite, Writer};
use omtsf::{Error, ErrorKind, ReadOptions, WriteOptions};

use crate::support::io::{FullDisk, breaking};
use crate::support::*;

#[track_caller]
fn assert_caused_by(errors: impl IntoIterator<Item = Error>, cause: io::ErrorKind) {
    for (way, error) in errors.into_iter().enumerate() {
        let found = (error.kind(), error.io_error().map(io::Error::kind));
        assert_eq!(found, (ErrorKind::Io, Some(cause)), "way {way}: {error}");
    }
}

#[test]
fn a_source_that_fails_is_never_taken_for_a_bad_or_a_whole_file() {
    let options = ReadOptions::new();
    for encoding in encodings() {
        let bytes = omtsf::to_vec(&sample(), &encoding).unwrap();
        for (length, cause) in (0..20).chain((20..bytes.len()).step_by(499)).chain([bytes.len()]).zip(
            // zstd reports a cut frame with the second of these.
            [io::ErrorKind::ConnectionReset, io::ErrorKind::UnexpectedEof].into_iter().cycle(),
        ) {
            let source = || breaking(&bytes[..length], cause);
            let errors = [
                omtsf::from_reader(source()).unwrap_err(),
                streamed(source(), &options).unwrap_err(),
                rewritten(&Rewrite::new(), source()).unwrap_err(),
                canonicalized(source(), &options).unwrap_err(),
                options.read_value(source()).unwrap_err(),
            ];
            assert_caused_by(errors, cause);
        }
    }
}

#[test]
fn a_sink_that_fails_on_a_write_or_a_flush_is_reported() {
    let file = sample();
    for options in encodings() {
        let bytes = omtsf::to_vec(&file, &options).unwrap();
        for room in [0, 1, 100, bytes.len() - 1, usize::MAX] {
            let errors = [
                omtsf::to_writer(FullDisk { room }, &file, &options).unwrap_err(),
                Writer::new(FullDisk { room }, &options).unwrap().finish(&file.header).unwrap_err(),
                Rewrite::new().run(&bytes[..], FullDisk { room }).unwrap_err(),
                ReadOptions::new().write_canonical(&bytes[..], FullDisk { room }).unwrap_err(),
            ];
            assert_caused_by(errors, io::ErrorKind::StorageFull);
        }
    }
    let error = omtsf::canonical::to_writer(FullDisk { room: 9 }, &file).unwrap_err();
    assert_caused_by([error], io::ErrorKind::StorageFull);
}

#[test]
fn a_failed_write_leaves_the_old_file_and_no_scrap() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut file) = (folder.path().join("out.omts"), sample());
    omtsf::to_path(&path, &file, &WriteOptions::cbor()).unwrap();
    file.edges.last_mut().unwrap().extra.insert("id", "again");
    assert_eq!(omtsf::to_path(&path, &file, &WriteOptions::json()).unwrap_err().file(), Some(&*path));
    assert_eq!(omtsf::from_path(&path).unwrap(), sample());
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_missing_file_or_folder_is_named() {
    let path = tempfile::tempdir().unwrap().path().join("gone.omts");
    let errors =
        [omtsf::from_path(&path).unwrap_err(), omtsf::to_path(&path, &sample(), &WriteOptions::json()).unwrap_err()];
    assert!(errors.iter().all(|error| error.file() == Some(&*path)));
    assert_caused_by(errors, io::ErrorKind::NotFound);
}
