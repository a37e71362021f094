//! Collects the removed values that are looked for in the whole file.
//!
//! Fields are known here by their keys. So a value counts on a node of any type, under a misspelt key, and as an
//! earlier value in `_conflicts`.

use std::ops::ControlFlow;

use serde::Deserialize;

use super::conflicts::{self, disputed_values};
use super::fates::{EdgeFate, Fates, NodeFate};
use super::search::Secrets;
use super::{Audience, RedactOptions};
use crate::error::Result;
use crate::model::spelling::meant_key;
use crate::model::withheld::{self, PropertyRules};
use crate::model::{Edge, Identifier, Node, OmtsFile, Scheme};
use crate::value::leaves::{Leaf, for_each_leaf};
use crate::value::{Number, Object, Value};

/// How many nodes, and how many edges, a thread takes at a time.
const BATCH: usize = 1024;

/// The keys of a node whose values tell which one it is.
const TELLING_KEYS: &[&str] = &["name", "identifiers", "address", "geo", "lot_id", "reference"];

/// Parts of the keys under which an address has what is wider than a site.
const AREA_KEYS: &[&str] = &[
    "city", "town", "locality", "district", "county", "region", "state", "province", "country", "postal", "postcode",
    "zip",
];

/// The values of `file` that the audience may not see.
pub(super) fn of_file(file: &OmtsFile, fates: &Fates, options: &RedactOptions) -> Result<Secrets> {
    let of_batch = |batch: usize| -> Result<Secrets> {
        let mut secrets = Secrets::default();
        for (index, node) in file.nodes.iter().enumerate().skip(batch * BATCH).take(BATCH) {
            add_of_node(&mut secrets, node, fates.of_node(&node.id), options.audience)
                .map_err(|error| error.in_index(index).in_key("nodes"))?;
        }
        for (index, edge) in file.edges.iter().enumerate().skip(batch * BATCH).take(BATCH) {
            add_of_edge(&mut secrets, edge, fates.of_edge(edge), options.audience)
                .map_err(|error| error.in_index(index).in_key("edges"))?;
        }
        Ok(secrets)
    };
    let mut all = Secrets::default();
    all.add_code(&file.header.file_salt.to_string());
    let batches = file.nodes.len().max(file.edges.len()).div_ceil(BATCH);
    let flow = options.threads.in_order(batches, of_batch, |secrets| {
        secrets.map(|secrets| all.append(secrets)).map_or_else(ControlFlow::Break, ControlFlow::Continue)
    });
    flow.break_value().map_or(Ok(all), Err)
}

fn add_of_node(secrets: &mut Secrets, node: &Node, fate: NodeFate, audience: Audience) -> Result<()> {
    let stays = matches!(fate, NodeFate::Shown | NodeFate::Stub);
    let is_secret =
        |identifier: &Identifier| !stays || !audience.may_see(withheld::of_identifier(identifier, Some(node)));
    let conflicts = conflicts::all_of(&node.conflicts, &node.extra);
    node.identifiers.items().iter().filter(|it| is_secret(it)).for_each(|it| add_identifier(secrets, it));
    for (key, value) in entries(&node.extra).chain(disputed_values(&conflicts)) {
        add_stray_identifiers(secrets, key, value, is_secret);
    }
    if fate == NodeFate::Shown {
        return Ok(());
    }
    if !stays {
        secrets.add_node_id(&node.id);
    }
    let add_name = if withheld::is_person(node) { Secrets::add_person } else { Secrets::add_name };
    let sides = conflicts.iter().flat_map(|conflict| conflict.values.items());
    sides.filter_map(|side| side.source_file.get()).for_each(|name| secrets.add_source_file(name));
    for (key, value) in entries(&Object::from_serialize(node)?).chain(disputed_values(&conflicts)) {
        match (meant_key(key, &[TELLING_KEYS]), value) {
            (Some("name"), _) => for_each_text(value, "", &mut |_, name| add_name(secrets, name)),
            (Some("address"), _) => for_each_text(value, "", &mut |key, part| {
                let is_area = AREA_KEYS.iter().any(|area| key.to_ascii_lowercase().contains(area));
                if is_area { secrets.add_area(part) } else { secrets.add_address(part) }
            }),
            (Some("geo"), _) => degrees_of(value).into_iter().for_each(|degrees| secrets.add_degrees(degrees)),
            (None, _) if withheld::is_person(node) && node.extra.contains_key(key) => {
                for_each_text(value, "", &mut |_, text| {
                    text.split_whitespace().filter(|word| is_email(word)).for_each(|email| secrets.add_email(email));
                })
            }
            (Some(_), Value::Text(code)) => secrets.add_code(code),
            _ => {}
        }
    }
    Ok(())
}

