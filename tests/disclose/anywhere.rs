//! A secret is planted in a random spelling at a random place of a random file. It goes or is warned of, every time.

use fastrand::Rng;
use serde::Deserialize;

use super::*;

/// Each secret, with a part that no spelling changes but for its case.
const SECRETS: [(&str, &str); 4] =
    [("Zwölfuhr Qxvarn", "qxv"), ("Weißkirch Jqzumi", "jqz"), ("Jqzumi Weißkirch", "jqz"), ("40 551 7382", "738")];

fn secret_nodes() -> [Value; 2] {
    let firm = json!({"name": "Zwölfuhr Qxvarn GmbH", "identifiers": [{"scheme": "duns", "value": "405517382"}]});
    [with(org("the-firm"), firm), node("the-person", "person", json!({"name": "Jqzumi Weißkirch"}))]
}

fn respell(secret: &str, rng: &mut Rng) -> String {
    let mut text = secret.to_owned();
    let changes: [&[(&str, &str)]; 4] = [
        &[("ö", "o"), ("ö", "oe"), ("ö", "o\u{308}"), ("ö", "&ouml;"), ("ö", "%C3%B6")],
        &[("ß", "ss"), ("ß", "ẞ"), ("ß", "&#223;")],
        &[("r", "r\u{ad}"), ("i", "\u{200b}i"), ("u", "ｕ"), ("5", "５"), ("1", "\u{2060}1")],
        &[(" ", ""), (" ", "-"), (" ", "_"), (" ", "."), (" ", "%20"), (" ", "\u{a0}"), (" ", " / ")],
    ];
    for choices in changes {
        if let Some((from, to)) = rng.choice(choices).filter(|_| rng.bool()) {
            text = text.replace(from, to);
        }
    }
    let text = [text.to_uppercase(), text.to_lowercase(), text][rng.usize(..3)].clone();
    let (before, after) = rng.choice([("", ""), ("via ", ""), ("(", ") and others"), ("com.example.", "")]).unwrap();
    format!("{before}{text}{after}")
}

fn pointers(value: &Value, pointer: String, all: &mut Vec<String>) {
    match value {
        Value::Array(items) => {
            items.iter().enumerate().for_each(|(at, it)| pointers(it, format!("{pointer}/{at}"), all))
        }
        Value::Object(fields) => {
            for (key, field) in fields {
                pointers(field, format!("{pointer}/{}", key.replace('~', "~0").replace('/', "~1")), all);
            }
        }
        _ => {}
    }
    all.push(pointer);
}

/// Puts the secret in place of a text or number, or into an object as a key or a value.
fn plant(file: &mut Value, pointer: &str, spelled: &str, rng: &mut Rng) {
    match file.pointer_mut(pointer).unwrap() {
        Value::Object(fields) if rng.bool() => _ = fields.insert(spelled.into(), json!(true)),
        Value::Object(fields) => _ = fields.insert("x".into(), json!([{"y": spelled}])),
        Value::Array(items) => items.push(json!(spelled)),
        number @ Value::Number(_) if spelled.contains("738") => *number = json!(405_517_382),
        other => *other = json!(spelled),
    }
}

/// The sample, which has most fields of the model, or a generated file.
fn host(seed: u64) -> Value {
    let mut file = match seed % 2 {
        0 => serde_json::from_slice(&std::fs::read("examples/cocoa.omts").unwrap()).unwrap(),
        _ => serde_json::to_value(OmtsFile::deserialize(&generate::file(seed)).unwrap()).unwrap(),
    };
    file.as_object_mut().unwrap().remove("file_integrity");
    // What would make the whole file a refusal is left out.
    let alone = |file: &Value, nodes: Value, edges: Value| with(file.clone(), json!({"nodes": nodes, "edges": edges}));
    let passes = |file: &Value| redact(&typed(file), &public()).is_ok();
    if !passes(&file) {
        let (nodes, edges) = (file["nodes"].take(), file["edges"].take());
        file = alone(&file, json!([]), json!([]));
        for (key, elements) in [("nodes", nodes), ("edges", edges)] {
            for element in elements.as_array().unwrap() {
                let mut longer = file.clone();
                longer[key].as_array_mut().unwrap().push(element.clone());
                file = if passes(&longer) { longer } else { file };
            }
        }
    }
    file
}

#[test]
fn a_planted_secret_goes_or_is_warned_of() {
    let (mut gone, mut kept) = (0, 0);
    for seed in 0..40 {
        let (host, rng, mut places) = (host(seed), &mut Rng::with_seed(seed), Vec::new());
        pointers(&host, String::new(), &mut places);
        for _ in 0..30 {
            let (secret, trace) = rng.choice(SECRETS).unwrap();
            let (spelled, pointer) = (respell(secret, rng), rng.choice(&places).unwrap());
            let mut input = host.clone();
            plant(&mut input, pointer, &spelled, rng);
            input["nodes"].as_array_mut().into_iter().for_each(|nodes| nodes.extend(secret_nodes()));
            // A text in place of a date makes a file unreadable, and one in place of an LEI has it refused.
            let Ok(file) = omtsf::from_slice(input.to_string().as_bytes()) else { continue };
            let options = if rng.bool() { public() } else { public().drop_unknown() };
            let Ok(redacted) = redact(&file, &options.hide("the-firm")) else { continue };

            let output = serde_json::to_string(&redacted.file).unwrap();
            let is_there = (trace != "738" && output.to_lowercase().contains(trace))
                || output.contains(&spelled)
                || output.contains("405517382");
            let is_warned = !warned(&redacted.report, WarningKind::RepeatKept).is_empty();
            assert!(is_warned || !is_there, "seed {seed}: {spelled:?} at {pointer}");
            *(if is_there { &mut kept } else { &mut gone }) += 1;
        }
    }
    assert!(gone > 300 && kept > 50, "{gone} went and {kept} stayed");
}
