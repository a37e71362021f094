//! Points and plots: the form that RFC 7946 gives them, and shapes that no site has.

use omtsf::model::{Facility, Geo};
use omtsf::validate::{Level, Rule, Validator};
use omtsf::{Date, Node, OmtsFile};
use serde_json::{Value, json};

use crate::assert_findings;

fn geometry(name: &str, coordinates: Value) -> Value {
    json!({"type": name, "coordinates": coordinates})
}

fn collection(members: Value) -> Value {
    json!({"type": "GeometryCollection", "geometries": members})
}

fn square(from: i32, to: i32) -> Value {
    json!([[from, from], [to, from], [to, to], [from, to], [from, from]])
}

/// Asserts the one finding of a geometry, by itself and deep in collections.
#[track_caller]
fn assert_fault(geo: Value, rule: &str, path: &str) {
    let nested = collection(json!([geometry("Point", json!([1, 2])), collection(json!([geo]))]));
    assert_findings(json!({"/nodes/2/geo": geo}), &[&format!("{rule} nodes[2].geo.{path}")]);
    let path = format!("{rule} nodes[2].geo.geometries[1].geometries[0].{path}");
    assert_findings(json!({"/nodes/2/geo": nested}), &[&path]);
}

#[test]
fn every_type_of_geometry_passes() {
    let touching_hole = json!([[0, 5], [1, 4], [1, 6], [0, 5]]);
    let mut all = vec![
        json!({"type": "Point", "coordinates": [0, 51.5, 12], "bbox": [0, 51.5, 0, 51.5], "lat": 51.5, "lon": 0}),
        geometry("MultiPoint", json!([[180, 90], [-180, -90]])),
        geometry("LineString", json!([[0, 0], [2, 2], [2, 0], [0, 2]])),
        geometry("MultiLineString", json!([[[1, 1], [2, 2]]])),
        geometry("Polygon", json!([[[1, 1], [1, 3], [1, 3], [2, 2], [3, 1], [1.0, 1.0]]])),
        geometry("Polygon", json!([square(0, 9), square(2, 4), square(4, 6), touching_hole])),
        geometry("MultiPolygon", json!([[square(0, 9), square(2, 7)], [square(3, 4)]])),
    ];
    all.push(collection(json!([collection(json!(all))])));
    all.push(json!({"lat": 5, "lon": 4, "type": "gate"}));
    all.into_iter().for_each(|geo| assert_findings(json!({"/nodes/2/geo": geo}), &[]));
}

#[test]
fn a_malformed_geometry_is_a_warning_at_its_first_fault() {
    let open = json!([[2, 2], [3, 2], [3, 3], [2, 3]]);
    for (name, coordinates, path) in [
        ("Point", json!([]), ""),
        ("Point", json!("4,52"), ""),
        ("Point", json!([4, "52"]), "[1]"),
        ("Point", json!([[4, 52]]), "[0]"),
        ("MultiPoint", json!([4, 52]), "[0]"),
        ("LineString", json!([[4, 52]]), ""),
        ("MultiLineString", json!([[[4, 52], [5]]]), "[0][1]"),
        ("Polygon", json!([]), ""),
        ("Polygon", square(1, 2), "[0][0]"),
        ("Polygon", json!([[[1, 1], [2, 2], [1, 1]]]), "[0]"),
        ("Polygon", json!([[[1, 1, 0], [2, 1, 0], [2, 2, 0], [1, 1, 5]]]), "[0]"),
        ("Polygon", json!([square(1, 5), open]), "[1]"),
        ("MultiPolygon", json!([square(1, 2)]), "[0][0][0]"),
        ("MultiPolygon", json!([[square(5, 6)], [open], [open]]), "[1][0]"),
    ] {
        assert_fault(geometry(name, coordinates), "geometry", &format!("coordinates{path}"));
    }
    assert_fault(geometry("Multipolygon", json!([[square(1, 2)]])), "geometry", "type");
    assert_fault(json!({"type": "Point", "coordinates": [4, 52], "bbox": [4, 52]}), "geometry", "bbox");
    assert_fault(json!({"type": "GeometryCollection"}), "geometry", "geometries");
    for member in [json!(7), json!({"type": "Point"}), json!({"coordinates": [4, 52]})] {
        assert_fault(collection(json!([member])), "geometry", "geometries[0]");
    }
    assert_fault(geometry("Polygon", json!([square(1, 91)])), "out-of-range", "coordinates");
}

