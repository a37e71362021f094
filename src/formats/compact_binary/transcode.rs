//! Serializes a [`View`], so that a field can be written again, in this format or another, without a Rust type for it.

use serde::ser::{Serialize, SerializeMap, SerializeSeq, Serializer};

use super::{Children, Content, CustomById, CustomByName, View};

impl Serialize for View<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Containers go round `serialize_content`, whose frame is too large to repeat at every level.
        match self.content() {
            Ok(Content::Object(ref mut fields)) => serialize_object(fields, serializer),
            Ok(Content::Array(ref mut items)) => serialize_array(items, serializer),
            Ok(ref content) => serialize_content(content, serializer),
            Err(error) => Err(error.into_ser()),
        }
    }
}

fn serialize_object<S: Serializer>(fields: &mut Children<'_>, serializer: S) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(Some(fields.clone().count()))?;
    for field in fields {
        match field {
            Ok(ref field) => map.serialize_entry(field.name().unwrap_or_default(), field)?,
            Err(error) => return Err(error.into_ser()),
        }
    }
    map.end()
}

fn serialize_array<S: Serializer>(items: &mut Children<'_>, serializer: S) -> Result<S::Ok, S::Error> {
    let mut seq = serializer.serialize_seq(Some(items.clone().count()))?;
    for item in items {
        match item {
            Ok(ref item) => seq.serialize_element(item)?,
            Err(error) => return Err(error.into_ser()),
        }
    }
    seq.end()
}

fn serialize_content<S: Serializer>(content: &Content<'_>, serializer: S) -> Result<S::Ok, S::Error> {
    match *content {
        Content::Null => serializer.serialize_unit(),
        Content::Bool(value) => serializer.serialize_bool(value),
        Content::Positive(value) => serializer.serialize_u64(value),
        Content::Negative(value) => serializer.serialize_i64(value),
        Content::Float32(value) if value.is_nan() => serializer.serialize_f32(value),
        // As an `f32` it would print with too few digits to read back as the same double.
        Content::Float32(value) => serializer.serialize_f64(value.into()),
        Content::Float64(value) => serializer.serialize_f64(value),
        Content::String(text) => serializer.serialize_str(text),
        Content::Binary(bytes) => serializer.serialize_bytes(bytes),
        Content::Object(ref fields) => serialize_object(&mut fields.clone(), serializer),
        Content::Array(ref items) => serialize_array(&mut items.clone(), serializer),
        Content::ObjectAttachment(value) => value.serialize(serializer),
        Content::BinaryAttachment(value) => value.serialize(serializer),
        Content::Hash(value) => value.serialize(serializer),
        Content::Uuid(value) => value.serialize(serializer),
        Content::DateTime(value) => value.serialize(serializer),
        Content::TimeSpan(value) => value.serialize(serializer),
        Content::ObjectId(value) => value.serialize(serializer),
        Content::CustomById(id, data) => CustomById::new(id, data).serialize(serializer),
        Content::CustomByName(name, data) => CustomByName::new(name, data).serialize(serializer),
    }
}
