//! The rules on a facility's `geo`, which is a latitude and a longitude, or a GeoJSON geometry (RFC 7946).
//!
//! Each rule reports only the first fault of a `geo`: a plot that is written wrongly is mostly so at every position.

use serde::de::Error as _;

use super::Rule;
use super::inspector::{Inspector, not_among};
use super::note::{KnownPath, Note};
use super::polygon::{Point, Ring, misplaced_hole};
use crate::error::{Error, Result};
use crate::model::Geo;
use crate::value::{Field, Number, Object, Value};

const GEO: KnownPath = KnownPath::under("geo");
const COLLECTION: &str = "GeometryCollection";
const TYPES: [&str; 7] =
    ["Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon", COLLECTION];
const AT_ZERO: &str = "is at 0, 0, in the open sea, which mostly stands for a missing value; correct or remove it";

impl Inspector<'_> {
    pub(super) fn geo(&mut self, geo: &Geo) {
        let is_given = |key, is_present: bool| is_present || self.was_repaired(GEO.key(key));
        let has_point = is_given("lat", geo.lat.is_present()) || is_given("lon", geo.lon.is_present());
        let has_geometry =
            is_given("type", geo.geometry_type.is_present()) || is_given("coordinates", geo.coordinates.is_present());
        if has_point || !has_geometry {
            self.required(GEO.key("lat"), &geo.lat);
            self.required(GEO.key("lon"), &geo.lon);
        } else if geo.geometry_type.as_deref() != Field::Present(COLLECTION) {
            self.required(GEO.key("type"), &geo.geometry_type);
            self.required(GEO.key("coordinates"), &geo.coordinates);
        }
        self.range(GEO.key("lat"), &geo.lat, -90.0..=90.0);
        self.range(GEO.key("lon"), &geo.lon, -180.0..=180.0);
        if [geo.lat, geo.lon].iter().all(|degrees| degrees.is_present_and(|degrees| degrees.to_f64() == 0.0)) {
            self.flag(Rule::ImplausibleGeometry, GEO, AT_ZERO);
        }
        self.record_keys(GEO, geo);

        let type_name = geo.geometry_type.as_deref().into_option();
        let geometry = Geometry { type_name, coordinates: geo.coordinates.get(), other_fields: &geo.extra };
        // Beside `lat` and `lon`, a `type` without coordinates may mean anything.
        if has_point && geometry.coordinates.is_none() && type_name != Some(COLLECTION) {
            return;
        }
        let mut passes = |rule, check| {
            let fault = self.wants(rule).then(|| geometry.check_all(check).err()).flatten();
            let note = |fault: Error| Note::new(GEO, fault.message().to_owned()).further(fault.path().clone());
            fault.map(|fault| self.note(rule, note(fault))).is_none()
        };
        if passes(Rule::Geometry, check_form) & passes(Rule::OutOfRange, check_range) {
            passes(Rule::ImplausibleGeometry, check_plausibility);
        }
    }
}

/// Checks that `geometry` is a GeoJSON geometry that lies on the map.
pub(crate) fn check_geojson(geometry: &Value) -> Result<()> {
    check_member(geometry)?;
    Geometry::of_member(geometry).map_or(Ok(()), |it| it.check_all(check_form).and_then(|()| it.check_all(check_range)))
}

/// Checks that a geometry which passes [`check_geojson`] can be a real site.
pub(crate) fn check_site(geometry: &Value) -> Result<()> {
    Geometry::of_member(geometry).map_or(Ok(()), |it| it.check_all(check_plausibility))
}

/// Which way a ring of such a geometry runs, unless it encloses no area.
pub(crate) fn is_counterclockwise(ring: &Value) -> Option<bool> {
    Ring::new(items(ring).iter().map(point)).map(|ring| ring.is_counterclockwise())
}

/// A `geo`, or a member of a collection in it.
struct Geometry<'a> {
    type_name: Option<&'a str>,
    coordinates: Option<&'a Value>,
    other_fields: &'a Object,
}

