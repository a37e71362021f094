//! Derives a type for each field while the data is being written.
//!
//! A field's type must cover all its values, so it is known only at the end. Each value is written
//! in the type that covers the values so far, and its offset is kept. When a type has to widen,
//! the earlier values go stale, and only they are written again. A `Serialize` is thus run just once.

use super::super::types::{IntegerKind, Kind, NULL, Type, marker};
use super::primitive::Primitive;
use crate::error::Result;

/// The values that must share a type: those of one field, or the items of one slot's arrays.
#[derive(Clone, Copy)]
pub(crate) struct Slot(usize);

struct Values {
    /// `N` until there is a value that is not null. An array's index is the slot of its items.
    ty: Type,
    has_negative: bool,
    /// Whether a binary value begins with the bytes `null`, which rules out `?`.
    spells_null: bool,
    offsets: Vec<usize>,
    null_offsets: Vec<usize>,
}

/// A value that was written as a `kind`, which its slot no longer is.
struct Stale {
    offset: usize,
    kind: Kind,
    slot: Slot,
}

#[derive(Default)]
pub(super) struct Inference {
    slots: Vec<Values>,
    stale: Vec<Stale>,
}

impl Inference {
    pub(super) fn new_slot(&mut self) -> Slot {
        let ty = Type { kind: Kind::Null, is_optional: false };
        self.slots.push(Values { ty, has_negative: false, spells_null: false, offsets: vec![], null_offsets: vec![] });
        Slot(self.slots.len() - 1)
    }

    /// Notes that a string is written at `offset`, if the slot is one of strings already.
    #[inline]
    pub(super) fn takes_text(&mut self, slot: Slot, offset: usize) -> bool {
        let values = &mut self.slots[slot.0];
        let is_text = matches!(values.ty.kind, Kind::Text(_));
        if is_text {
            values.offsets.push(offset);
        }
        is_text
    }

    /// Widens the slot to cover `value`, and writes it. Gives `false` if it is to be written as `O` instead.
    #[inline]
    pub(super) fn write(&mut self, slot: Slot, value: Primitive<'_>, out: &mut Vec<u8>) -> bool {
        let offset = out.len();
        let values = &mut self.slots[slot.0];
        values.has_negative |= matches!(value, Primitive::Integer(..0, _));
        match (values.ty.kind, value.kind()) {
            (Kind::Dynamic, _) => return false,
            (_, Kind::Null) => {
                values.ty.is_optional = true;
                values.null_offsets.push(offset);
                out.extend_from_slice(NULL);
            }
            (known, kind) => {
                let kind = if known == kind { kind } else { self.widen(slot, kind) };
                if value.write_as(kind, out).is_none() {
                    self.make_dynamic(slot);
                    return false;
                }
                let values = &mut self.slots[slot.0];
                values.spells_null |= out[offset..].starts_with(NULL);
                values.offsets.push(offset);
            }
        }
        let values = &self.slots[slot.0];
        if values.spells_null && values.ty.is_optional {
            self.make_dynamic(slot);
        }
        true
    }

    /// Gives the slot the narrowest kind that also covers `other`.
    fn widen(&mut self, slot: Slot, other: Kind) -> Kind {
        let values = &self.slots[slot.0];
        let kind = match (values.ty.kind, other) {
            (Kind::Null, _) if other != Kind::Dynamic => other,
            (Kind::Integer(known), Kind::Integer(other)) => match [known, other].contains(&IntegerKind::U64) {
                false => Kind::Integer(IntegerKind::I64),
                true if values.has_negative => Kind::Dynamic,
                true => Kind::Integer(IntegerKind::U64),
            },
            _ => Kind::Dynamic,
        };
        if kind == Kind::Dynamic {
            self.make_dynamic(slot);
        } else if kind != values.ty.kind {
            self.retype(slot, kind);
        }
        kind
    }

    /// Changes the slot's kind, and gives the one that it had.
    fn retype(&mut self, slot: Slot, kind: Kind) -> Kind {
        let values = &mut self.slots[slot.0];
        let old = std::mem::replace(&mut values.ty.kind, kind);
        self.stale.extend(values.offsets.drain(..).map(|offset| Stale { offset, kind: old, slot }));
        old
    }

    /// Makes the slot `O`, and with it the items of its arrays.
    #[inline]
    pub(super) fn make_dynamic(&mut self, slot: Slot) {
        if !matches!(self.slots[slot.0].ty.kind, Kind::Dynamic) {
            self.give_up_type(slot);
        }
    }

    #[cold]
    fn give_up_type(&mut self, mut slot: Slot) {
        loop {
            let nulls = self.slots[slot.0].null_offsets.drain(..);
            self.stale.extend(nulls.map(|offset| Stale { offset, kind: Kind::Null, slot }));
            let Kind::Array(items) = self.retype(slot, Kind::Dynamic) else { return };
            slot = Slot(items);
        }
    }

    /// Widens the slot to cover an array, and gives the slot of its items unless they are `O`.
    #[inline]
    pub(super) fn array(&mut self, slot: Slot) -> Option<Slot> {
        match self.slots[slot.0].ty.kind {
            Kind::Array(items) => Some(Slot(items)),
            Kind::Null => {
                let items = self.new_slot();
                self.retype(slot, Kind::Array(items.0));
                Some(items)
            }
            _ => {
                self.make_dynamic(slot);
                None
            }
        }
    }

    /// Appends the slot's type specifier.
    pub(super) fn write_type(&self, mut slot: Slot, out: &mut Vec<u8>) {
        let mut open_arrays = 0;
        loop {
            let Type { kind, is_optional } = self.slots[slot.0].ty;
            if is_optional && !matches!(kind, Kind::Null | Kind::Dynamic) {
                out.push(b'?');
            }
            let Kind::Array(items) = kind else {
                // A slot that saw not even a null holds the items of arrays that were all empty.
                let kind = if kind == Kind::Null && !is_optional { Kind::Dynamic } else { kind };
                out.extend_from_slice(compact_str::format_compact!("{kind}").as_bytes());
                return out.resize(out.len() + open_arrays, b']');
            };
            out.push(b'[');
            open_arrays += 1;
            slot = Slot(items);
        }
    }

    /// Appends `data` up to its last stale value, in the final types. Gives how much of it that was.
    pub(super) fn revise(mut self, data: &[u8], out: &mut Vec<u8>) -> Result<usize> {
        self.stale.sort_by_key(|stale| stale.offset);
        let mut done = 0;
        for Stale { offset, kind, slot } in self.stale {
            out.extend_from_slice(&data[done..offset]);
            done = offset;
            match kind {
                Kind::Integer(old) => {
                    done += usize::from(old.bytes);
                    let value = old.decode(&data[offset..done]);
                    match self.slots[slot.0].ty.kind {
                        Kind::Integer(wider) => wider.encode(value, out),
                        _ => Primitive::Integer(value, old).write_marked(true, out)?,
                    }
                }
                Kind::Null => {
                    done += NULL.len();
                    out.push(marker::NULL);
                }
                // The rest are the same under `O`, after their marker.
                _ => out.extend((0..marker::COUNTED_BYTES).find(|byte| Kind::marked(*byte) == Some(kind))),
            }
        }
        Ok(done)
    }
}
