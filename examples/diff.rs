//! Edits a copy of the sample, and reports what changed.
//!
//! `cargo run --example diff`

use omtsf::diff::{Change, Diff};
use omtsf::{Date, EdgeKind};

fn main() -> omtsf::Result<()> {
    let old = omtsf::from_path("examples/cocoa.omts")?;
    let mut new = old.clone();
    new.header.snapshot_date = Date::new(2026, 4, 1)?;
    new.edges.retain(|edge| edge.source != "carrier");
    new.nodes.retain(|node| node.id != "carrier");
    if let EdgeKind::Supplies(supply) = &mut new.edges[0].kind {
        supply.valid_to.replace(Date::new(2026, 12, 31)?);
    }

    let diff = Diff::between(&old, &new)?;
    println!("{diff}\n");
    for edge in &diff.edges.changed {
        for field in &edge.fields {
            if matches!(&field.change, Change::Replaced { old, .. } if old.is_null()) {
                println!("{}: {} is no longer null", edge.id, field.path);
            }
        }
    }
    Ok(())
}
