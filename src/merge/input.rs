//! Admits the files of a merge or an update: names and hashes them, and refuses those that cannot be trusted.

use std::cmp::Reverse;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use foldhash::HashMap;

use super::conflicts::Speaker;
use super::precedence::Weight;
use super::provenance::History;
use super::{Report, SourceSummary, WarningKind, refused};
use crate::error::{Error, Quoted, Result};
use crate::file::ReadOptions;
use crate::file::integrity::{ContentHash, Integrity};
use crate::file::read::from_path;
use crate::file::threads::Threads;
use crate::model::withheld::meant_word;
use crate::model::{OmtsFile, UpdateType};
use crate::validate::{self, Finding, Level, Rule, Validator};
use crate::value::Text;
use crate::value::display::Name;

/// The faults that joining can mend. An input that has one is refused only if the result has it too.
const MENDABLE: &[Rule] =
    &[Rule::NodeId, Rule::EdgeId, Rule::RepeatedIdentifier, Rule::Lei, Rule::Duns, Rule::Gln, Rule::Disclosure];

/// A file to combine, with the path by which conflicts, reports and errors name it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    path: PathBuf,
    file: OmtsFile,
}

impl Source {
    /// `path` is only a name, and need not exist. Its folders are recorded only if two sources share a file name.
    pub fn new(path: impl Into<PathBuf>, file: OmtsFile) -> Self {
        Self { path: path.into(), file }
    }

    /// Reads the file at `path`.
    ///
    /// # Errors
    /// As [`from_path`](crate::from_path).
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self::new(path.as_ref(), from_path(&path)?))
    }
}

/// A source that was admitted.
pub(super) struct Input {
    pub(super) path: PathBuf,
    /// What `source_file` calls it.
    pub(super) name: Text,
    /// Without its seal and its `merge_metadata`.
    pub(super) file: OmtsFile,
    pub(super) hash: ContentHash,
    pub(super) is_sealed: bool,
    pub(super) is_preferred: bool,
    pub(super) history: History,
    /// Its level 1 findings, if it has any. They are all [`MENDABLE`].
    pub(super) faults: Option<validate::Report>,
    /// The position of the input that this one was merged into before.
    pub(super) holder: Option<usize>,
}

impl Input {
    /// This input as one member of a group. It is superseded there if its holder is a member too.
    pub(super) fn speaker(&self, member: usize, is_superseded: bool) -> Speaker<'_> {
        let unless_preferred = if is_superseded { Weight::Superseded } else { Weight::Usual };
        Speaker {
            member,
            source_file: &self.name,
            weight: if self.is_preferred { Weight::Preferred } else { unless_preferred },
        }
    }

    pub(super) fn refusal(&self, finding: Finding<'_>) -> Error {
        let element = finding.element_id().map(|id| format!(" (in {})", Quoted(id))).unwrap_or_default();
        finding.placing(refused(finding.message() + &element)).in_file(&self.path)
    }
}

pub(super) fn check_level_1(file: &OmtsFile, threads: Threads) -> validate::Report {
    let options = ReadOptions { threads, ..ReadOptions::new() };
    Validator::new().level(Level::L1).read_options(options).check(file)
}

pub(super) fn admit(mut sources: Vec<Source>, threads: Threads, report: &mut Report) -> Result<Vec<Input>> {
    if sources.is_empty() {
        return Err(refused("there is no file to merge"));
    }
    // Without its seal, the validator does not hash a file a second time.
    let seals: Vec<_> = sources.iter_mut().map(|source| source.file.header.file_integrity.take()).collect();
    let mut checks = Vec::new();
    let check = |at: usize| {
        let file = &sources[at].file;
        let verdict = check_level_1(file, Threads(Some(NonZeroUsize::MIN)));
        (file.content_hash(), (!verdict.is_valid()).then_some(verdict))
    };
    let _: ControlFlow<()> = threads.in_order(sources.len(), check, |checked| {
        checks.push(checked);
        ControlFlow::Continue(())
    });

    let names = names_of(&sources);
    let mut inputs = Vec::new();
    for (((Source { path, mut file }, seal), (hash, faults)), name) in
        sources.into_iter().zip(seals).zip(checks).zip(names)
    {
        let hash = hash.map_err(|error| error.in_file(&path))?;
        file.header.file_integrity = seal;
        let is_sealed = check_header(&file, hash).map_err(|error| error.in_file(&path))?;
        let is_signed = file.header.is_signed();
        file.header.file_integrity.take();
        let history = History::take_from(&mut file.header)?;
        if is_signed || history.was_signed {
            let message = format!("the signature of {} is dropped, because it was over another hash", Name(&name));
            report.warn(WarningKind::SignatureDropped, message);
        }
        let input = Input { path, name, file, hash, is_sealed, is_preferred: false, history, faults, holder: None };
        let mut findings = input.faults.iter().flat_map(validate::Report::findings);
        if let Some(finding) = findings.find(|finding| !MENDABLE.contains(&finding.rule())) {
            return Err(input.refusal(finding));
        }
        drop(findings);
        let (nodes, edges) = (input.file.nodes.len(), input.file.edges.len());
        report.sources.push(SourceSummary { source_file: input.name.clone(), content_hash: hash, nodes, edges });
        inputs.push(input);
    }
    Ok(inputs)
}

