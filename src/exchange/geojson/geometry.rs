//! Turns the `geo` of a facility into a geometry as RFC 7946 wants it: longitude first, and rings that run
//! counterclockwise around a plot and clockwise around a hole. No number is changed.

use crate::error::{Error, Result};
use crate::model::Geo;
use crate::validate::geometry::{check_geojson, check_site, is_counterclockwise};
use crate::value::{Object, Value};

const COLLECTION: &str = "GeometryCollection";

/// The geometry that `geo` gives, if any, and the first thing that is wrong with it.
///
/// Where there is both a geometry and `lat` and `lon`, the geometry says more, so the point stands in only for a
/// malformed one.
pub(super) fn of(geo: &Geo) -> (Option<Value>, Option<Error>) {
    let has_point = geo.lat.is_present() || geo.lon.is_present();
    // Beside `lat` and `lon`, a `type` alone may mean anything.
    let has_geometry = geo.coordinates.is_present()
        || ["geometries", "geometry", "features"].iter().any(|key| geo.extra.contains_key(key))
        || (geo.geometry_type.is_present() && !has_point);
    let from_geometry = || checked(without_wrappers(&Value::from_serialize(geo)?)?);
    match (has_geometry.then(from_geometry), point(geo)) {
        (Some(Ok(mut geometry)), _) => {
            let doubt = check_site(&geometry).and_then(|()| check_antimeridian(&geometry)).err();
            wind_rings(&mut geometry);
            (Some(geometry), doubt)
        }
        (Some(Err(fault)), Ok(point)) => {
            (Some(point), Some(Error::data(format_args!("only lat and lon are used, because of {fault}"))))
        }
        (None, Ok(point)) => {
            let doubt = check_site(&point).err().map(without_path);
            (Some(point), doubt)
        }
        (Some(Err(fault)), Err(_)) | (None, Err(fault)) => (None, Some(fault)),
    }
}

fn point(geo: &Geo) -> Result<Value> {
    let (Some(&lat), Some(&lon)) = (geo.lat.get(), geo.lon.get()) else {
        return Err(Error::data("expected both lat and lon, or a GeoJSON geometry"));
    };
    geo.extra.get("crs").map_or(Ok(()), check_reference_system)?;
    checked(object("Point", "coordinates", vec![lon, lat].into())).map_err(without_path)
}

/// A point that is made from `lat` and `lon` has coordinates, but the file does not.
fn without_path(fault: Error) -> Error {
    Error::data(fault.message())
}

fn checked(geometry: Value) -> Result<Value> {
    check_geojson(&geometry).map(|()| geometry)
}

/// The geometry in `geojson`, with only the members that RFC 7946 defines. People often paste a whole `Feature` or
/// `FeatureCollection` from a mapping tool, and that gives the geometries in it.
fn without_wrappers(geojson: &Value) -> Result<Value> {
    let member = |key| geojson.get(key).filter(|value| !value.is_null());
    let required = |key| member(key).ok_or_else(|| Error::data("is missing").in_key(key));
    let each_in = |key| -> Result<Vec<Value>> {
        let items = required(key)?.as_array().ok_or_else(|| Error::data("expected a list").in_key(key))?;
        let unwrap = |(index, item)| without_wrappers(item).map_err(|error| error.in_index(index).in_key(key));
        items.iter().enumerate().map(unwrap).collect()
    };
    member("crs").map_or(Ok(()), check_reference_system)?;
    let mut geometry = match required("type")?.as_str().unwrap_or_default() {
        "Feature" => return without_wrappers(required("geometry")?).map_err(|error| error.in_key("geometry")),
        "FeatureCollection" => match <[Value; 1]>::try_from(each_in("features")?) {
            Ok([only]) => return Ok(only),
            Err(several) => object(COLLECTION, "geometries", several.into()),
        },
        COLLECTION => object(COLLECTION, "geometries", each_in("geometries")?.into()),
        type_name => object(type_name, "coordinates", required("coordinates")?.clone()),
    };
    if geometry.get("geometries").and_then(Value::as_array).is_some_and(<[Value]>::is_empty) {
        return Err(Error::data("the collection is empty, so the site is nowhere"));
    }
    if let (Value::Object(members), Some(bounds)) = (&mut geometry, member("bbox")) {
        members.insert("bbox", bounds.clone());
    }
    Ok(geometry)
}

fn object(type_name: &str, key: &str, content: Value) -> Value {
    Object::from_iter([("type", type_name.into()), (key, content)]).into()
}

/// Older GeoJSON could name a reference system. Positions in any but WGS 84 would show in the wrong place.
fn check_reference_system(crs: &Value) -> Result<()> {
    let name = crs.get("properties").and_then(|properties| properties.get("name")).unwrap_or(crs);
    let code = name.as_str().and_then(|name| name.rsplit([':', '/']).next());
    match crs.is_null() || matches!(code, Some("CRS84" | "4326" | "WGS84" | "WGS 84")) {
        true => Ok(()),
        false => Err(Error::data("GeoJSON allows only WGS 84; convert the coordinates").in_key("crs")),
    }
}

/// A map draws a side from 179° to -179° the long way round the earth (RFC 7946 §3.1.9).
fn check_antimeridian(geometry: &Value) -> Result<()> {
    fn has_long_side(coordinates: &Value) -> bool {
        let longitude = |position: &Value| Some(position.as_array()?.first()?.as_number()?.to_f64());
        let is_long =
            |ends: &[Value]| longitude(&ends[0]).zip(longitude(&ends[1])).is_some_and(|(a, b)| (a - b).abs() > 180.0);
        coordinates.as_array().is_some_and(|items| items.windows(2).any(is_long) || items.iter().any(has_long_side))
    }
    let has_sides = geometry.get("type").and_then(Value::as_str) != Some("MultiPoint");
    if has_sides && geometry.get("coordinates").is_some_and(has_long_side) {
        return Err(Error::data("a side spans more than half the earth; cut the shape in two at longitude 180"));
    }
    geometry.get("geometries").and_then(Value::as_array).unwrap_or_default().iter().try_for_each(check_antimeridian)
}

/// Reverses the rings that run the wrong way round (RFC 7946 §3.1.6).
fn wind_rings(geometry: &mut Value) {
    fn items(list: Option<&mut Value>) -> &mut [Value] {
        if let Some(Value::Array(items)) = list { items } else { &mut [] }
    }
    fn wind_polygon(rings: Option<&mut Value>) {
        for (index, ring) in items(rings).iter_mut().enumerate() {
            let is_hole = index > 0;
            if is_counterclockwise(ring) == Some(is_hole) {
                items(Some(ring)).reverse();
            }
        }
    }
    let Value::Object(members) = geometry else { return };
    match members["type"].as_str() {
        Some("Polygon") => wind_polygon(members.get_mut("coordinates")),
        Some("MultiPolygon") => items(members.get_mut("coordinates")).iter_mut().map(Some).for_each(wind_polygon),
        _ => items(members.get_mut("geometries")).iter_mut().for_each(wind_rings),
    }
}
