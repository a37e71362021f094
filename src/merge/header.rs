//! Joins the headers of the inputs. A few fields have a rule of their own, and all others are joined as a node's are.

use super::conflicts::ConflictLog;
use super::input::Input;
use super::pool::Operation;
use super::precedence::RecordKind;
use super::{Disagreement, Report, fields};
use crate::error::Result;
use crate::model::withheld::meant_scope;
use crate::model::{CONFLICTS, DisclosureScope, Header, Salt, VersionKey};
use crate::value::{Field, Object, Text};

pub(super) fn join(
    inputs: &[Input],
    operation: Operation,
    salt: Salt,
    reporting_entity: Option<Text>,
    report: &mut Report,
) -> Result<Header> {
    let headers = || inputs.iter().map(|input| &input.file.header);
    let mut agreed = Header::new(inputs[0].file.header.snapshot_date, salt);
    agreed.version = inputs[0].file.header.version.clone();
    for Header { version, snapshot_date, .. } in headers() {
        agreed.snapshot_date = agreed.snapshot_date.max(*snapshot_date);
        agreed.version = std::cmp::max_by_key(agreed.version, version.clone(), |it| {
            (it.major(), it.minor(), it.patch(), it.to_string())
        });
    }
    if headers().all(|header| header.version_key == VersionKey::Omts) {
        agreed.version_key = VersionKey::Omts;
    }
    agreed.disclosure_scope =
        headers().map(|it| &it.disclosure_scope).max_by_key(|it| closedness(it)).cloned().unwrap_or_default();
    agreed.reporting_entity = reporting_entity.map_or(Field::Absent, Field::Present);

    let mut log = ConflictLog::default();
    let mut records = Vec::new();
    for (member, input) in inputs.iter().enumerate() {
        let speaker = input.speaker(member, input.holder.is_some());
        let mut header = with_agreed_fields(&input.file.header, &agreed);
        if operation == Operation::Update {
            // The next snapshot of a series has the next place in it, which is no disagreement.
            let new = &inputs[1].file.header;
            header.snapshot_sequence = new.snapshot_sequence.or(header.snapshot_sequence);
            header.previous_snapshot_ref = new.previous_snapshot_ref.clone().or(header.previous_snapshot_ref);
        }
        log.carry(speaker, Field::Absent, &mut header.extra);
        records.push((speaker, Object::from_serialize(&header)?));
    }
    let mut header: Header = fields::join(RecordKind::Header, "", records, &mut log).read_as()?;
    let (conflicts, findings) = log.finish();
    if !conflicts.is_absent() {
        header.extra.insert_as(CONFLICTS, &conflicts.get())?;
    }
    report.conflict_count += conflicts.items().len();
    report.header_conflicts = findings.into_iter().map(|finding| Disagreement::new(None, finding)).collect();
    Ok(header)
}

fn with_agreed_fields(own: &Header, agreed: &Header) -> Header {
    let has_no_entity = own.reporting_entity.is_null() && agreed.reporting_entity.is_absent();
    Header {
        version: agreed.version.clone(),
        version_key: agreed.version_key,
        snapshot_date: agreed.snapshot_date,
        file_salt: agreed.file_salt,
        disclosure_scope: agreed.disclosure_scope.clone(),
        reporting_entity: if has_no_entity { Field::Null } else { agreed.reporting_entity.clone() },
        ..own.clone()
    }
}

/// A file that states no known scope was prepared for nobody.
fn closedness(scope: &Field<DisclosureScope>) -> (u8, &Field<DisclosureScope>) {
    let rank = match scope.get().map(meant_scope) {
        Some(Some(DisclosureScope::Public)) => 0,
        Some(Some(DisclosureScope::Partner)) => 1,
        Some(Some(_)) => 2,
        Some(None) => 3,
        None => 4,
    };
    (rank, scope)
}
