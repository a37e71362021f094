//! Lays out containers in one pass.
//!
//! A container's size, and whether it is uniform, are known only at its end. So it is written with room for
//! the longest header and with every type byte, and what proves spare is cut out. Cutting moves the bytes
//! that follow. A small container is cut at once, while it is in cache; a large one leaves its gaps for a
//! single pass at the end, so that no byte is moved once for each level around it.

use std::ops::Range;

use super::field_type::{FieldType, NAME_FLAG, TYPE_FLAG};
use super::{Options, varuint};
use crate::error::Result;
use crate::formats::common::unique_keys::UniqueKeys;
use crate::limits::Depth;

/// A container is cut at once if it has no more bytes than this, plus [`SMALL_BYTES_A_FIELD`] for each field.
const SMALL_BYTES: usize = 2048;
const SMALL_BYTES_A_FIELD: usize = 32;

#[allow(missing_debug_implementations, reason = "users cannot name it")]
pub struct Writer {
    pub(super) out: Vec<u8>,
    pub(super) options: Options,
    pub(super) names: UniqueKeys,
    depth: Depth,
    /// [`TYPE_FLAG`] or 0.
    type_flag: u8,
    /// Where the open containers have type bytes that are spare if they stay uniform.
    repeated_types: Vec<usize>,
    gaps: Vec<Range<usize>>,
    gap_bytes: usize,
}

/// A container that is being written.
pub(crate) struct OpenContainer {
    is_object: bool,
    header_at: usize,
    repeated_types_from: usize,
    gap_bytes_before: usize,
    count: usize,
    /// Where the type byte of the latest field goes.
    pub(super) type_at: usize,
    /// The type of all fields so far, if there are any and they have one.
    shared_type: Option<FieldType>,
}

impl OpenContainer {
    #[inline]
    fn fields_at(&self) -> usize {
        self.header_at + if self.is_object { varuint::MAX_LEN } else { 2 * varuint::MAX_LEN }
    }
}

impl Writer {
    /// A writer that stands at the payload of the top-level field.
    pub(super) fn new(options: &Options) -> Result<Self> {
        let mut out = Vec::with_capacity(128);
        out.push(0);
        let type_flag = if options.field_type_flag { TYPE_FLAG } else { 0 };
        let (depth, options) = (options.limits.depth(), options.clone());
        Ok(Self {
            out,
            options,
            names: UniqueKeys::default(),
            depth,
            type_flag,
            repeated_types: Vec::new(),
            gaps: Vec::new(),
            gap_bytes: 0,
        })
    }

    /// Cuts out the gaps that are left, and gives the top-level field.
    pub(super) fn take_bytes(&mut self, field_type: FieldType) -> Vec<u8> {
        self.out[0] = field_type as u8;
        self.gaps.sort_by_key(|gap| gap.start);
        if let Some((first, others)) = self.gaps.split_first() {
            cut(&mut self.out, first.clone(), others.iter().cloned());
        }
        std::mem::take(&mut self.out)
    }

    #[inline]
    pub(super) fn open<const HEADER_ROOM: usize>(&mut self, is_object: bool) -> Result<OpenContainer> {
        self.depth.enter()?;
        let header_at = self.out.len();
        self.out.extend_from_slice(&[0; HEADER_ROOM]);
        let (repeated_types_from, gap_bytes_before) = (self.repeated_types.len(), self.gap_bytes);
        Ok(OpenContainer {
            is_object,
            header_at,
            repeated_types_from,
            gap_bytes_before,
            count: 0,
            type_at: 0,
            shared_type: None,
        })
    }

    /// Starts a field of an object.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn start_named(&mut self, object: &mut OpenContainer, name: &str) {
        object.type_at = self.out.len();
        if name.len() < 0x80 {
            self.out.extend_from_slice(&[NAME_FLAG, name.len() as u8]);
        } else {
            self.out.push(NAME_FLAG);
            varuint::push(&mut self.out, name.len() as u64);
        }
        self.out.extend_from_slice(name.as_bytes());
    }

    #[inline]
    pub(super) fn end_field(&mut self, open: &mut OpenContainer, field_type: FieldType) {
        self.out[open.type_at] |= field_type as u8 | self.type_flag;
        if open.shared_type == Some(field_type) {
            self.repeated_types.push(open.type_at);
        } else {
            let is_first = open.count == 0;
            open.shared_type = (is_first && field_type.can_be_shared(open.is_object)).then_some(field_type);
        }
        open.count += 1;
    }

    pub(super) fn close(&mut self, open: &OpenContainer) -> FieldType {
        self.depth.leave();
        let (fields_at, is_uniform) = (open.fields_at(), open.shared_type.is_some());
        let spare_types = if is_uniform {
            // The type byte of the first field stays, as the shared one.
            self.out[fields_at] &= !TYPE_FLAG;
            &self.repeated_types[open.repeated_types_from..]
        } else {
            &[]
        };
        let (written, inner_gap_bytes) = (self.out.len() - fields_at, self.gap_bytes - open.gap_bytes_before);
        let field_bytes = (written - inner_gap_bytes - spare_types.len()) as u64;
        let header = &mut self.out[open.header_at..fields_at];
        let header_len = if open.is_object {
            put(header, field_bytes)
        } else {
            let size_len = put(header, field_bytes + varuint::len_of(open.count as u64) as u64);
            size_len + put(&mut header[size_len..], open.count as u64)
        };

        let spare_room = open.header_at + header_len..fields_at;
        let spare_types = spare_types.iter().map(|&at| at..at + 1);
        if inner_gap_bytes == 0 && written <= SMALL_BYTES + SMALL_BYTES_A_FIELD.saturating_mul(open.count) {
            cut(&mut self.out, spare_room, spare_types);
        } else {
            self.gap_bytes += spare_room.len() + spare_types.len();
            self.gaps.push(spare_room);
            self.gaps.extend(spare_types);
        }
        self.repeated_types.truncate(open.repeated_types_from);

        match (open.is_object, is_uniform) {
            (true, false) => FieldType::Object,
            (true, true) => FieldType::UniformObject,
            (false, false) => FieldType::Array,
            (false, true) => FieldType::UniformArray,
        }
    }
}

/// Writes a VarUInt at the start of `room`, which has space for the longest, and tells its length.
#[inline]
fn put(room: &mut [u8], value: u64) -> usize {
    if value < 0x80 {
        room[0] = value as u8;
        return 1;
    }
    let (bytes, len) = varuint::encode(value);
    room[..varuint::MAX_LEN].copy_from_slice(&bytes);
    len
}

/// Removes gaps, which are in ascending order, from `out`.
#[inline]
fn cut(out: &mut Vec<u8>, first: Range<usize>, others: impl Iterator<Item = Range<usize>>) {
    let (mut kept_to, mut next_from) = (first.start, first.end);
    for gap in others {
        out.copy_within(next_from..gap.start, kept_to);
        kept_to += gap.start - next_from;
        next_from = gap.end;
    }
    out.copy_within(next_from.., kept_to);
    out.truncate(out.len() - (next_from - kept_to));
}
