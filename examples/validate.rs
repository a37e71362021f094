//! Checks a file as a stream, and acts on the findings: `cargo run --example validate [FILE]`.

use omtsf::validate::{Level, Severity, Validator};

fn main() -> omtsf::Result<()> {
    let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/cocoa.omts");
    let path = std::env::args_os().nth(1).unwrap_or(sample.into());
    let report = Validator::new().level(Level::L3).check_path(path)?;

    for finding in report.findings().filter(|finding| finding.severity() == Severity::Error) {
        println!("to fix: {}: {}", finding.path(), finding.message());
    }
    for rule in report.broken_rules().filter(|rule| rule.severity() < Severity::Error) {
        println!("{} x {rule}: {}", report.findings_of(rule).len(), rule.summary());
    }
    println!("{}", if report.is_valid() { "accepted" } else { "refused" });
    Ok(())
}
