use omtsf::diff::{Change, Diff, Document, UntypedDiff};
use omtsf::model::Good;
use omtsf::{Node, OmtsFile, ReadOptions};
use serde_json::{Value, json};

/// An empty file with these top-level fields.
fn file(fields: Value) -> OmtsFile {
    let mut file = json!({
        "omtsf_version": "0.1.0", "snapshot_date": "2026-03-01", "file_salt": "00".repeat(32), "nodes": [], "edges": []
    });
    file.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    serde_json::from_value(file).unwrap()
}

/// Goods, each given as "id" or "id:name".
fn goods(list: &str) -> OmtsFile {
    let good = |item: &str| match item.split_once(':') {
        Some((id, name)) => Node::new(id, Good::new()).with_name(name),
        None => Node::new(item, Good::new()),
    };
    list.split_whitespace().map(good).fold(file(json!({})), OmtsFile::with_node)
}

/// The lines of the report that name a change.
fn changes(old: &OmtsFile, new: &OmtsFile) -> Vec<String> {
    let diff = Diff::between(old, new).unwrap();
    assert_eq!(diff.is_empty(), old.content_hash().unwrap() == new.content_hash().unwrap());
    diff.to_string().lines().filter(|line| line.starts_with(' ')).map(|line| line.trim().to_owned()).collect()
}

fn value_changes(old: Value, new: Value) -> Vec<String> {
    changes(&file(json!({ "x": old })), &file(json!({ "x": new })))
}

#[test]
fn null_absent_and_empty_properties_all_differ() {
    let with = |properties: Option<Value>| {
        let mut edge = json!({"id": "e", "type": "supplies", "source": "a", "target": "b"});
        edge.as_object_mut().unwrap().extend(properties.map(|it| ("properties".to_owned(), it)));
        file(json!({ "edges": [edge] }))
    };
    let [absent, null, empty, open] =
        [None, Some(json!(null)), Some(json!({})), Some(json!({"valid_to": null}))].map(with);
    assert_eq!(changes(&absent, &null)[1..], ["+ properties: null"]);
    assert_eq!(changes(&null, &empty)[1..], ["~ properties: null -> {}"]);
    assert_eq!(changes(&empty, &absent)[1..], ["- properties: {}"]);
    assert_eq!(changes(&empty, &open)[1..], ["+ properties.valid_to: null"]);
}

