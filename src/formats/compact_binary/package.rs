//! A package bundles a root object with attachments, to which fields refer by hash.

use std::collections::BTreeMap;

use serde::Serialize;

use super::package_parts::{self, EMPTY_ATTACHMENT, Parts};
use super::wire::ReadScope;
use super::{BinaryAttachment, FieldType, Hash, Mode, ObjectAttachment, Options, View, varuint};
use crate::error::{Error, Result};

const EMPTY_OBJECT: [u8; 2] = [FieldType::Object as u8, 0];

/// A root object, and attachments that it and they can refer to by hash.
///
/// ```
/// use std::collections::BTreeMap;
/// use omtsf::formats::compact_binary::{BinaryAttachment, Package};
///
/// let mut package = Package::new();
/// let scan = package.attach_binary(*b"%PDF-1.7")?;
/// package.set_root(&BTreeMap::from([("certificate", scan)]))?;
///
/// let received = Package::from_slice(&package.to_vec())?;
/// let root: BTreeMap<&str, BinaryAttachment> = received.root()?.read()?;
/// assert_eq!(received.get(root["certificate"]).map(|scan| scan.data()), Some(&b"%PDF-1.7"[..]));
/// # Ok::<(), omtsf::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Package {
    options: Options,
    /// An encoded object with a bare type byte.
    root: Vec<u8>,
    attachments: BTreeMap<Hash, Attachment>,
}

/// What a [`Package`] holds under one hash.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attachment {
    data: Vec<u8>,
    is_object: bool,
}

impl Attachment {
    /// The bytes that the hash is of. They are never empty.
    pub fn data(&self) -> &[u8] {
        &self.data
    }

    /// Whether the bytes are attached as an object, which [`from_slice`](super::from_slice) and [`View`] can read.
    pub fn is_object(&self) -> bool {
        self.is_object
    }
}

impl Package {
    /// A package with an empty root and no attachments.
    pub fn new() -> Self {
        Options::new().package()
    }

    /// Reads a package whose parts come in any order, and checks every hash in it.
    ///
    /// # Errors
    /// If `bytes` fails [`Mode::PackageHash`].
    pub fn from_slice(bytes: &[u8]) -> Result<Self> {
        Options::new().package_from_slice(bytes)
    }

    /// Writes the package in canonical order: the root unless it is empty, then the attachments by hash.
    pub fn to_vec(&self) -> Vec<u8> {
        let push_hash = |out: &mut Vec<u8>, is_object: bool, hash: &Hash| {
            out.push(if is_object { FieldType::ObjectAttachment } else { FieldType::BinaryAttachment } as u8);
            out.extend_from_slice(hash.as_bytes());
        };
        let mut out = Vec::new();
        if self.root != EMPTY_OBJECT {
            out.extend_from_slice(&self.root);
            push_hash(&mut out, true, &self.root_hash());
        }
        for (hash, attachment) in &self.attachments {
            out.push(FieldType::Binary as u8);
            varuint::push_sized(&mut out, &attachment.data);
            push_hash(&mut out, attachment.is_object, hash);
        }
        out.push(FieldType::Null as u8);
        out
    }

    /// The root object. Offsets count from its first byte.
    ///
    /// # Errors
    /// If a root that was set here is over the limits for reading.
    pub fn root(&self) -> Result<View<'_>> {
        self.options.view(&self.root)
    }

    /// The hash of the root object.
    pub fn root_hash(&self) -> Hash {
        Hash::of(&self.root)
    }

    /// Makes `object` the root.
    ///
    /// # Errors
    /// If `object` cannot be written, or is not written as an object.
    pub fn set_root<T: Serialize + ?Sized>(&mut self, object: &T) -> Result<()> {
        self.root = self.encode_object(object)?;
        Ok(())
    }

    /// Attaches bytes, and gives the reference to them. The same bytes are held once.
    ///
    /// # Errors
    /// If `data` is empty, which the format forbids.
    pub fn attach_binary(&mut self, data: impl Into<Vec<u8>>) -> Result<BinaryAttachment> {
        let data = data.into();
        if data.is_empty() {
            return Err(Error::unsupported(EMPTY_ATTACHMENT));
        }
        Ok(self.attach(data, false).into())
    }

    /// Attaches an object, and gives the reference to it.
    ///
    /// # Errors
    /// If `object` cannot be written, or is not written as an object.
    pub fn attach_object<T: Serialize + ?Sized>(&mut self, object: &T) -> Result<ObjectAttachment> {
        Ok(self.attach(self.encode_object(object)?, true).into())
    }

    /// The attachment that a hash or a reference names. A package need not hold all that it refers to.
    pub fn get(&self, hash: impl Into<Hash>) -> Option<&Attachment> {
        self.attachments.get(&hash.into())
    }

    /// The attachments, in the order of their hashes.
    pub fn attachments(&self) -> impl ExactSizeIterator<Item = (Hash, &Attachment)> {
        self.attachments.iter().map(|(hash, attachment)| (*hash, attachment))
    }

    fn attach(&mut self, data: Vec<u8>, is_object: bool) -> Hash {
        let hash = Hash::of(&data);
        self.attachments.entry(hash).or_insert(Attachment { data, is_object }).is_object |= is_object;
        hash
    }

    fn encode_object<T: Serialize + ?Sized>(&self, object: &T) -> Result<Vec<u8>> {
        let bytes = self.options.to_vec(object)?;
        match FieldType::of(bytes[0])? {
            field_type if field_type.is_object() => Ok(bytes),
            other => Err(Error::unsupported(format_args!("expected an object, found a field of type {other:?}"))),
        }
    }
}

impl Default for Package {
    fn default() -> Self {
        Self::new()
    }
}

impl PartialEq for Package {
    /// Packages are equal when they write the same bytes.
    fn eq(&self, other: &Self) -> bool {
        self.root == other.root && self.attachments == other.attachments
    }
}

impl Eq for Package {}

impl Options {
    /// [`Package::new`], for a package that writes and reads its objects with these settings.
    pub fn package(&self) -> Package {
        Package { options: self.clone(), root: EMPTY_OBJECT.to_vec(), attachments: BTreeMap::new() }
    }

    /// [`Package::from_slice`] with these settings.
    ///
    /// # Errors
    /// As that function, or on a name that [`Options::strict`] refuses.
    pub fn package_from_slice(&self, bytes: &[u8]) -> Result<Package> {
        let modes = [&[Mode::PackageHash], self.added_modes()].concat();
        let Parts { root, attachments } =
            package_parts::read(bytes, &ReadScope::of_input(bytes, &self.limits)?, &modes)?;
        let root = root.map(|root| [&[root.field_type as u8], root.payload].concat());
        let owned =
            |(hash, (data, is_object)): (Hash, (&[u8], bool))| (hash, Attachment { data: data.into(), is_object });
        Ok(Package {
            options: self.clone(),
            root: root.unwrap_or_else(|| EMPTY_OBJECT.to_vec()),
            attachments: attachments.into_iter().map(owned).collect(),
        })
    }
}
