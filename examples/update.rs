//! Takes a new export, which has other ids, into the sample. It first lists what the export really changes.
//!
//! `cargo run --example update`

use omtsf::diff::Diff;
use omtsf::merge::{Source, Unmatched, UpdateOptions, update};

fn main() -> omtsf::Result<()> {
    let march = omtsf::from_path("examples/cocoa.omts")?;
    let mut april = march.clone();
    april.header.snapshot_date = "2026-04-01".parse()?;
    april.nodes[3].name.replace("Voorbeeld Cacao N.V.");
    april.rename_node("grinder", "row-17")?;
    april.seal()?;
    println!("{}\n", Diff::by_identifiers(&march, &april)?);

    let options = UpdateOptions::new("erp").unmatched(Unmatched::Flag);
    let updated = update(Source::new("march.omts", march), Source::new("april.omts", april), &options)?;
    println!("{}", updated.report);
    Ok(())
}
