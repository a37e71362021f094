//! `query`, `subgraph` and `path`.

use serde_json::{Value, json};

use crate::{assert_snapshot, pipe, sample, sample_with};

fn ids(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|element| element["id"].as_str().unwrap()).collect()
}

#[test]
fn the_reports_of_query() {
    let line = "query - --jurisdiction CH,ci --node-type organization --edge-type operates";
    assert_snapshot("query_text", pipe(line, sample()).succeeded().text());
    assert_eq!(pipe(&format!("{line} --count"), sample()).text(), "nodes: 3\nedges: 2\n");
    assert_eq!(pipe(&format!("{line} --count -f json"), sample()).json(), json!({"nodes": 3, "edges": 2}));

    let whole: Value = serde_json::from_str(&sample()).unwrap();
    let found = pipe("query - --name NEGOCE --name soubre -f json", sample()).json();
    assert_eq!(found, json!({"nodes": [whole["nodes"][4], whole["nodes"][5]], "edges": []}));
    assert_eq!(ids(&pipe("query - --identifier duns:000000101 -f json", sample()).json()["nodes"]), ["grinder"]);
}

#[test]
fn a_label_is_split_at_its_first_equals_sign() {
    let mut file: Value = serde_json::from_str(&sample()).unwrap();
    file["nodes"][1]["labels"] = json!([{"key": "sum", "value": "a=b,c"}]);
    let codes =
        ["sum", "sum=a=b,c", "sum=a", "sum="].map(|it| pipe(&format!("query - --label {it}"), file.to_string()).code);
    assert_eq!(codes, [0, 0, 1, 1]);
}

#[test]
fn query_tells_no_match_from_trouble() {
    let ran = pipe("query - --node-type organisation -f json", sample());
    assert_eq!((ran.code, ran.json()), (1, json!({"nodes": [], "edges": []})));
    assert!(ran.stderr.contains("not a core node type"));
    pipe("query -", sample()).assert_refused(&["selector"]);
    pipe("query - --name a", sample_with("2027-09-30", "soon")).assert_refused(&["edges[1]"]);
}

#[test]
fn subgraph_keeps_what_its_flags_say() {
    let part = |flags: &str| pipe(&format!("subgraph - {flags}"), sample());
    for (flags, nodes) in [
        ("duns:000000101 owner", "owner grinder"),
        ("grinder --expand 1", "maker grinder trader mill"),
        ("owner --edge-type distributes --name zaandam", "owner trader mill carrier"),
        ("liquor --expand all --direction upstream", "plot-14 mill beans liquor"),
        ("maker --expand all --direction upstream --as-of 2024-01-01", "maker grinder"),
    ] {
        let ran = part(flags);
        assert_eq!(ran.code, 0, "{flags}");
        assert_eq!(ids(&ran.json()["nodes"]).join(" "), nodes);
        ["validate -", "verify -"].iter().for_each(|check| drop(pipe(check, &ran.stdout).succeeded()));
    }
    let ran = part("mill --to cbor --compress --version-key omts");
    assert!(ran.stderr.contains("operator is removed") && ran.stderr.contains("reporting_entity is removed"));
    pipe("verify -", &ran.stdout).succeeded();
    assert_eq!(pipe("convert -", &ran.stdout).json()["omts_version"], "0.1.0");
}

#[test]
fn subgraph_says_what_it_cannot_vouch_for() {
    let ran = pipe("subgraph - --name nobody", sample());
    assert_eq!((ran.code, ran.text()), (1, ""));
    pipe("subgraph -", sample()).assert_refused(&["NODE"]);
    pipe("subgraph - nobody", sample()).assert_refused(&["nobody"]);
    pipe("subgraph - mill --expand far", sample()).assert_refused(&["all"]);
    pipe("subgraph - mill", sample_with("Zaandam", "Wormer")).assert_refused(&["mismatch"]);

    let mut file: Value = serde_json::from_str(&sample()).unwrap();
    file["file_integrity"]["signature"] = "c2ln".into();
    let ran = pipe("subgraph - maker", file.to_string());
    assert!(ran.code == 0 && ran.stderr.contains("the signature is dropped") && !ran.text().contains("c2ln"));

    let invalid = pipe("seal -", sample_with("000000101", "101")).stdout;
    let ran = pipe("subgraph - grinder", invalid);
    assert!(ran.code == 0 && ran.stderr.contains("L1-EID-06"));
}

#[test]
fn the_reports_of_path() {
    assert_snapshot("path_text", pipe("path - cooperative beans", sample()).succeeded().text());
    assert_snapshot("path_json", pipe("path - cooperative beans --max-paths 1 -f json", sample()).text());
}

#[test]
fn path_goes_where_its_flags_say() {
    for (flags, lengths) in [
        ("maker cooperative", json!([])),
        ("maker cooperative --direction upstream", json!([3])),
        ("maker cooperative --direction upstream --as-of 2024-01-01", json!([])),
        ("duns:000000101 cooperative --direction both", json!([2, 5])),
        ("grinder cooperative --direction both --edge-type supplies", json!([2])),
        ("grinder cooperative --direction both --max-depth 2", json!([2])),
        ("grinder cooperative --direction both --depth 1", json!([])),
        ("grinder grinder --max-depth 5000", json!([0])),
    ] {
        let ran = pipe(&format!("path - {flags} -f json"), sample());
        let found: Value = ran.json()["paths"].as_array().unwrap().iter().map(|path| path["length"].clone()).collect();
        assert_eq!((ran.code, found), (i32::from(lengths == json!([])), lengths), "{flags}");
    }
    pipe("path - maker nobody", sample()).assert_refused(&["nobody"]);
    pipe("path - maker grinder --max-nesting 2", sample()).assert_refused(&["--max-nesting"]);
}
