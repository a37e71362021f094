//! The laws of merging, on random files.

use std::collections::BTreeMap;

use omtsf::merge::{UpdateOptions, update};
use proptest::prelude::*;

use super::random::{TAG_AUTHORITY, file, tags};
use super::*;

fn merged(files: &[&Value]) -> Value {
    run(files).0
}

/// A file without its ids, its order and its provenance. Nodes go by their tags.
fn essence(file: &Value) -> Value {
    let names: BTreeMap<_, _> =
        items(&file["nodes"]).iter().map(|it| (it["id"].as_str().unwrap(), tags(it).join("+"))).collect();
    let mut file = file.clone();
    strip(&mut file, &|id| id.as_str().and_then(|id| names.get(id)).map_or(id.clone(), |name| json!(name)));
    file
}

fn strip(value: &mut Value, rename: &impl Fn(&Value) -> Value) {
    match value {
        Value::Object(record) => {
            record.retain(|key, _| !["id", "file_salt", "merge_metadata", "source_file"].contains(&key.as_str()));
            for key in ["source", "target", "operator", "reporting_entity"] {
                record.entry(key).and_modify(|id| *id = rename(id));
            }
            if record.get("field").is_some_and(|field| field == "operator") {
                record["values"]
                    .as_array_mut()
                    .unwrap()
                    .iter_mut()
                    .for_each(|side| side["value"] = rename(&side["value"]));
            }
            // Which of two operators is kept goes by their ids.
            if record.get("_conflicts").is_some_and(|all| items(all).iter().any(|it| it["field"] == "operator")) {
                record.remove("operator");
            }
            for (key, field) in record {
                strip(field, rename);
                if let ("values", Value::Array(sides)) = (key.as_str(), field) {
                    sides.dedup();
                }
            }
        }
        Value::Array(list) => {
            list.iter_mut().for_each(|item| strip(item, rename));
            list.sort_by_cached_key(Value::to_string);
        }
        _ => {}
    }
}

#[track_caller]
fn assert_same(left: &Value, right: &Value) {
    let (left, right) = (essence(left), essence(right));
    for section in ["nodes", "edges"] {
        let only = |one: &Value, other: &Value| -> Value {
            items(&one[section]).iter().filter(|it| !items(&other[section]).contains(it)).cloned().collect()
        };
        assert_eq!(only(&left, &right).to_string(), only(&right, &left).to_string());
    }
    assert_eq!(left, right);
}

/// Checks that `result`, or the conflicts in `holder`, has each field of `record` but those with a rule of their own.
#[track_caller]
fn assert_holds(record: &Value, result: &Value, holder: &Value, prefix: &str, except: &[&str]) {
    for (key, value) in record.as_object().unwrap().iter().filter(|(key, _)| !except.contains(&key.as_str())) {
        let is_it = |conflict: &&Value| conflict["field"] == format!("{prefix}{key}");
        let mut sides = items(&holder["_conflicts"]).iter().filter(is_it).flat_map(|it| items(&it["values"]));
        let is_held = result.get(key) == Some(value) || sides.any(|side| side.get("value") == Some(value));
        assert!(is_held, "{prefix}{key}: {value} is lost in {holder}");
    }
}

#[track_caller]
fn assert_holds_lists(element: &Value, result: &Value, inner: impl Fn(&Value) -> &Value) {
    let (fields, holder) = (inner(element), inner(result));
    assert!(items(&fields["labels"]).iter().all(|label| items(&holder["labels"]).contains(label)), "{result}");
    let key = |it: &Value| {
        let authority = it["authority"].as_str().map_or(String::new(), |it| format!("{}:", it.to_lowercase()));
        format!("identifiers[{}:{authority}{}].", it["scheme"].as_str().unwrap(), it["value"].as_str().unwrap().trim())
    };
    for identifier in items(&element["identifiers"]) {
        let copy = items(&result["identifiers"]).iter().find(|it| key(it) == key(identifier)).unwrap();
        assert_holds(identifier, copy, holder, &key(identifier), &["sensitivity"]);
        assert!(identifier["sensitivity"] != "restricted" || copy["sensitivity"] == "restricted");
    }
    if !fields["_conflicts"].is_array() && !fields["_conflicts"].is_null() {
        assert_holds(&json!({"_conflicts": fields["_conflicts"]}), holder, holder, "", &[]);
    }
    for earlier in items(&fields["_conflicts"]) {
        let has_sides = |it: &Value| items(&earlier["values"]).iter().all(|side| items(&it["values"]).contains(side));
        let is_it = |it: &Value| {
            it == earlier || earlier["field"].is_string() && it["field"] == earlier["field"] && has_sides(it)
        };
        assert!(items(&holder["_conflicts"]).iter().any(is_it), "{earlier} is lost in {result}");
    }
}

