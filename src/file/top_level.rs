//! Writes the outermost object of a file: its header fields, around nodes and edges that were encoded elsewhere.

use std::io::Write;

use crate::codec::canonical::SEAL_KEY;
use crate::codec::cbor::CborTarget;
use crate::codec::json::JsonTarget;
use crate::codec::size::ContentSize;
use crate::codec::{Style, Target};
use crate::error::Result;
use crate::limits::{Limit, Limits};
use crate::model::{KeyOrder, Part, Section, layout};
use crate::value::Object;

/// Takes the bytes of one batch of [`EncodedElements`](super::elements::EncodedElements) after another.
pub(crate) type BytesSink<'a> = &'a mut dyn FnMut(&[u8]) -> Result<()>;

/// The nodes and edges of a file.
pub(crate) trait Sections {
    /// `None` if the file has no such array.
    fn count(&self, section: Section) -> Option<usize>;
    fn write(&mut self, section: Section, sink: BytesSink<'_>) -> Result<()>;
}

pub(crate) struct TopLevel<'a> {
    pub(crate) style: Style,
    pub(crate) limits: &'a Limits,
    /// The top-level entries other than the arrays of nodes and edges.
    pub(crate) fields: &'a Object,
}

impl TopLevel<'_> {
    pub(crate) fn write(&self, sections: &mut dyn Sections, out: &mut dyn Write) -> Result<()> {
        // The entries are laid out in order, so the targets that do not sort serve all styles.
        match self.style {
            Style::Compact => self.write_with(JsonTarget::<false>::default(), KeyOrder::Natural, sections, out),
            Style::Canonical => self.write_with(JsonTarget::<false>::default(), KeyOrder::Bytewise, sections, out),
            Style::Cbor => self.write_with(CborTarget::<false>::tagged(), KeyOrder::Natural, sections, out),
            Style::Deterministic => {
                self.write_with(CborTarget::<false>::tagged(), KeyOrder::LengthFirst, sections, out)
            }
            Style::Pretty => {
                self.write_with(JsonTarget::<true>::default(), KeyOrder::Natural, sections, out)?;
                Ok(out.write_all(b"\n")?)
            }
        }
    }

    fn write_with<T: Target>(
        &self,
        mut target: T,
        order: KeyOrder,
        sections: &mut dyn Sections,
        out: &mut dyn Write,
    ) -> Result<()> {
        let present = Section::ALL.into_iter().filter(|&section| sections.count(section).is_some());
        let mut parts = layout(self.fields, present, order);
        parts.retain(|part| self.style != Style::Canonical || part.key() != SEAL_KEY);
        self.check(&parts, sections)?;
        let mut file = target.open_object(Some(parts.len()));
        for (index, part) in parts.iter().enumerate() {
            target.key(&mut file, index, part.key());
            match *part {
                Part::Field(key, value) => {
                    let bytes = self.style.encode(value, self.limits, 1).map_err(|error| error.in_key(key))?;
                    target.bytes().extend(bytes);
                }
                Part::Section(section) => {
                    let count = sections.count(section).unwrap_or(0);
                    let array = target.open_array(Some(count));
                    T::write_out(&std::mem::take(target.bytes()), out)?;
                    let mut first_comma = usize::from(!self.style.is_cbor());
                    sections.write(section, &mut |batch| match batch {
                        [] => Ok(()),
                        _ => Ok(T::write_out(&batch[std::mem::take(&mut first_comma)..], out)?),
                    })?;
                    target.close_array(array, count)?;
                }
            }
        }
        target.close_object(file, parts.len())?;
        Ok(T::write_out(target.bytes(), out)?)
    }

    /// Refuses a top level that a reader under the same limits would refuse.
    fn check(&self, parts: &[Part<'_>], sections: &dyn Sections) -> Result<()> {
        let mut header_bytes = 0;
        for part in parts {
            let value_bytes = match *part {
                Part::Field(_, value) => ContentSize::checked(value, self.limits),
                Part::Section(section) => {
                    let count = sections.count(section).unwrap_or(0);
                    self.limits.check(Limit::Depth, 2).and(self.limits.check(section.limit(), count)).map(|()| 1)
                }
            };
            header_bytes += ContentSize::checked(part.key(), self.limits)?;
            header_bytes += value_bytes.map_err(|error| error.in_key(part.key()))?;
        }
        self.limits.check_header(header_bytes)
    }
}
