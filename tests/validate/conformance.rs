//! The files of the OMTS project, with the verdicts of its own validator.

use omtsf::validate::{Level, Rule, Validator};

use crate::corpus;

#[test]
#[ignore = "needs ../shared"]
fn upstream_files_break_exactly_the_expected_rules() {
    let validator = Validator::new().level(Level::L1);
    for case in corpus::upstream() {
        let report = validator.check_path(&case.path).unwrap();
        let ids: Vec<_> = report.broken_rules().filter(|rule| rule.is_from_spec()).map(Rule::id).collect();
        assert_eq!(serde_json::json!(ids), case.expected["l1_errors"], "{}:\n{report}", case.name);
        assert_eq!(report.is_valid(), ids.is_empty(), "{}:\n{report}", case.name);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn a_stream_agrees_with_reading() {
    let validator = Validator::new().level(Level::L3);
    for case in corpus::cases().into_iter().chain(corpus::upstream()) {
        match (omtsf::from_slice(&case.bytes), validator.check_reader(&case.bytes[..])) {
            (Ok(file), Ok(report)) => assert_eq!(validator.check(&file), report, "{}", case.name),
            (Err(error), Ok(report)) => {
                assert_eq!(error.kind(), omtsf::ErrorKind::Data, "{}", case.name);
                assert!(!report.is_valid(), "{}", case.name);
            }
            (Err(read), Err(checked)) => assert_eq!(read.to_string(), checked.to_string(), "{}", case.name),
            (Ok(_), Err(error)) => panic!("{}: {error}", case.name),
        }
    }
}
