//! Required fields, and the values that fields may hold.

use omtsf::formats::grain;
use serde_json::json;

use crate::{code, grain_with, read, stored, write};

#[test]
fn each_type_needs_exactly_its_fields() {
    let cases = json!([
        [1, "belief", {"subject": "s", "relation": "r", "object": {}, "confidence": 0.5}],
        [2, "event", {"content": "c"}],
        [2, "event", {"content_blocks": []}],
        [2, "episode", {"subject": "s", "relation": "r", "object": "o"}],
        [3, "checkpoint", {"context": {}}],
        [4, "workflow", {"steps": ["a"], "trigger": "t"}],
        [5, "tool_call", {"tool_name": "t", "input": {}, "content": "", "is_error": false}],
        [5, "action", {"action_phase": "definition", "tool_name": "t", "tool_description": "d", "input_schema": {}}],
        [5, "action", {"action_phase": "call", "tool_name": "t", "input": {}}],
        [5, "action", {"action_phase": "result", "tool_call_id": "c", "content": 1, "is_error": true, "derived_from": []}],
        [5, "action", {"execution_mode": "code_exec", "is_error": false}],
        [6, "observation", {"observer_id": "i", "observer_type": "t"}],
        [7, "goal", {"description": "d", "goal_state": "failed"}],
        [8, "reasoning", {}],
        [9, "consensus", {"participating_observers": [], "threshold": 1, "agreement_count": 0, "dissent_count": 0}],
        [10, "consent", {"subject_did": "a", "grantee_did": "b", "scope": [], "is_withdrawal": false}],
        [10, "consent", {"subject_did": "a", "grantee_did": "b", "scope": [], "is_withdrawal": true, "prior_consent": "p"}],
        [11, "skill", {"name": "n", "description": "d"}],
        [11, "skill", {"skname": "n", "description": "d"}],
        [12, "recommendation", {"target_ref": "t", "analyzer": {}, "summary": {}, "dedup_key": "k", "proposal_cal": "c"}],
        [13, "trigger", {"kind": "polling", "workflow": "w", "interval_secs": 5}],
        [13, "trigger", {"kind": "schedule", "workflow": "w", "cron": "@daily"}],
        [13, "trigger", {"kind": "once", "workflow": "w", "at_ms": 5}],
        [13, "trigger", {"kind": "memory", "workflow": "w", "predicate": {}}],
        [13, "trigger", {"kind": "composite", "workflow": "w", "predicate": {}, "members": {"a": 1, "b": 2}}],
    ]);
    for case in cases.as_array().unwrap() {
        let mut complete = grain_with(case[2].clone());
        complete["type"] = case[1].clone();
        let blob = grain::to_vec(&complete).unwrap();
        assert_eq!((json!(blob[2]), read(&blob).unwrap()), (case[0].clone(), complete.clone()));

        for name in complete.as_object().unwrap().keys() {
            let mut lacking = complete.clone();
            lacking[name] = json!(null);
            let expected = if name == "type" { "ERR_NO_TYPE" } else { "ERR_SCHEMA" };
            assert_eq!(code(grain::to_vec(&lacking)), expected, "{lacking}");
        }
    }
}

#[test]
fn a_fault_has_its_code_and_path() {
    let cases = json!([
        ["ERR_UNKNOWN_TYPE", "type", {"type": "Belief"}],
        ["ERR_SCHEMA", "type", {"type": 1}],
        ["ERR_SCHEMA", "namespace", {"namespace": 1}],
        ["ERR_EMPTY", "content", {"type": "event", "content": ""}],
        ["ERR_SCHEMA", "content", {"type": "event", "content": 5}],
        ["ERR_EMPTY", "object", {"type": "fact", "subject": "s", "relation": "r", "object": "", "confidence": 1}],
        ["ERR_SCHEMA", "steps", {"type": "workflow", "steps": [], "trigger": "t"}],
        ["ERR_SCHEMA", "goal_state", {"type": "goal", "description": "d", "goal_state": "done"}],
        ["ERR_SCHEMA", "action_phase", {"type": "action", "action_phase": "retry"}],
        ["ERR_RANGE", "confidence", {"confidence": 1.01}],
        ["ERR_RANGE", "importance", {"importance": -1}],
        ["ERR_RANGE", "progress", {"progress": 2}],
        ["ERR_RANGE", "proficiency", {"proficiency": 2}],
        ["ERR_RANGE", "success_count", {"success_count": -1}],
        ["ERR_RANGE", "compression_ratio", {"compression_ratio": u64::MAX}],
        ["ERR_SCHEMA", "confidence", {"confidence": "high"}],
        ["ERR_SCHEMA", "structural_tags", {"structural_tags": "phi:x"}],
        ["ERR_SCHEMA", "structural_tags[1]", {"structural_tags": ["a", ["phi:x"]]}],
        ["ERR_SCHEMA", "related_to", {"related_to": {}}],
        ["ERR_SCHEMA", "related_to[0]", {"related_to": [null]}],
        ["ERR_SCHEMA", "related_to[0].weight", {"related_to": [{"weight": true}]}],
        ["ERR_SCHEMA", "content_refs[1]", {"content_refs": [{"uri": "u", "modality": "m"}, {"uri": "u"}]}],
        ["ERR_EMPTY", "embedding_refs[0].model", {"embedding_refs": [{"vector_id": "v", "model": "", "dimensions": 1}]}],
    ]);
    for case in cases.as_array().unwrap() {
        let error = write(case[2].clone()).unwrap_err();
        assert_eq!(json!([error.code(), error.path(), case[2]]), *case);
        assert_eq!(error.position(), None);
    }
}

#[test]
fn only_a_map_is_a_grain() {
    for value in [json!(null), json!(1), json!("fact"), json!([{"type": "reasoning", "created_at": 0}])] {
        assert_eq!(code(grain::to_vec(&value)), "ERR_NOT_MAP");
    }
}

#[test]
fn only_float_fields_turn_integers_into_floats() {
    let fields =
        json!({"importance": 1, "progress": 0, "compression_ratio": -3, "proficiency": 1, "priority": 2, "x": 2.0});
    let expected = json!({"t": "reasoning", "ca": 0, "im": 1.0, "prog": 0.0, "ocmp": -3.0, "proficiency": 1.0, "pri": 2, "x": 2.0});
    assert_eq!(stored(&write(fields).unwrap()), expected);
}