/// What the coordinates of a geometry describe. Those of a `Multi` type are a list of these.
#[derive(Clone, Copy)]
enum Shape {
    Point,
    Line,
    Polygon,
}

impl<'a> Geometry<'a> {
    fn of_member(member: &'a Value) -> Option<Self> {
        let type_name = member.get("type").and_then(Value::as_str);
        let coordinates = member.get("coordinates").filter(|coordinates| !coordinates.is_null());
        Some(Self { type_name, coordinates, other_fields: member.as_object()? })
    }

    fn members(&self) -> Option<&'a [Value]> {
        self.other_fields.get("geometries").filter(|_| self.type_name == Some(COLLECTION))?.as_array()
    }

    /// Checks this geometry and all that it holds, however deep.
    fn check_all(&self, check: fn(&Geometry<'_>) -> Result<()>) -> Result<()> {
        check(self)?;
        let check_member = |member| Self::of_member(member).map_or(Ok(()), |member| member.check_all(check));
        each(self.members().unwrap_or_default(), check_member).map_err(|error| error.in_key("geometries"))
    }

    fn check_shapes(&self, check: fn(Shape, &Value) -> Result<()>) -> Result<()> {
        let (Some(type_name), Some(coordinates)) = (self.type_name, self.coordinates) else { return Ok(()) };
        let part_type = type_name.strip_prefix("Multi");
        let shape = match part_type.unwrap_or(type_name) {
            "Point" => Shape::Point,
            "LineString" => Shape::Line,
            "Polygon" => Shape::Polygon,
            _ => return Ok(()),
        };
        let checked = match part_type {
            Some(part_type) => list(coordinates, 1, &format!("the coordinates of one {part_type} or more"))
                .and_then(|parts| each(parts, |part| check(shape, part))),
            None => check(shape, coordinates),
        };
        checked.map_err(|error| error.in_key("coordinates"))
    }
}

/// Whether a geometry is built as its type demands. That `geo` itself has a type and coordinates is checked apart.
fn check_form(geometry: &Geometry<'_>) -> Result<()> {
    match geometry.type_name {
        Some(COLLECTION) => {
            let members = geometry.members().ok_or_else(|| Error::data("expected a list of geometries"));
            members.and_then(|members| each(members, check_member)).map_err(|error| error.in_key("geometries"))?;
        }
        Some(name) if !TYPES.contains(&name) => return Err(Error::data(not_among(name, &TYPES, "")).in_key("type")),
        _ => geometry.check_shapes(|shape, coordinates| match shape {
            Shape::Point => check_position(coordinates),
            Shape::Line => each(list(coordinates, 2, "a line of 2 positions or more")?, check_position),
            Shape::Polygon => each(list(coordinates, 1, "a list of one ring or more")?, check_ring),
        })?,
    }
    let is_box = |bounds: &[Value]| matches!(bounds.len(), 4 | 6) && bounds.iter().all(|it| it.as_number().is_some());
    match geometry.other_fields.get("bbox") {
        Some(bounds) if !bounds.is_null() && !bounds.as_array().is_some_and(is_box) => {
            Err(Error::data("expected 4 numbers (west, south, east, north), or 6 with heights").in_key("bbox"))
        }
        _ => Ok(()),
    }
}

fn check_member(member: &Value) -> Result<()> {
    match Geometry::of_member(member) {
        Some(
            Geometry { type_name: Some(COLLECTION), .. } | Geometry { type_name: Some(_), coordinates: Some(_), .. },
        ) => Ok(()),
        _ => Err(Error::data("expected a geometry: an object with a type and coordinates")),
    }
}

fn check_ring(ring: &Value) -> Result<()> {
    let positions = list(ring, 0, "a ring: a list of positions")?;
    each(positions, check_position)?;
    list(ring, 4, "a ring of 4 positions or more, the last the same as the first")?;
    if numbers(&positions[0]).eq(numbers(&positions[positions.len() - 1])) {
        Ok(())
    } else {
        Err(Error::data("the ring is not closed; repeat its first position at the end"))
    }
}

