//! The four other formats: what is accepted writes back and reads the same.

use omtsf::formats::{compact_binary, grain, nomad, objser};
use omtsf::{Limit, Limits, OmtsFile, Value};

/// The default is meant for files. Here it would only make runs slow.
const LIMITS: Limits = Limits::new().with(Limit::ExpandedBytes, 1 << 14);

macro_rules! round_trip {
    ($format:ident, $bytes:expr) => {
        let (bounded, options) = ($format::Options::new().limits(LIMITS), $format::Options::new());
        for value in [bounded.unpack($bytes), bounded.from_slice::<Value>($bytes)].into_iter().flatten() {
            match options.to_vec(&value) {
                Ok(written) => assert_eq!(options.unpack(&written).unwrap(), value),
                // The JSON view of a value may take one level more than the value itself.
                Err(error) => assert_eq!(error.kind(), omtsf::ErrorKind::Limit(Limit::Depth), "{error}"),
            }
        }
        if let Ok(file) = bounded.from_slice::<OmtsFile>($bytes) {
            let again: OmtsFile = options.from_slice(&options.to_vec(&file).unwrap()).unwrap();
            assert_eq!(again.content_hash().unwrap(), file.content_hash().unwrap());
        }
    };
}

pub fn compact_binary(bytes: &[u8]) {
    round_trip!(compact_binary, bytes);
    let options = compact_binary::Options::new().limits(LIMITS);
    if let Ok(Ok(written)) = options.view(bytes).map(|view| options.to_vec(&view)) {
        assert_eq!(options.to_vec(&options.view(&written).unwrap()).unwrap(), written);
    }
    if let Ok(package) = options.package_from_slice(bytes) {
        let again = options.package_from_slice(&package.to_vec()).unwrap();
        assert_eq!(again.root_hash(), package.root_hash());
        assert!(again.attachments().eq(package.attachments()));
    }
}

pub fn objser(bytes: &[u8]) {
    round_trip!(objser, bytes);
    let options = objser::Options::new();
    if let Ok(graph) = options.graph_from_slice(bytes) {
        let written = options.graph_to_vec(&graph).unwrap();
        assert_eq!(options.graph_to_vec(&options.graph_from_slice(&written).unwrap()).unwrap(), written);
    }
}

pub fn nomad(bytes: &[u8]) {
    round_trip!(nomad, bytes);
}

/// A grain is canonical, so the payload of one that is accepted is written again byte for byte.
pub fn grain(bytes: &[u8]) {
    const HEADER_BYTES: usize = 9;
    let viewed = grain::Options::new().unpack(bytes);
    let Ok(value) = grain::from_slice::<Value>(bytes) else { return };
    assert_eq!(viewed.unwrap(), value);
    let header = grain::Header::from_slice(bytes).unwrap();
    let options = grain::Options::new().encoding(header.encoding());
    options.validate(bytes).unwrap();
    // A grain of an unknown type is read, but not written.
    if header.grain_type().is_some() {
        assert_eq!(options.to_vec(&value).unwrap()[HEADER_BYTES..], bytes[HEADER_BYTES..]);
    }
}