#[test]
fn numbers_differ_as_they_hash() {
    assert!(value_changes(json!([51, 0]), json!([51.0, -0.0])).is_empty());
    assert_eq!(value_changes(json!(51), json!("51")), [r#"~ x: 51 -> "51""#]);
    assert_eq!(
        value_changes(json!(9007199254740993_u64), json!(9007199254740992.0)),
        ["~ x: 9007199254740993 -> 9007199254740992"]
    );
}

#[test]
fn text_that_looks_alike_is_told_apart() {
    assert_eq!(value_changes(json!("é"), json!("e\u{301}\u{200b}")), [r#"~ x: "é" -> "e\u{301}\u{200b}""#]);
}

#[test]
fn the_version_key_is_content() {
    let (old, mut new) = (goods(""), goods(""));
    new.header.version_key = omtsf::model::VersionKey::Omts;
    assert_eq!(changes(&old, &new), [r#"- omtsf_version: "0.1.0""#, r#"+ omts_version: "0.1.0""#]);
}

#[test]
fn only_the_top_level_seal_is_not_content() {
    let (bare, sealed) = (file(json!({})), file(json!({"file_integrity": {"signer": "me"}})));
    let diff = Diff::between(&bare, &sealed).unwrap();
    assert!(diff.is_empty() && diff.seal_differs);
    assert_eq!(diff.to_string(), "same content; only the seal (file_integrity) differs");
    assert_eq!(value_changes(json!({}), json!({"file_integrity": 1})), ["+ x.file_integrity: 1"]);
}

#[test]
fn only_what_left_its_place_has_moved() {
    assert_eq!(changes(&goods("a b c d"), &goods("b c d a")), ["> a moved from nodes[0] to nodes[3]"]);
    assert_eq!(changes(&goods("a b c d"), &goods("x b c y d")), ["- a (good)", "+ x (good)", "+ y (good)"]);
    assert_eq!(
        changes(&goods("a b c"), &goods("c:C a b")),
        ["~ c (good, C)", r#"+ name: "C""#, "> c moved from nodes[2] to nodes[0]"]
    );
}

#[test]
fn elements_that_share_an_id_are_all_compared() {
    assert_eq!(changes(&goods("a:1 a:2"), &goods("a:1 a:3")), ["~ a (good, 3)", r#"~ name: "2" -> "3""#]);
    assert_eq!(changes(&goods("a:1 a:2"), &goods("a:2 a:1")), ["> a moved from nodes[1] to nodes[0]"]);
    assert_eq!(changes(&goods("a:1 a:1"), &goods("a:1")), ["- a (good, 1)"]);
    assert_eq!(changes(&goods("x a:1 a:2 y"), &goods("a:2")), ["- x (good)", "- a (good, 1)", "- y (good)"]);
}

#[test]
fn array_items_are_recognized_after_an_edit() {
    let id = |scheme, value| json!({"scheme": scheme, "value": value});
    assert_eq!(
        value_changes(json!([id("lei", "1"), id("vat", "2")]), json!([id("gln", "0"), id("lei", "1"), id("vat", "3")])),
        [r#"+ x[0]: {"scheme": "gln", "value": "0"}"#, r#"~ x[2].value: "2" -> "3""#]
    );
    assert_eq!(value_changes(json!(["a", "b", "c"]), json!(["c", "a", "b"])), ["> x[0]: moved from [2]"]);
    assert_eq!(value_changes(json!([[4, 52]]), json!([[52, 4]])), ["~ x[0][0]: 4 -> 52", "~ x[0][1]: 52 -> 4"]);
}

#[test]
fn the_same_field_held_in_another_way_is_no_change() {
    let typed = file(json!({"nodes": [{"id": "a", "type": "good", "data_quality": {"source": "erp"}}]}));
    let mut unknown = goods("a");
    unknown.nodes[0].extra.insert_as("data_quality", &json!({"source": "erp"})).unwrap();
    assert_ne!(typed, unknown);
    assert!(changes(&typed, &unknown).is_empty());
}

#[test]
fn an_element_that_cannot_be_written_is_an_error() {
    let (old, mut new) = (goods("a b"), goods("a b"));
    new.nodes[1].extra.insert("id", 7);
    assert!(Diff::between(&old, &new).unwrap_err().path().to_string().starts_with("nodes[1]"));
}

#[test]
fn a_huge_key_is_not_repeated_for_every_change_below_it() {
    let key = "k".repeat(5_000);
    let (old, new) = (file(json!({&key: [1, 2, 3]})), file(json!({&key: [4, 5, 6]})));
    let diff = Diff::between(&old, &new).unwrap();
    assert_eq!(diff.header.len(), 1);
    assert_eq!(diff.header[0].change, Change::Replaced { old: vec![1, 2, 3].into(), new: vec![4, 5, 6].into() });
}

#[test]
fn long_lists_are_compared_whatever_their_ids() {
    const COUNT: usize = 50_000;
    for prefix in ["", "same:"] {
        let old = goods(&(0..COUNT).map(|at| format!("{prefix}{at} ")).collect::<String>());
        let mut new = old.clone();
        new.nodes.reverse();
        let diff = Diff::between(&old, &new).unwrap();
        assert_eq!((diff.nodes.moved.len(), diff.nodes.changed.len()), (COUNT - 1, 0));
        assert!(diff.to_string().contains("  > and 49989 more\n"));
    }
}

#[test]
fn what_kept_its_position_has_not_moved() {
    assert_eq!(
        changes(&goods("x y z"), &goods("z y x")),
        ["> z moved from nodes[2] to nodes[0]", "> x moved from nodes[0] to nodes[2]"]
    );
    let moved = changes(&goods("a b m c d"), &goods("c d m a b"));
    assert!(moved.len() == 4 && !moved.iter().any(|line| line.starts_with("> m")), "{moved:?}");
    assert_eq!(
        value_changes(json!(["x", "y", "z"]), json!(["z", "y", "x"])),
        ["> x[0]: moved from [2]", "> x[2]: moved from [0]"]
    );
}

#[test]
fn marks_are_spelled_out_only_in_texts_that_look_alike() {
    for (old, new) in [("น้ำตาล", "น้ำมัน"), ("चीनी मिल", "चाय बाग़ान"), ("می\u{200c}رود", "Cafe\u{301} d'Or")]
    {
        assert_eq!(value_changes(json!(old), json!(new)), [format!(r#"~ x: "{old}" -> "{new}""#)]);
        assert_eq!(
            value_changes(json!(null), json!({old: [new]})),
            [format!(r#"~ x: null -> {{"{old}": ["{new}"]}}"#)]
        );
    }
    assert_eq!(value_changes(json!("\u{c5}"), json!("\u{212b}")), [r#"~ x: "Å" -> "\u{212b}""#]);
    assert_eq!(value_changes(json!("ab"), json!("a\u{200d}b")), [r#"~ x: "ab" -> "a\u{200d}b""#]);
    assert_eq!(
        value_changes(json!([{"key": "é"}]), json!([{"key": "e\u{301}"}])),
        [r#"- x[0]: {"key": "é"}"#, r#"+ x[0]: {"key": "e\u{301}"}"#]
    );
    let thai = goods("").with_node(Node::new("ไร่ อ้อย", Good::new()));
    assert_eq!(changes(&goods(""), &thai), [r#"+ "ไร่ อ้อย" (good)"#]);
}

#[test]
fn files_of_any_shape_are_compared() {
    let changes = |old: Value, new: Value| {
        let [old, new] = [old, new].map(|file| {
            Document::read(file.to_string().as_bytes(), &ReadOptions::new()).unwrap().into_object().unwrap()
        });
        let report = UntypedDiff::between(&old, &new).unwrap().to_string();
        report.lines().filter(|line| line.starts_with(' ')).map(|line| line.trim().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(changes(json!({}), json!({"nodes": []})), ["+ nodes: []"]);
    assert_eq!(changes(json!({"edges": [1]}), json!({"edges": null})), ["~ edges: [1] -> null"]);
    assert_eq!(changes(json!({"edges": [1]}), json!({"edges": [2]})), ["~ edges[0] (untyped)", "~ 1 -> 2"]);
    assert_eq!(
        changes(json!({"nodes": [{"id": 1}, {"id": 2, "name": "A"}]}), json!({"nodes": [{"id": 2, "name": "B"}]})),
        ["- nodes[0] (untyped)", "~ nodes[0] (untyped, B)", r#"~ name: "A" -> "B""#]
    );
    for unhashable in ["[]", r#"{"snapshot_date": 1, "a": 1, "a": 2}"#, r#"{"nodes": [1], "edges": ["#] {
        assert!(Document::read(unhashable.as_bytes(), &ReadOptions::new()).is_err(), "{unhashable}");
    }
}

#[test]
fn a_change_is_read_back_from_its_report() {
    let old = file(json!({"x": {"a": null, "b": u64::MAX, "c": ["p", "q"]}}));
    let new = file(json!({"x": {"b": [0.1], "c": ["q", "p"], "d": {"e": -1}}}));
    let diff = Diff::between(&old, &new).unwrap();
    let (report, changes) = (omtsf::json::to_vec(&diff.header).unwrap(), diff.header.into_iter().map(|it| it.change));
    let changes: Vec<_> = changes.collect();
    assert_eq!(changes.len(), 4);
    assert_eq!(omtsf::json::from_slice::<Vec<Change>>(&report).unwrap(), changes);
    assert_eq!(serde_json::from_slice::<Vec<Change>>(&report).unwrap(), changes);
}
