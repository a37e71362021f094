//! Holds a value in any format to the limits on the elements of an `.omts` file.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::error::{Error, Result};
use crate::limits::{Limit, Limits};

impl Limits {
    /// Holds a value to [`Limit::Nodes`], [`Limit::Edges`] and [`Limit::ElementBytes`], without building it.
    ///
    /// It is for the [`formats`](crate::formats), which know no elements. As in a file, an element is an item of the
    /// top-level array `nodes` or `edges`, or any other top-level field. A value that is not a map is one element.
    /// Its size is the same in every format: one byte for each value and key, plus the bytes of each string.
    ///
    /// ```
    /// use omtsf::{ErrorKind, Limit, Limits, Value};
    ///
    /// let file: Value = omtsf::json::from_slice(br#"{"nodes": [{}, {}]}"#)?;
    /// let error = Limits::new().with(Limit::Nodes, 1).check_elements(&file).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::Limit(Limit::Nodes));
    /// # Ok::<(), omtsf::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the value is over one of those limits, or `value` fails.
    pub fn check_elements<'de, D: Deserializer<'de>>(&self, value: D) -> Result<(), D::Error> {
        SizeCounter { limits: self, size: &mut 0, role: Role::Top }.deserialize(value).map(drop)
    }
}

/// Adds a value to the `size` of its element. For the text `nodes` or `edges`, it gives that array's limit.
struct SizeCounter<'a> {
    limits: &'a Limits,
    size: &'a mut usize,
    role: Role,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Top,
    /// The value of `nodes` or `edges`, whose items this limit counts.
    Elements(Limit),
    Other,
}

impl SizeCounter<'_> {
    fn add<E: de::Error>(&mut self, content_bytes: usize) -> Result<Option<Limit>, E> {
        *self.size = self.size.saturating_add(1 + content_bytes);
        self.limits.check(Limit::ElementBytes, *self.size).map(|()| None).map_err(Error::into_de)
    }

    fn inner(&mut self, role: Role) -> SizeCounter<'_> {
        SizeCounter { limits: self.limits, size: self.size, role }
    }

    /// Starts the size from nothing.
    fn element(&mut self, role: Role) -> SizeCounter<'_> {
        *self.size = 0;
        self.inner(role)
    }
}

impl<'de> DeserializeSeed<'de> for SizeCounter<'_> {
    type Value = Option<Limit>;

    fn deserialize<D: Deserializer<'de>>(self, value: D) -> Result<Self::Value, D::Error> {
        value.deserialize_any(self)
    }
}

macro_rules! visit_scalars {
    ($($method:ident($($scalar:ty)?))*) => {$(
        fn $method<E: de::Error>(mut self $(, _: $scalar)?) -> Result<Self::Value, E> {
            self.add(0)
        }
    )*};
}

impl<'de> Visitor<'de> for SizeCounter<'_> {
    type Value = Option<Limit>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    visit_scalars! { visit_unit() visit_bool(bool) visit_u64(u64) visit_i64(i64) visit_i128(i128) visit_f64(f64) }

    fn visit_str<E: de::Error>(mut self, text: &str) -> Result<Self::Value, E> {
        self.add(text.len()).map(|_| match text {
            "nodes" => Some(Limit::Nodes),
            "edges" => Some(Limit::Edges),
            _ => None,
        })
    }

    fn visit_bytes<E: de::Error>(mut self, bytes: &[u8]) -> Result<Self::Value, E> {
        self.add(bytes.len())
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<Self::Value, A::Error> {
        let Role::Elements(limit) = self.role else {
            while items.next_element_seed(self.inner(Role::Other))?.is_some() {}
            return self.add(0);
        };
        let mut count = 0;
        while items.next_element_seed(self.element(Role::Other))?.is_some() {
            count += 1;
            self.limits.check(limit, count).map_err(Error::into_de)?;
        }
        Ok(None)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<Self::Value, A::Error> {
        if self.role != Role::Top {
            while entries.next_key_seed(self.inner(Role::Other))?.is_some() {
                entries.next_value_seed(self.inner(Role::Other))?;
            }
            return self.add(0);
        }
        let mut header_bytes = 0;
        while let Some(limit) = entries.next_key_seed(self.element(Role::Other))? {
            header_bytes += *self.size;
            entries.next_value_seed(self.element(limit.map_or(Role::Other, Role::Elements)))?;
            header_bytes += *self.size;
            self.limits.check_header(header_bytes).map_err(Error::into_de)?;
        }
        Ok(None)
    }
}
