use omtsf::OmtsFile;
use omtsf::geojson::FeatureCollection;
use serde_json::{Value, json};

fn file(nodes: Value, edges: Value) -> OmtsFile {
    let salt = "00".repeat(32);
    let file = json!({
        "omtsf_version": "0.1.0", "snapshot_date": "2026-03-01", "file_salt": salt, "nodes": nodes, "edges": edges
    });
    omtsf::from_slice(file.to_string().as_bytes()).unwrap()
}

fn written(map: &FeatureCollection<'_>) -> Value {
    let mut text = Vec::new();
    map.write(&mut text).unwrap();
    let written = serde_json::from_slice(&text).unwrap();
    assert_eq!(written, serde_json::from_slice::<Value>(&omtsf::json::to_vec(map).unwrap()).unwrap());
    written
}

/// The geometry that is written for `geo`, or null, and the warnings.
fn exported(geo: &Value) -> (Value, String) {
    let file = file(json!([{"id": "f", "type": "facility", "geo": geo}]), json!([]));
    let map = FeatureCollection::of(&file);
    (written(&map)["features"][0]["geometry"].clone(), map.warnings().iter().map(ToString::to_string).collect())
}

fn shape(type_name: &str, coordinates: Value) -> Value {
    json!({"type": type_name, "coordinates": coordinates})
}

fn collection(geometries: Value) -> Value {
    json!({"type": "GeometryCollection", "geometries": geometries})
}

#[test]
fn a_facility_has_its_id_name_and_operator() {
    let site = |id| json!({"id": id, "type": "facility", "geo": {"lat": 52.5, "lon": 4.75}});
    let operates = |source, target, end: Value| json!({"id": "e", "type": "operates", "source": source, "target": target, "properties": {"valid_to": end}});
    let mut nodes = json!([
        site("mill"), site("store"), site("shared"), site("gone"),
        {"id": "office", "type": "facility", "address": "Kade 1"},
        {"id": "a", "type": "organization", "name": "A & Co", "geo": {"lat": 1, "lon": 1}},
    ]);
    (nodes[0]["name"], nodes[0]["operator"], nodes[3]["_operation"]) = (json!("Mill"), json!("a"), json!("remove"));
    let edges = json!([
        operates("a", "store", json!("2020-01-01")),
        operates("b", "store", json!(null)),
        operates("a", "shared", json!(null)),
        operates("b", "shared", json!(null)),
    ]);
    let feature = |id, name: Option<&str>, operator: Option<&str>, operator_name: Option<&str>| {
        let properties = json!({"id": id, "name": name, "operator": operator, "operator_name": operator_name});
        json!({"type": "Feature", "id": id, "properties": properties, "geometry": shape("Point", json!([4.75, 52.5]))})
    };
    let features = [
        feature("mill", Some("Mill"), Some("a"), Some("A & Co")),
        feature("store", None, Some("b"), None),
        feature("shared", None, None, None),
    ];
    let file = file(nodes, edges);
    let map = FeatureCollection::of(&file);
    assert_eq!(written(&map), json!({"type": "FeatureCollection", "features": features}));
    assert_eq!(map.unplaced(), [&file.nodes[4]]);
}

#[test]
fn plots_run_counterclockwise_and_holes_clockwise() {
    let plot = json!([[1, 1], [9, 1], [9, 9], [1, 9], [1, 1]]);
    let hole = json!([[2, 2], [2, 3, 17.5], [3, 3], [2, 2]]);
    // About a square millimetre, which sums of products of whole longitudes would round away.
    let tiny = json!([[179.1, 80.1], [179.10000001, 80.1], [179.1, 80.10000001], [179.1, 80.1]]);
    let reversed = |ring: &Value| ring.as_array().unwrap().iter().rev().cloned().collect::<Value>();
    let all_kinds = |plot: &Value, hole: &Value, tiny: &Value| {
        let (one, several) =
            (shape("Polygon", json!([plot, hole])), shape("MultiPolygon", json!([[tiny], [plot, hole]])));
        [collection(json!([one, collection(json!([several]))])), one, several]
    };
    let right = all_kinds(&plot, &hole, &tiny);
    for given in [right.clone(), all_kinds(&reversed(&plot), &reversed(&hole), &reversed(&tiny))] {
        assert_eq!(given.each_ref().map(exported), right.clone().map(|geometry| (geometry, String::new())));
    }
    let lines = shape("MultiLineString", json!([reversed(&plot)]));
    assert_eq!(exported(&lines).0, lines);
}