fn add_of_edge(secrets: &mut Secrets, edge: &Edge, fate: EdgeFate, audience: Audience) -> Result<()> {
    const CONTRACT: &str = "contract_ref";
    let rules = PropertyRules::new(edge);
    let hides_identifiers =
        fate != EdgeFate::Shown || (edge.identifiers.is_present() && !audience.may_see(rules.of("identifiers")));
    let is_secret =
        |identifier: &Identifier| hides_identifiers || !audience.may_see(withheld::of_identifier(identifier, None));
    edge.identifiers.items().iter().filter(|it| is_secret(it)).for_each(|it| add_identifier(secrets, it));
    // A short edge id is a serial number, which a node may have too.
    if fate != EdgeFate::Shown && edge.id.len() >= 6 && edge.id.contains(char::is_alphabetic) {
        secrets.add_code(&edge.id);
    }

    let is_secret_contract = |key: &str| fate == EdgeFate::Removed || !audience.may_see(rules.of(key));
    let conflicts = conflicts::all_of(edge.kind.conflicts(), edge.kind.extra());
    for (key, value) in entries(&edge.extra).chain(entries(edge.kind.extra())).chain(disputed_values(&conflicts)) {
        add_stray_identifiers(secrets, key, value, is_secret);
        // Under a misspelt `properties`, the contract is one level down.
        let inner = value.as_object().filter(|_| meant_key(key, &[&["properties"]]).is_some());
        for (key, value) in inner.into_iter().flat_map(entries).chain([(key, value)]) {
            if meant_key(key, &[&[CONTRACT]]).is_some() && is_secret_contract(key) {
                for_each_leaf(value, |leaf| add_code(secrets, leaf))?;
            }
        }
    }
    if !edge.kind.keys().contains(&CONTRACT) || !is_secret_contract(CONTRACT) {
        return Ok(());
    }
    let mut is_in_contract = false;
    for_each_leaf(edge, |leaf| match leaf {
        Leaf::Key(key, depth) => is_in_contract = depth == 2 && key == CONTRACT,
        _ if is_in_contract => add_code(secrets, leaf),
        _ => {}
    })
}

fn add_code(secrets: &mut Secrets, leaf: Leaf<'_>) {
    match leaf {
        Leaf::Text(text) => secrets.add_code(text),
        Leaf::Number(number) => secrets.add_code(&number.to_string()),
        Leaf::Key(..) => {}
    }
}

/// The `lat` and `lon` of a `geo`, and the first position of its GeoJSON, by which a copy of a plot is known.
fn degrees_of(geo: &Value) -> Vec<Number> {
    let inner = |value| {
        let member = ["coordinates", "geometries", "geometry"].into_iter().find_map(|key| Value::get(value, key));
        member.or_else(|| value.as_array()?.first().filter(|first| first.as_number().is_none()))
    };
    let position = std::iter::successors(Some(geo), |&value| inner(value)).last().and_then(Value::as_array);
    let named = ["lat", "lon"].into_iter().filter_map(|key| geo.get(key));
    named.chain(position.unwrap_or_default().iter().take(2)).filter_map(Value::as_number).collect()
}

fn is_email(word: &str) -> bool {
    word.split_once('@').is_some_and(|(user, host)| !user.is_empty() && host.contains('.'))
}

fn add_identifier(secrets: &mut Secrets, identifier: &Identifier) {
    match withheld::meant_word(identifier.scheme.as_str(), Scheme::WORDS).map(Scheme::from) {
        Some(Scheme::Vat) => secrets.add_vat_number(&identifier.value),
        _ => secrets.add_identifier(&identifier.value),
    }
}

fn add_stray_identifiers(secrets: &mut Secrets, key: &str, value: &Value, is_secret: impl Fn(&Identifier) -> bool) {
    stray_identifiers(key, value).filter(is_secret).for_each(|identifier| add_identifier(secrets, &identifier));
}

/// The identifiers that the model did not read, as they stand under a misspelt key or in a conflict.
pub(super) fn stray_identifiers<'a>(key: &str, value: &'a Value) -> impl Iterator<Item = Identifier> + use<'a> {
    let first_key = key.split(['.', '[']).next().unwrap_or(key);
    let items = match meant_key(first_key, &[&["identifiers"]]) {
        Some(_) => value.as_array().unwrap_or(std::slice::from_ref(value)),
        None => &[],
    };
    items.iter().filter_map(|item| Identifier::deserialize(item).ok())
}

fn entries(object: &Object) -> impl Iterator<Item = (&str, &Value)> {
    object.iter().map(|(key, value)| (key.as_str(), value))
}

/// Calls `visit` with each text in `value`, and the nearest key above it.
fn for_each_text(value: &Value, key: &str, visit: &mut impl FnMut(&str, &str)) {
    match value {
        Value::Text(text) => visit(key, text),
        Value::Array(items) => items.iter().for_each(|item| for_each_text(item, key, visit)),
        Value::Object(fields) => fields.iter().for_each(|(key, field)| for_each_text(field, key, visit)),
        _ => {}
    }
}
