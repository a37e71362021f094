//! Writes ObjSer from a serde type, and then a supply loop that only a graph can hold.
//!
//! `cargo run --example objser --features objser`

use omtsf::formats::objser::{self, Graph, Options, Primitive};
use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Shipment<'a> {
    commodity: &'a str,
    origin: &'a str,
    kilograms: u32,
}

fn main() -> omtsf::Result<()> {
    let shipments: Vec<_> =
        (1..=20).map(|week| Shipment { commodity: "cocoa beans", origin: "Ghana", kilograms: 250 * week }).collect();
    let inline = objser::to_vec(&shipments)?;
    let shared = Options::new().share_strings().to_vec(&shipments)?;
    assert_eq!(objser::from_slice::<Vec<Shipment>>(&shared)?, shipments);
    println!("20 shipments: {} bytes, or {} with shared strings", inline.len(), shared.len());

    // The mill supplies the recycler, and the recycler supplies the mill.
    let mut graph = Graph::new();
    let (mill, recycler) = (graph.root(), graph.add(Primitive::Nil));
    let (name, supplies) = (graph.add("name"), graph.add("supplies"));
    for (company, title, customer) in [(mill, "Mill", recycler), (recycler, "Recycler", mill)] {
        let title = graph.add(title);
        graph[company] = Primitive::map([(name, title), (supplies, customer)]);
    }
    let bytes = graph.to_vec()?;

    let graph = Graph::from_slice(&bytes)?;
    let mut company = graph.root();
    print!("a loop in {} bytes:", bytes.len());
    for _ in 0..3 {
        let Primitive::Map { entries, .. } = &graph[company] else { break };
        if let Primitive::Text(title) = &graph[entries[0].1] {
            print!(" {title} ->");
        }
        company = entries[1].1;
    }
    println!(" ...");

    if let Err(error) = objser::from_slice::<omtsf::Value>(&bytes) {
        println!("as a tree: {error}");
    }
    Ok(())
}