#[test]
fn every_way_to_give_a_place_becomes_a_plain_geometry() {
    let (point, line) = (shape("Point", json!([-6.5, 5.25, 210])), shape("LineString", json!([[1, 2], [3, 4]])));
    let feature = |geometry| json!({"type": "Feature", "properties": {"farmer": "private"}, "geometry": geometry});
    let features = |features: Value| json!({"type": "FeatureCollection", "features": features});
    let with = |geo: &Value, key: &str, value: Value| {
        let mut geo = geo.clone();
        geo[key] = value;
        geo
    };
    let wgs84 = json!({"type": "name", "properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}});
    let (boxed, far_apart) =
        (with(&line, "bbox", json!([1, 2, 3, 4])), shape("MultiPoint", json!([[179, 1], [-179, 1]])));
    for (geo, expected) in [
        (json!({"lat": 5, "lon": -6, "type": "farm gate"}), shape("Point", json!([-6, 5]))),
        (with(&with(&line, "lat", json!(3)), "lon", json!(2)), line.clone()),
        (with(&with(&point, "crs", wgs84), "surveyor", json!("private")), point.clone()),
        (boxed.clone(), boxed),
        (far_apart.clone(), far_apart),
        (feature(&point), point.clone()),
        (features(json!([feature(&line)])), line.clone()),
        (features(json!([feature(&point), feature(&line)])), collection(json!([point, line]))),
    ] {
        assert_eq!(exported(&geo), (expected, String::new()), "{geo}");
    }
}

#[test]
fn what_is_not_geojson_is_left_out_with_its_fault() {
    for (geo, words) in [
        (json!({}), "geo: expected both lat and lon"),
        (json!({"lat": 5, "lon": null}), "geo: expected both lat and lon"),
        (json!({"lat": 95, "lon": 5}), "geo: expected longitude -180 to 180"),
        (json!({"coordinates": [1, 2]}), "geo.type"),
        (json!({"type": "Polygon"}), "geo.coordinates"),
        (json!({"type": "Feature", "geometry": null}), "geo.geometry"),
        (json!({"type": "Point", "coordinates": [1, 2], "crs": "EPSG:3857"}), "geo.crs"),
        (shape("Poligon", json!([])), "geo.type"),
        (shape("Point", json!(["1", "2"])), "geo.coordinates[0]"),
        (shape("Polygon", json!([[[1, 1], [2, 1], [2, 2], [1, 2]]])), "not closed"),
        (collection(json!([])), "empty"),
        (collection(json!([7])), "geo.geometries[0]"),
    ] {
        let (geometry, warning) = exported(&geo);
        assert!(geometry.is_null() && warning.contains("f is left out") && warning.contains(words), "{geo}: {warning}");
    }
}

#[test]
fn a_doubtful_place_is_written_with_a_warning() {
    for (geo, type_name, words) in [
        (json!({"lat": 0, "lon": 0}), "Point", "geo: is at 0, 0"),
        (json!({"lat": 1, "lon": 2, "type": "Polygon", "coordinates": []}), "Point", "only lat and lon"),
        (shape("Polygon", json!([[[1, 1], [3, 3], [3, 1], [1, 3], [1, 1]]])), "Polygon", "crosses"),
        (shape("Polygon", json!([[[179, 1], [-179, 1], [179, 2], [179, 1]]])), "Polygon", "longitude 180"),
    ] {
        let (geometry, warning) = exported(&geo);
        assert!(
            geometry["type"] == type_name && warning.contains("f is written") && warning.contains(words),
            "{warning}"
        );
    }
}
