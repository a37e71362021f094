//! Packages a shipment with its certificate, then finds one field of it without decoding the others.

use omtsf::formats::compact_binary::{self, BinaryAttachment, DateTime, Mode, Options, Package, Uuid};

#[derive(serde::Serialize)]
struct Shipment {
    id: Uuid,
    loaded: DateTime,
    bag_weights: Vec<f64>,
    certificate: BinaryAttachment,
}

fn main() -> omtsf::Result<()> {
    let mut package = Package::new();
    let shipment = Shipment {
        id: "0b7e4f52-91c3-4d0a-8f66-2a5c1d9e7b30".parse()?,
        loaded: "2026-03-14T09:30:00Z".parse()?,
        bag_weights: vec![64.5, 63.25, 65.0],
        certificate: package.attach_binary("Certificate of origin: Ghana")?,
    };
    package.set_root(&shipment)?;
    let bytes = package.to_vec();
    compact_binary::validate(&bytes, &[Mode::Names, Mode::Format, Mode::PackageHash])?;
    println!("a package of {} bytes, with the root {}", bytes.len(), package.root_hash());

    let received = Package::from_slice(&bytes)?;
    if let Some(field) = received.root()?.get("certificate")? {
        let certificate = received.get(field.read::<BinaryAttachment>()?);
        println!("certificate: {:?}", certificate.map(|text| String::from_utf8_lossy(text.data())));
    }

    let json = Options::new().unpack(&compact_binary::to_vec(&shipment)?)?;
    println!("loaded: {:?}", json.get("loaded"));
    Ok(())
}