fn assert_nothing_is_lost(input: &Value, result: &Value, report: &Report) {
    let find =
        |section: &str, element: &Value| items(&result[section]).iter().find(|it| tags(it).contains(&tags(element)[0]));
    let new_id = |id: &Value| {
        let node = items(&input["nodes"]).iter().find(|node| node["id"] == *id);
        node.map_or(id.clone(), |node| find("nodes", node).unwrap()["id"].clone())
    };
    let lists = ["id", "identifiers", "labels", "_conflicts", "properties", "_property_sensitivity"];
    for node in items(&input["nodes"]) {
        let (mut node, joined) = (node.clone(), find("nodes", node).unwrap());
        if let Some(operator) = node.get_mut("operator") {
            let is_dangling = operator.is_string() && items(&input["nodes"]).iter().all(|it| it["id"] != *operator);
            assert!(!is_dangling || items(&result["nodes"]).iter().all(|it| it["id"] != *operator));
            *operator = new_id(operator);
        }
        assert_holds(&node, joined, joined, "", &lists);
        assert_holds_lists(&node, joined, |node| node);
    }
    for edge in items(&input["edges"]) {
        let Some(joined) = find("edges", edge) else {
            assert!(edge["type"] == "same_as" && new_id(&edge["source"]) == new_id(&edge["target"]));
            assert!(report.removed_edges.iter().any(|it| serde_json::to_value(&it.edge).unwrap() == *edge));
            continue;
        };
        let (properties, holder) = (&edge["properties"], &joined["properties"]);
        let ends = json!({"source": new_id(&edge["source"]), "target": new_id(&edge["target"])});
        assert_holds(&with(edge.clone(), ends), joined, holder, "edge.", &lists);
        assert_holds(properties, holder, holder, "", &lists);
        if let Some(marks) = properties.get("_property_sensitivity") {
            assert_holds(marks, &holder["_property_sensitivity"], holder, "_property_sensitivity.", &[]);
        }
        assert_holds_lists(edge, joined, |edge| &edge["properties"]);
    }
    let own_rule = ["nodes", "edges", "file_salt", "snapshot_date", "disclosure_scope", "reporting_entity"];
    assert_holds(input, result, result, "", &own_rule);
}

