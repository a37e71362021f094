//! The fields that each type of grain requires.

use std::fmt::Display;

use super::GrainType;
use super::code::Code;
use super::departures::Departures;
use super::fields::{KnownField, known};
use super::found_fields::FoundFields;
use super::kind::{KeyScope, Kind};
use super::token::Token;
use crate::error::{Error, Result};

impl KeyScope {
    /// The fields that every map of this scope has.
    #[inline]
    pub(super) fn required(self) -> &'static [KnownField] {
        match self {
            Self::Top | Self::Relation => &[],
            Self::ContentRef => known!("uri", "modality"),
            Self::EmbeddingRef => known!("vector_id", "model", "dimensions"),
        }
    }
}

/// Checks the entry of `content_refs`, `embedding_refs` or `related_to` that has just ended.
#[inline]
pub(super) fn check_entry(fields: FoundFields<'_>, scope: KeyScope, departures: &mut Departures) -> Result<()> {
    Schema { fields, grain_type: None, departures }.require(scope.required())
}

pub(super) fn check_grain(fields: FoundFields<'_>, grain_type: GrainType, departures: &mut Departures) -> Result<()> {
    let mut schema = Schema { fields, grain_type: Some(grain_type), departures };
    schema.require(&[known!("created_at")])?;
    match grain_type {
        GrainType::Belief => schema.require(known!("subject", "relation", "object", "confidence")),
        GrainType::Event => schema.event(),
        GrainType::State => schema.require(&[known!("context")]),
        GrainType::Workflow => schema.workflow(),
        GrainType::Action => schema.action(),
        GrainType::Observation => schema.require(known!("observer_id", "observer_type")),
        GrainType::Goal => schema.goal(),
        GrainType::Reasoning => Ok(()),
        GrainType::Consensus => {
            schema.require(known!("participating_observers", "threshold", "agreement_count", "dissent_count"))
        }
        GrainType::Consent => schema.consent(),
        GrainType::Skill => schema.require(known!("name", "description")),
        GrainType::Recommendation => schema.recommendation(),
        GrainType::Trigger => schema.trigger(),
    }
}

struct Schema<'a> {
    fields: FoundFields<'a>,
    /// `None` for an entry of a nested array.
    grain_type: Option<GrainType>,
    departures: &'a mut Departures,
}

impl Schema<'_> {
    fn event(&mut self) -> Result<()> {
        let has_triple = known!("subject", "relation", "object").iter().all(|&field| self.fields.has(field));
        if has_triple || self.fields.has(known!("content_blocks")) {
            return Ok(());
        }
        self.require(&[known!("content")])
    }

    fn workflow(&mut self) -> Result<()> {
        self.require(known!("steps", "trigger"))?;
        if self.fields.get(known!("steps")) == Some(Token::Array(0)) {
            return self.refuse(known!("steps"), "a workflow needs at least one step");
        }
        Ok(())
    }

    fn action(&mut self) -> Result<()> {
        let required = match self.fields.get(known!("action_phase")) {
            None => known!("tool_name", "input", "content", "is_error"),
            Some(Token::Text(b"definition")) => known!("tool_name", "tool_description", "input_schema"),
            Some(Token::Text(b"call")) => known!("tool_name", "input"),
            Some(Token::Text(b"result")) => known!("tool_call_id", "content", "is_error", "derived_from"),
            Some(other) => {
                let message = format_args!("expected definition, call or result, found {other}");
                return self.refuse(known!("action_phase"), message);
            }
        };
        let runs_code = self.fields.text(known!("execution_mode")) == Some(b"code_exec");
        let is_waived = |field: &KnownField| runs_code && known!("tool_name", "input", "content").contains(field);
        required.iter().filter(|field| !is_waived(field)).try_for_each(|&field| {
            self.require_as(field, if field == known!("content") { Kind::Any } else { field.kind() })
        })
    }

    fn goal(&mut self) -> Result<()> {
        self.require(known!("description", "goal_state"))?;
        match self.fields.get(known!("goal_state")) {
            None | Some(Token::Text(b"active" | b"satisfied" | b"failed" | b"suspended")) => Ok(()),
            Some(other) => {
                let message = format_args!("expected active, satisfied, failed or suspended, found {other}");
                self.refuse(known!("goal_state"), message)
            }
        }
    }

    fn consent(&mut self) -> Result<()> {
        self.require(known!("subject_did", "grantee_did", "scope", "is_withdrawal"))?;
        if self.fields.get(known!("is_withdrawal")) == Some(Token::Bool(true)) {
            return self.require(&[known!("prior_consent")]);
        }
        Ok(())
    }

    fn recommendation(&mut self) -> Result<()> {
        self.require(known!("target_ref", "analyzer", "summary", "dedup_key"))?;
        let proposals = known!("proposal_cal", "proposal_edit", "proposal_data");
        if proposals.iter().filter(|&&field| self.fields.has(field)).count() == 1 {
            return Ok(());
        }
        self.departures.add(
            Code::SCHEMA.error("a recommendation needs exactly one of proposal_cal, proposal_edit and proposal_data"),
        )
    }

    fn trigger(&mut self) -> Result<()> {
        self.require(known!("kind", "workflow"))?;
        match self.fields.text(known!("kind")) {
            Some(b"interval" | b"polling") => self.require(&[known!("interval_secs")]),
            Some(b"schedule") => self.require(&[known!("cron")]),
            Some(b"once") => self.require(&[known!("at_ms")]),
            Some(b"memory") => self.require(&[known!("predicate")]),
            Some(b"composite") => match self.fields.get(known!("members")) {
                Some(Token::Map(2..) | Token::Array(2..)) => self.require(&[known!("predicate")]),
                _ => self.refuse(known!("members"), "a composite trigger needs at least two members"),
            },
            _ => Ok(()),
        }
    }

    fn require(&mut self, fields: &[KnownField]) -> Result<()> {
        fields.iter().try_for_each(|&field| self.require_as(field, field.kind()))
    }

    #[inline]
    fn require_as(&mut self, field: KnownField, kind: Kind) -> Result<()> {
        let checked = match self.fields.get(field) {
            None => return self.departures.add(self.missing(field)),
            Some(Token::Text(b"")) if matches!(kind, Kind::Text | Kind::TextOrMap) => {
                Err(Code::EMPTY.error("the field is required, and must not be empty"))
            }
            // A lenient reader has listed this fault where it met the value.
            Some(_) if self.departures.is_lenient && kind.is_strict() && kind != Kind::Count => Ok(()),
            Some(token) => kind.check_shape(token),
        };
        checked.or_else(|error| self.departures.add(self.fields.locate(error, field)))
    }

    #[cold]
    fn missing(&self, field: KnownField) -> Error {
        let name = field.long();
        match self.grain_type {
            Some(grain_type) => Code::SCHEMA.error(format_args!("missing field {name:?} in this {grain_type} grain")),
            None => Code::SCHEMA.error(format_args!("missing field {name:?}")),
        }
    }

    #[cold]
    fn refuse(&mut self, field: KnownField, message: impl Display) -> Result<()> {
        self.departures.add(self.fields.locate(Code::SCHEMA.error(message), field))
    }
}
