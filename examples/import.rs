//! Imports a supplier list, and prints who supplies whom.

use omtsf::sheets::ImportOptions;

fn main() -> omtsf::Result<()> {
    let import = ImportOptions::new().authority("erp").from_path("examples/suppliers.csv")?;
    for warning in import.warnings.listed() {
        eprintln!("warning: {warning}");
    }
    let name = |id: &str| import.file.node(id).and_then(|node| node.name.as_deref().into_option()).unwrap_or("?");
    for edge in &import.file.edges {
        println!("{} supplies {}", name(&edge.source), name(&edge.target));
    }
    Ok(())
}