proptest! {
    #![proptest_config(random::config())]

    #[test]
    fn the_order_of_the_inputs_changes_no_byte(seeds: [u64; 3]) {
        let [a, b, c] = [0, 1, 2].map(|at| {
            let name = ["a", "b", "c"][at];
            Source::new(name, typed(&file(seeds[at], name)))
        });
        let options = MergeOptions::new().salt([7; 32].into()).timestamp("2026-03-01T09:30:00Z".parse().unwrap());
        let written = |sources: [&Source; 3]| omtsf::json::to_vec(&merge(sources.map(Source::clone), &options).unwrap().file).unwrap();
        prop_assert!(written([&a, &b, &c]) == written([&c, &a, &b]) && written([&a, &b, &c]) == written([&b, &a, &c]));
    }

    #[test]
    fn grouping_makes_no_difference(seeds: [u64; 3]) {
        let (a, b, c) = (file(seeds[0], "a"), file(seeds[1], "b"), file(seeds[2], "c"));
        let at_once = merged(&[&a, &b, &c]);
        assert_same(&merged(&[&merged(&[&a, &b]), &c]), &at_once);
        assert_same(&merged(&[&a, &merged(&[&b, &c])]), &at_once);
    }

    #[test]
    fn an_input_counts_once(seeds: [u64; 2]) {
        let (a, b) = (file(seeds[0], "a"), file(seeds[1], "b"));
        let (alone, both) = (merged(&[&a]), merged(&[&a, &b]));
        assert_same(&merged(&[&a, &a]), &alone);
        assert_same(&merged(&[&alone]), &alone);
        assert_same(&merged(&[&both]), &both);
        assert_same(&merged(&[&alone, &a]), &alone);
        assert_same(&merged(&[&both, &a]), &both);
        assert_same(&merged(&[&b, &both, &a]), &both);
    }

    #[test]
    fn a_file_without_duplicates_stays_as_it_is(seed: u64) {
        let mut input = typed(&merged(&[&file(seed, "a")]));
        input.header.merge_metadata.take();
        let options = MergeOptions::new().salt(input.header.file_salt);
        let mut result = merge([Source::new("a", input.clone())], &options).unwrap().file;
        result.header.merge_metadata.take();
        prop_assert_eq!(result, input);
    }

    #[test]
    fn no_value_is_lost(seeds: [u64; 3], prefers_one: bool) {
        let (a, b, c) = (file(seeds[0], "a"), file(seeds[1], "b"), file(seeds[2], "c"));
        let options = if prefers_one { MergeOptions::new().prefer("b") } else { MergeOptions::new() };
        let (result, report) = run_with(&[&a, &b, &c], &options);
        [a, b, c].iter().for_each(|input| assert_nothing_is_lost(input, &result, &report));
    }

    #[test]
    fn an_update_with_the_same_file_changes_nothing(seeds: [u64; 2], is_merged: bool) {
        let (a, b) = (file(seeds[0], "a"), file(seeds[1], "b"));
        let base = typed(&if is_merged { merged(&[&a, &b]) } else { a });
        prop_assume!(base.nodes.iter().any(|node| node.kind.type_name() != "boundary_ref"));
        let options = UpdateOptions::new(TAG_AUTHORITY).salt(base.header.file_salt);
        let mut result = update(Source::new("a", base.clone()), Source::new("b", base.clone()), &options).unwrap().file;
        result.header.merge_metadata = base.header.merge_metadata.clone();
        prop_assert_eq!(result, base);
    }

    #[test]
    fn an_update_loses_no_value(seeds: [u64; 2]) {
        // With one name, the two files have the same tags, and those are the internal identifiers.
        let (base, mut new) = (file(seeds[0], "a"), file(seeds[1], "a"));
        for node in new["nodes"].as_array_mut().unwrap() {
            node.as_object_mut().unwrap().remove("operator");
        }
        prop_assume!(items(&base["nodes"]).iter().any(|node| node["type"] != "boundary_ref"));
        let [base_source, new_source] = [&base, &new].map(|file| Source::new("a", typed(file)));
        let updated = update(base_source, new_source, &UpdateOptions::new(TAG_AUTHORITY)).unwrap();
        let result = plain(&updated.file);
        let lists = ["identifiers", "labels", "_conflicts"];
        for node in items(&base["nodes"]) {
            let kept = by_id(&result["nodes"], node["id"].as_str().unwrap());
            assert_holds(node, kept, kept, "", &lists);
            if kept["identifiers"] != node["identifiers"] && node["type"] == "boundary_ref" {
                assert_holds(node, kept, kept, "", &[]);
                continue;
            }
            assert_holds_lists(node, kept, |node| node);
        }
        for node in items(&new["nodes"]).iter().filter(|node| node["type"] != "boundary_ref") {
            let is_it = |it: &&Value| tags(it) == tags(node) && it["type"] == node["type"];
            let kept = items(&result["nodes"]).iter().find(is_it).unwrap();
            assert_holds(node, kept, &Value::Null, "", &[&lists[..], &["id"]].concat());
        }
    }
}
