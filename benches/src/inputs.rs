//! One sample in each form that a row needs. A form is made when first asked for, so one row runs with little else.

use std::cell::OnceCell;
use std::fs::File;
use std::path::{Path, PathBuf};

use omtsf::{OmtsFile, WriteOptions};
use omtsf_bench::plain;
use omtsf_bench::sample::overlapping::second_party;
use omtsf_bench::sample::{Keys, Sample};
use tempfile::TempDir;

pub(crate) const MEGABYTE: f64 = 1e6;

pub(crate) struct Inputs {
    sample: Sample,
    folder: TempDir,
    path: OnceCell<PathBuf>,
    json: OnceCell<Vec<u8>>,
    cbor: OnceCell<Vec<u8>>,
    sorted_json: OnceCell<Vec<u8>>,
    sorted_cbor: OnceCell<Vec<u8>>,
    file: OnceCell<OmtsFile>,
    plain: OnceCell<plain::File>,
    tree: OnceCell<serde_json::Value>,
}

impl Inputs {
    pub(crate) fn new(sample: Sample) -> std::io::Result<Self> {
        Ok(Self {
            sample,
            folder: TempDir::with_prefix("omtsf-bench-")?,
            path: OnceCell::new(),
            json: OnceCell::new(),
            cbor: OnceCell::new(),
            sorted_json: OnceCell::new(),
            sorted_cbor: OnceCell::new(),
            file: OnceCell::new(),
            plain: OnceCell::new(),
            tree: OnceCell::new(),
        })
    }

    pub(crate) fn element_count(&self) -> usize {
        self.sample.element_count()
    }

    /// A path that goes away with these inputs.
    pub(crate) fn scratch(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// The JSON as a file.
    pub(crate) fn path(&self) -> &Path {
        self.path.get_or_init(|| {
            let path = self.scratch("sample.omts");
            File::create(&path).and_then(|file| self.sample.write(Keys::Usual, file)).expect("the sample is written");
            path
        })
    }

    /// A file of the same size that shares about half of its nodes with [`Self::path`].
    pub(crate) fn second_party(&self) -> PathBuf {
        let path = self.scratch("second.omts");
        if !path.exists() {
            omtsf::to_path(&path, &second_party(self.file()), &WriteOptions::json()).expect("the sample is written");
        }
        path
    }

    /// The size of [`Self::path`].
    pub(crate) fn file_size(&self) -> usize {
        self.path().metadata().expect("the sample is there").len() as usize
    }

    pub(crate) fn json(&self) -> &[u8] {
        self.json.get_or_init(|| self.written(Keys::Usual))
    }

    pub(crate) fn sorted_json(&self) -> &[u8] {
        self.sorted_json.get_or_init(|| self.written(Keys::Sorted))
    }

    pub(crate) fn cbor(&self) -> &[u8] {
        self.cbor.get_or_init(|| omtsf::to_vec(self.file(), &WriteOptions::cbor()).expect("the sample is written"))
    }

    /// Without the leading tag, which not every crate reads.
    pub(crate) fn untagged_cbor(&self) -> &[u8] {
        self.cbor().strip_prefix(b"\xd9\xd9\xf7").expect("CBOR output is tagged")
    }

    /// In bytewise order. Deterministic CBOR would not do: it puts short keys such as `type` first.
    pub(crate) fn sorted_cbor(&self) -> &[u8] {
        self.sorted_cbor.get_or_init(|| {
            let tree: omtsf::Value = omtsf::json::from_slice(self.sorted_json()).expect("the sample is JSON");
            omtsf::cbor::to_vec(&tree).expect("the sample is written")
        })
    }

    pub(crate) fn file(&self) -> &OmtsFile {
        self.file.get_or_init(|| omtsf::from_slice(self.json()).expect("omtsf reads the sample"))
    }

    pub(crate) fn plain(&self) -> &plain::File {
        self.plain.get_or_init(|| serde_json::from_slice(self.json()).expect("the plain model reads the sample"))
    }

    pub(crate) fn tree(&self) -> &serde_json::Value {
        self.tree.get_or_init(|| serde_json::from_slice(self.json()).expect("the sample is JSON"))
    }

    fn written(&self, keys: Keys) -> Vec<u8> {
        let mut json = Vec::new();
        self.sample.write(keys, &mut json).expect("a vector takes any bytes");
        json
    }
}
