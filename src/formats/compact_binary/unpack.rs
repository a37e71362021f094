//! Turns a field into a JSON value, with text for the field types that JSON does not have.

use serde::de::Visitor;

use super::{Children, Content, View};
use crate::error::{Error, Result};
use crate::formats::common::json_view::JsonView;
use crate::value::{Object, Value};

pub(super) fn to_json(field: &View<'_>) -> Result<Value> {
    match field.content() {
        Ok(Content::Object(ref mut fields)) => object(fields),
        Ok(Content::Array(ref mut items)) => array(items),
        Ok(Content::String(text)) => Ok(text.into()),
        Ok(Content::Binary(bytes)) => JsonView::default().visit_bytes(bytes),
        Ok(Content::Float32(value)) => JsonView::default().visit_f32(value),
        Ok(Content::Float64(value)) => JsonView::default().visit_f64(value),
        Ok(_) => Value::from_serialize(field),
        Err(error) => Err(error),
    }
}

fn object(fields: &mut Children<'_>) -> Result<Value> {
    let mut object = Object::new();
    for field in fields {
        let field = field?;
        let name = field.name().unwrap_or_default();
        let read = || to_json(&field).map_err(|error| error.in_key(name));
        object.insert_new(name.into(), read).map_err(|error: Error| error.at(field.offset()))?;
    }
    Ok(object.into())
}

fn array(items: &mut Children<'_>) -> Result<Value> {
    let mut array = Vec::new();
    for item in items {
        array.push(to_json(&item?).map_err(|error| error.in_index(array.len()))?);
    }
    Ok(Value::Array(array))
}