#[test]
fn a_shape_that_no_site_has_is_information() {
    let poking = json!([[4, 8], [5, 8], [5, 9], [4.5, 10], [4, 9], [4, 8]]);
    for (name, coordinates, path) in [
        ("Point", json!([0, 0, 20]), ""),
        ("MultiPoint", json!([[1, 0], [0, 0]]), "[1]"),
        ("LineString", json!([[1, 2], [1, 2]]), ""),
        ("Polygon", json!([[[-3.21, 6.11], [-3.2, 6.12], [-3.17, 6.15], [-3.21, 6.11]]]), "[0]"),
        ("Polygon", json!([[[1, 1], [3, 3], [3, 1], [1, 3], [1, 1]]]), "[0]"),
        ("Polygon", json!([square(0, 9), [[1, 1], [2, 2], [3, 3], [3, 1], [2, 2], [1, 3], [1, 1]]]), "[1]"),
        ("Polygon", json!([square(1, 2), square(3, 4)]), ""),
        ("Polygon", json!([square(3, 4), square(1, 6)]), ""),
        ("Polygon", json!([square(1, 4), square(1, 4)]), ""),
        ("Polygon", json!([square(0, 9), square(8, 10)]), ""),
        ("Polygon", json!([square(0, 9), poking]), ""),
        ("MultiPolygon", json!([[square(10, 11)], [square(0, 9), square(1, 8), square(2, 3)]]), "[1]"),
    ] {
        assert_fault(geometry(name, coordinates), "implausible-geometry", &format!("coordinates{path}"));
    }
    assert_fault(collection(json!([])), "implausible-geometry", "geometries");
}

fn is_plausible(rings: &[Vec<[f64; 2]>]) -> bool {
    let closed: Vec<_> = rings.iter().map(|ring| [ring, &ring[..1]].concat()).collect();
    let plot = Facility::new().with_geo(Geo::geometry("Polygon", omtsf::Value::from_serialize(&closed).unwrap()));
    let file = OmtsFile::new(Date::new(2026, 3, 1).unwrap()).unwrap().with_node(Node::new("plot", plot));
    let report = Validator::new().level(Level::L3).check(&file);
    assert!(!report.broken_rules().any(|rule| matches!(rule, Rule::Geometry | Rule::OutOfRange)), "{report}");
    report.findings_of(Rule::ImplausibleGeometry).len() == 0
}

/// Compares every side with every other. It is exact for small whole numbers.
fn is_simple(ring: &[[f64; 2]]) -> bool {
    let turn = |a: [f64; 2], b: [f64; 2], c: [f64; 2]| (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    let corner = |index: usize| ring[index % ring.len()];
    (0..ring.len()).all(|side| {
        let (a, b) = (corner(side), corner(side + 1));
        (side + 2..side + ring.len()).all(|other| {
            let (c, d) = (corner(other), corner(other + 1));
            let is_on_side =
                turn(a, b, c) == 0.0 && (0..2).all(|axis| (a[axis] - c[axis]) * (b[axis] - c[axis]) <= 0.0);
            let crosses = turn(a, b, c) * turn(a, b, d) < 0.0 && turn(c, d, a) * turn(c, d, b) < 0.0;
            !is_on_side && !crosses
        })
    })
}

#[test]
fn crossings_are_those_that_comparing_all_sides_finds() {
    let mut random = fastrand::Rng::with_seed(7946);
    let mut verdicts = [0, 0];
    for _ in 0..20_000 {
        let size = random.u8(3..9);
        let mut ring: Vec<_> = (0..random.u8(3..9)).map(|_| [0; 2].map(|_| f64::from(random.u8(..size)))).collect();
        ring.dedup();
        if ring.len() >= 3 && ring.first() != ring.last() {
            let expected = is_simple(&ring);
            assert_eq!(is_plausible(std::slice::from_ref(&ring)), expected, "{ring:?}");
            verdicts[usize::from(expected)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 2000), "{verdicts:?}");
}

#[test]
fn a_plot_with_very_many_long_sides_is_checked() {
    // A comb, all of whose teeth one meridian cuts, with a hole in its back.
    let mut comb: Vec<_> = (0..100_000).map(|step| [f64::from(2 + step % 2), f64::from(step) * 1e-5]).collect();
    comb.extend([[1.0, 2.0], [1.0, 0.0]]);
    let mut rings = [comb, vec![[1.2, 0.2], [1.4, 0.2], [1.3, 0.4]]];
    assert!(is_plausible(&rings));
    rings[0].swap(70_001, 70_003);
    assert!(!is_plausible(&rings));
}
