//! Who may see a node, an identifier or an edge property.
//!
//! A name in another letter case is an unknown one to the model. Here it counts wherever that removes more.

use super::{Audience, refused};
use crate::error::Result;
use crate::model::{Edge, EdgeKind, Identifier, Node, NodeType, Sensitivity};
use crate::value::{Extra, Object, Value};

pub(super) const OVERRIDES: &str = "_property_sensitivity";

pub(super) fn is_person(node: &Node) -> bool {
    node.kind.type_name().eq_ignore_ascii_case(NodeType::Person.as_str())
}

/// `owner` is `None` for the identifier of an edge.
pub(super) fn of_identifier(identifier: &Identifier, owner: Option<&Node>) -> Sensitivity {
    if identifier.extra.keys().any(|key| key.eq_ignore_ascii_case("sensitivity")) {
        return Sensitivity::Confidential;
    }
    identifier.effective_sensitivity(owner.filter(|node| is_person(node)).map(|_| &NodeType::Person))
}

/// Which properties of one edge an audience may see.
pub(super) struct PropertyRules<'a> {
    edge: &'a Edge,
    audience: Audience,
    /// The overrides that the model keeps as unknown fields: on an extension edge, and beside `properties`.
    untyped: [Option<&'a Object>; 2],
}

impl<'a> PropertyRules<'a> {
    pub(super) fn new(edge: &'a Edge, audience: Audience) -> Result<Self> {
        let inside = untyped_overrides(edge.kind.extra()).map_err(|error| error.in_key("properties"))?;
        Ok(Self { edge, audience, untyped: [inside, untyped_overrides(&edge.extra)?] })
    }

    pub(super) fn allow(&self, property: &str) -> bool {
        let typed = self.edge.kind.property_sensitivity().get().and_then(|overrides| overrides.get(property));
        let untyped = self.untyped.iter().filter_map(|overrides| (*overrides)?.get(property));
        let untyped = untyped
            .filter(|word| !word.is_null())
            .map(|word| word.as_str().map_or(Sensitivity::Confidential, Sensitivity::from));
        let mut stated = typed.into_iter().chain(untyped).peekable();
        match stated.peek() {
            Some(_) => stated.all(|sensitivity| self.audience.may_see(&sensitivity)),
            None => self.audience.may_see(&self.default_of(property)),
        }
    }

    fn default_of(&self, property: &str) -> Sensitivity {
        let is = |name: &str| property.eq_ignore_ascii_case(name);
        if is("percentage") && matches!(self.edge.kind, EdgeKind::BeneficialOwnership(_)) {
            Sensitivity::Confidential
        } else if ["contract_ref", "annual_value", "value_currency", "volume"].into_iter().any(is) {
            Sensitivity::Restricted
        } else {
            Sensitivity::Public
        }
    }
}

fn untyped_overrides(fields: &Extra) -> Result<Option<&Object>> {
    match fields.get(OVERRIDES) {
        None | Some(Value::Null) => Ok(None),
        Some(Value::Object(overrides)) => Ok(Some(overrides)),
        Some(_) => Err(refused(
            r#"cannot tell which properties are sensitive: expected an object such as {"volume": "confidential"}"#,
        )
        .in_key(OVERRIDES)),
    }
}
