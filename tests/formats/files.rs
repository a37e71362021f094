//! An `OmtsFile` keeps its content hash through each format that does not normalize.

#[path = "../common/corpus.rs"]
mod corpus;
#[path = "../common/generate.rs"]
mod generate;

use omtsf::{OmtsFile, Value};

fn hash(file: &OmtsFile) -> String {
    file.content_hash().unwrap().to_string()
}

/// Unlike `==` on values, JSON text keeps the order of keys and tells `1` from `1.0`.
fn json(value: &Value) -> String {
    String::from_utf8(omtsf::json::to_vec(value).unwrap()).unwrap()
}

fn typed(value: &Value) -> OmtsFile {
    omtsf::from_slice(json(value).as_bytes()).unwrap()
}

/// The settings under which a format writes different bytes.
trait Settings: Sized {
    fn all() -> Vec<Self>;
}

#[cfg(feature = "compact_binary")]
impl Settings for omtsf::formats::compact_binary::Options {
    fn all() -> Vec<Self> {
        vec![Self::new(), Self::new().field_type_flag()]
    }
}

#[cfg(feature = "nomad")]
impl Settings for omtsf::formats::nomad::Options {
    fn all() -> Vec<Self> {
        vec![Self::new(), Self::new().table("@refs{7:id,9:name,40:nodes:O}".parse().unwrap())]
    }
}

#[cfg(feature = "objser")]
impl Settings for omtsf::formats::objser::Options {
    fn all() -> Vec<Self> {
        vec![Self::new(), Self::new().share_strings()]
    }
}

for_formats!(compact_binary = "compact_binary", nomad = "nomad", objser = "objser" => {
    /// Writes a file typed and untyped, and reads each of those both ways.
    fn assert_keeps_hash(file: &OmtsFile, value: &Value, expected: &str, name: &str) {
        for options in format::Options::all() {
            let [from_file, from_value] = [options.to_vec(file), options.to_vec(value)].map(|bytes| bytes.expect(name));
            for bytes in [&from_file, &from_value] {
                let read: OmtsFile = format::from_slice(bytes).expect(name);
                assert_eq!(hash(&read), expected, "{name}, typed");
                assert_eq!(&read, file, "{name}");
                assert_eq!(hash(&typed(&options.unpack(bytes).expect(name))), expected, "{name}, unpacked");
            }
            assert_eq!(json(&options.unpack(&from_value).unwrap()), json(value), "{name}");
        }
    }

    #[test]
    #[ignore = "needs ../shared"]
    fn the_corpus_keeps_its_hashes() {
        for corpus::Accepted { name, bytes, content_hash, .. } in corpus::accepted() {
            let file = omtsf::from_slice(&bytes).expect(&name);
            let is_json = bytes.trim_ascii_start().starts_with(b"{");
            let value = if is_json { omtsf::json::from_slice(&bytes) } else { Value::from_serialize(&file) };
            assert_keeps_hash(&file, &value.expect(&name), &content_hash, &name);
        }
    }

    #[test]
    fn generated_files_keep_their_hashes() {
        for seed in 0..150 {
            let value = generate::file(seed);
            let file = typed(&value);
            assert_keeps_hash(&file, &value, &hash(&file), &format!("seed {seed}"));
        }
    }

    #[test]
    fn a_file_with_wide_sizes_and_indices_keeps_its_hash() {
        let value = generate::sized_file(1, 400, 800);
        let file = typed(&value);
        assert_keeps_hash(&file, &value, &hash(&file), "the large file");
    }
});
