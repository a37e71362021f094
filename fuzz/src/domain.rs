//! Validation, comparison and redaction of whatever can be read.

use omtsf::diff::Diff;
use omtsf::disclose::{Audience, RedactOptions, redact};
use omtsf::graph::Summary;
use omtsf::validate::{Level, Validator};

use crate::on_threads;

pub fn check(bytes: &[u8]) {
    let validator = Validator::new().level(Level::L3).read_options(on_threads(1));
    let streamed = validator.check_reader(bytes);
    assert_eq!(streamed.is_ok(), on_threads(1).content_hash(bytes).is_ok(), "{streamed:?}");
    let Ok(file) = on_threads(1).from_slice(bytes) else {
        assert!(streamed.is_err() || streamed.is_ok_and(|report| !report.is_valid() && !report.to_string().is_empty()));
        return;
    };
    assert_eq!(streamed.unwrap(), validator.check(&file));
    assert_eq!(Summary::with_options(bytes, &on_threads(1)).unwrap().node_count(), file.nodes.len() as u64);

    let options = RedactOptions::new([Audience::Partner, Audience::Public][bytes.len() % 2]);
    let options = file.nodes.last().into_iter().fold(options, |options, node| options.hide(&node.id));
    if let Ok(redacted) = redact(&file, &options) {
        assert!(validator.check(&redacted.file).is_valid());
        assert!(Diff::between(&file, &file).unwrap().is_empty());
        assert!(!Diff::between(&file, &redacted.file).unwrap().is_empty());
    }
}