fn check_position(position: &Value) -> Result<()> {
    let number = |item: &Value| match item {
        Value::Number(_) => Ok(()),
        other => Err(Error::invalid_type(other.into(), &"a number")),
    };
    each(list(position, 0, "a position: a longitude and a latitude in a list")?, number)?;
    list(position, 2, "a longitude and a latitude").map(drop)
}

fn check_range(geometry: &Geometry<'_>) -> Result<()> {
    let Some((lon, lat)) = geometry.coordinates.and_then(position_off_the_map) else { return Ok(()) };
    let message = format!("expected longitude -180 to 180, then latitude -90 to 90, found [{lon}, {lat}]");
    Err(Error::data(message).in_key("coordinates"))
}

fn position_off_the_map(coordinates: &Value) -> Option<(Number, Number)> {
    match coordinates.as_array()? {
        &[Value::Number(lon), Value::Number(lat), ..] => {
            (lon.to_f64().abs() > 180.0 || lat.to_f64().abs() > 90.0).then_some((lon, lat))
        }
        parts => parts.iter().find_map(position_off_the_map),
    }
}

/// Whether a geometry that has the right form, and lies on the map, can be a real site.
fn check_plausibility(geometry: &Geometry<'_>) -> Result<()> {
    if geometry.members().is_some_and(<[Value]>::is_empty) {
        return Err(Error::data("is empty, so the site is nowhere; fill it in").in_key("geometries"));
    }
    geometry.check_shapes(|shape, coordinates| match (shape, items(coordinates)) {
        (Shape::Point, _) if point(coordinates) == Point::default() => Err(Error::data(AT_ZERO)),
        (Shape::Line, [first, rest @ ..]) if rest.iter().all(|other| point(other) == point(first)) => {
            Err(Error::data("the line has no length; give a Point, or correct the positions"))
        }
        (Shape::Polygon, rings) => check_polygon(rings),
        _ => Ok(()),
    })
}

fn check_polygon(rings: &[Value]) -> Result<()> {
    let mut simple = Vec::new();
    each(rings, |positions| {
        let ring = Ring::new(items(positions).iter().map(point));
        let ring =
            ring.ok_or_else(|| Error::data("the ring encloses no area; give a Point, or correct the positions"))?;
        if let Some(side) = ring.self_contact() {
            return Err(Error::data(format_args!("the ring crosses or touches itself on {side}; correct its order")));
        }
        simple.push(ring);
        Ok(())
    })?;
    let Some(side) = misplaced_hole(&simple) else { return Ok(()) };
    let advice = "all rings but the first are holes, and separate plots make a MultiPolygon";
    Err(Error::data(format_args!("a hole is not inside the plot, or overlaps another, at {side}; {advice}")))
}

/// Checks each item, and puts its index into the path of an error.
fn each<'a>(items: &'a [Value], mut check: impl FnMut(&'a Value) -> Result<()>) -> Result<()> {
    items.iter().enumerate().try_for_each(|(index, item)| check(item).map_err(|error| error.in_index(index)))
}

/// The items of a list that must have at least `least` of them.
fn list<'a>(value: &'a Value, least: usize, expected: &str) -> Result<&'a [Value]> {
    match value.as_array() {
        Some(items) if items.len() >= least => Ok(items),
        Some(items) => Err(Error::data(format_args!("expected {expected}, found a list of {}", items.len()))),
        None => Err(Error::invalid_type(value.into(), &expected)),
    }
}

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap_or_default()
}

fn numbers(position: &Value) -> impl Iterator<Item = f64> {
    items(position).iter().filter_map(|item| Some(item.as_number()?.to_f64()))
}

fn point(position: &Value) -> Point {
    let mut degrees = numbers(position);
    Point::new(degrees.next().unwrap_or_default(), degrees.next().unwrap_or_default())
}
