//! Reads what an input's `merge_metadata` says of earlier merges, and writes that of the result.

use std::collections::BTreeSet;

use foldhash::HashSet;
use indexmap::IndexSet;

use super::input::Input;
use super::{Report, Timestamp};
use crate::Record;
use crate::error::Result;
use crate::file::integrity::ContentHash;
use crate::model::{Header, MergeMetadata};
use crate::value::{Date, Extra, Field, Integer, Text, Value};

const METADATA: &str = "merge_metadata";
/// The key in `merge_metadata` of the list of [`SourceRecord`]s.
const SOURCES: &str = "sources";

/// One file that went into a merged file, directly or through an earlier merge.
#[derive(Clone, Default, Record)]
pub(super) struct SourceRecord {
    source_file: Field<Text>,
    content_hash: Field<Text>,
    snapshot_date: Field<Date>,
    /// By its id in the merged file.
    pub(super) reporting_entity: Field<Text>,
    /// Whether all its nodes that have no external identifier still have their ids.
    kept_ids: Field<bool>,
    /// What its own `merge_metadata` had, other than sources and a signature.
    merge_metadata: Field<Value>,
    extra: Extra,
}

/// What an input says of the merges that made it.
#[derive(Default)]
pub(super) struct History {
    hashes: Vec<Text>,
    pub(super) sources: Vec<SourceRecord>,
    rest: Field<Value>,
    pub(super) was_signed: bool,
    pub(super) had_several_entities: bool,
}

impl History {
    pub(super) fn take_from(header: &mut Header) -> Result<Self> {
        let Field::Present(mut metadata) = header.merge_metadata.take() else {
            return Ok(Self {
                rest: header.extra.remove(METADATA).map_or(Field::Absent, Field::Present),
                ..Self::default()
            });
        };
        let sources: Option<Vec<SourceRecord>> = metadata.extra.get_as(SOURCES).ok().flatten();
        if sources.is_some() {
            metadata.extra.remove(SOURCES);
        }
        let sources = sources.unwrap_or_default();
        let entities: BTreeSet<_> = sources.iter().filter_map(|source| source.reporting_entity.get()).collect();
        Ok(Self {
            had_several_entities: entities.len() > 1,
            hashes: metadata.source_file_hashes.take().unwrap_or_default(),
            was_signed: metadata.signature.take().is_present(),
            rest: Value::from_serialize(&metadata)?.into(),
            sources,
        })
    }

    /// The content hashes of the files that went into it.
    pub(super) fn content_hashes(&self) -> impl Iterator<Item = ContentHash> {
        self.hashes.iter().filter_map(|hash| hash.to_ascii_lowercase().parse().ok())
    }

    /// Whether it is known that a node of this source, if it has no external identifier, is found under its old id.
    pub(super) fn kept_ids_of(&self, source: ContentHash) -> bool {
        self.record_of(source).is_some_and(|record| record.kept_ids == Field::Present(true))
    }

    /// The name that this source had when it was merged.
    pub(super) fn name_of(&self, source: ContentHash) -> Option<&Text> {
        self.record_of(source)?.source_file.get()
    }

    fn record_of(&self, source: ContentHash) -> Option<&SourceRecord> {
        let hash = Field::Present(Text::from(source.to_string()));
        self.sources.iter().find(|record| record.content_hash == hash)
    }
}

/// `kept_ids` says for each input whether all its nodes that have no external identifier kept their ids.
pub(super) fn metadata(inputs: &[Input], kept_ids: &[bool], time: Timestamp, report: &Report) -> Result<MergeMetadata> {
    let own_hashes = inputs.iter().map(|input| Text::from(input.hash.to_string()));
    let earlier_hashes = inputs.iter().flat_map(|input| input.history.hashes.iter().cloned());
    let hashes: IndexSet<_> = own_hashes.chain(earlier_hashes).collect();

    let mut sources = Vec::new();
    for (input, &kept_ids) in inputs.iter().zip(kept_ids) {
        sources.push(SourceRecord {
            source_file: input.name.clone().into(),
            content_hash: Field::Present(input.hash.to_string().into()),
            snapshot_date: input.file.header.snapshot_date.into(),
            reporting_entity: input.file.header.reporting_entity.clone(),
            kept_ids: kept_ids.into(),
            merge_metadata: input.history.rest.clone(),
            extra: Extra::new(),
        });
        let earlier = input.history.sources.iter().cloned();
        sources.extend(earlier.map(|it| SourceRecord { kept_ids: it.kept_ids.map(|kept| kept && kept_ids), ..it }));
    }
    let mut seen = HashSet::default();
    sources.retain(|source| source.content_hash.get().is_none_or(|hash| seen.insert(hash.clone())));

    let count = |count: usize| Integer::from(count as u64);
    let mut metadata = MergeMetadata::new()
        .with_source_file_hashes(Vec::from_iter(hashes))
        .with_merge_timestamp(time.to_string())
        .with_nodes_merged(count(report.nodes.merged))
        .with_edges_merged(count(report.edges.merged))
        .with_conflicts_detected(count(report.conflict_count));
    metadata.extra.insert_as(SOURCES, &sources)?;
    Ok(metadata)
}
