//! The `omtsf` command.
fn main() {}