/// Says whether the file is sealed.
fn check_header(file: &OmtsFile, hash: ContentHash) -> Result<bool> {
    let update_type = file.header.update_type.get().and_then(|word| meant_word(word.as_str(), UpdateType::WORDS));
    if update_type == Some(UpdateType::Delta.as_str()) {
        return Err(refused("the file is a delta, and only whole snapshots can be combined").in_key("update_type"));
    }
    match Integrity::of_header(&file.header, hash)? {
        Integrity::Intact { .. } => Ok(true),
        Integrity::Missing { .. } => Ok(false),
        fault => {
            Err(refused(format_args!("{fault}; if you trust the content, seal it again first"))
                .in_key("file_integrity"))
        }
    }
}

fn file_name(path: &Path) -> &Path {
    path.file_name().map_or(path, Path::new)
}

fn names_of(sources: &[Source]) -> Vec<Text> {
    // It holds `None` for a name that different paths have.
    let mut paths = HashMap::<&Path, Option<&Path>>::default();
    for Source { path, .. } in sources {
        paths.entry(file_name(path)).or_insert(Some(path)).take_if(|first| first != path);
    }
    let name = |path| if paths[file_name(path)].is_some() { file_name(path) } else { path };
    sources.iter().map(|source| name(&source.path).to_string_lossy().into()).collect()
}

pub(super) fn prefer(inputs: &mut [Input], path: &Path) -> Result<()> {
    let input = inputs.iter_mut().find(|input| input.path == path || Path::new(input.name.as_str()) == path);
    input.ok_or_else(|| refused("the preferred file is not one of the inputs").in_file(path))?.is_preferred = true;
    Ok(())
}

/// Counts equal inputs once, and puts the rest in an order that depends only on what they are. An earlier input keeps
/// its ids, so the preferred one comes first, and then the larger ones.
pub(super) fn arrange(mut inputs: Vec<Input>, report: &mut Report) -> Vec<Input> {
    let are_all_sealed = inputs.iter().all(|input| input.is_sealed);
    inputs.sort_by_cached_key(|input| (input.hash, !input.is_preferred, input.name.clone()));
    inputs.dedup_by(|repeat, first| {
        if repeat.hash == first.hash {
            let message =
                format!("{} has the same content as {}, and counts once", Name(&repeat.name), Name(&first.name));
            report.warn(WarningKind::RepeatedSource, message);
            first.is_sealed = are_all_sealed;
        }
        repeat.hash == first.hash
    });

    let holders = holders_by_hash(&inputs);
    let is_held = |input: &Input| holders.contains_key(&input.hash);
    inputs.sort_by_key(|input| (is_held(input), !input.is_preferred, Reverse(input.file.nodes.len())));
    let holders = holders_by_hash(&inputs);
    for at in 0..inputs.len() {
        inputs[at].holder = holders.get(&inputs[at].hash).copied();
        if let Some(holder) = inputs[at].holder {
            let earlier_name = inputs[holder].history.name_of(inputs[at].hash).cloned();
            let (name, holder) = (Name(&inputs[at].name), Name(&inputs[holder].name));
            let message = format!("{name} went into {holder} before; only what {holder} no longer holds is added");
            report.warn(WarningKind::RepeatedSource, message);
            // Under a new name, it would stand in conflicts as a second source.
            if let Some(name) = earlier_name {
                inputs[at].name = name;
            }
        }
    }
    inputs
}

/// For each file that went into some input, the position of the first such input.
pub(super) fn holders_by_hash(inputs: &[Input]) -> HashMap<ContentHash, usize> {
    let inputs = inputs.iter().enumerate().rev();
    inputs.flat_map(|(at, input)| input.history.content_hashes().map(move |hash| (hash, at))).collect()
}
