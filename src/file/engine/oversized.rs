//! Reads a node, edge or header field whose encoded bytes are over [`Limit::ElementBytes`].
//!
//! Its [content](ContentSize) may still be within the limit: indentation alone can make it a hundred times
//! as long. It is not held in one window, as other values are. It is copied token by token into CBOR,
//! which is measured on the way, and then read from that copy.

use super::input::{Input, in_input};
use crate::codec::cbor::{Cbor, CborTarget};
use crate::codec::size::ContentSize;
use crate::codec::{Decoder, Open, Scan, Syntax, Target, Token};
use crate::error::{ErrorKind, Result};
use crate::limits::{Depth, Limit, Limits};
use crate::value::mapping::Emit;

/// Consumes the next value, which stands inside `levels` arrays and objects, and lends it to `read`.
/// An error that `read` finds has the position at which the value starts.
#[cold]
pub(super) fn read<E: Syntax, T>(
    input: &mut dyn Input,
    limits: &Limits,
    levels: u32,
    read: impl FnOnce(&mut Decoder<<Cbor as Syntax>::Scan<'_>>) -> Result<T>,
) -> Result<T> {
    let start = input.position(0);
    let mut copy = CborCopy {
        cbor: CborTarget::default(),
        size: ContentSize::default(),
        containers: Vec::new(),
        depth: limits.depth().inside(levels),
    };
    if !copy.fill::<E>(input, limits)? {
        return Err(Limit::ElementBytes.exceeded(limits.get(Limit::ElementBytes)).with_position(start));
    }
    let mut decoder =
        Decoder::new(Cbor::window(copy.cbor.bytes()), &limits.with(Limit::ElementBytes, u64::MAX), levels);
    read(&mut decoder).map_err(|error| error.with_position(start))
}

struct CborCopy {
    cbor: CborTarget<false>,
    size: ContentSize,
    /// The open arrays and objects, innermost last.
    containers: Vec<Container>,
    depth: Depth,
}

struct Container {
    is_object: bool,
    decoder: Open,
    output: <CborTarget<false> as Emit>::Open,
    count: usize,
}

impl CborCopy {
    const WINDOW: usize = 64 << 10;

    /// Copies the next value, and says whether it is within the limit.
    fn fill<E: Syntax>(&mut self, input: &mut dyn Input, limits: &Limits) -> Result<bool> {
        let most = usize::try_from(limits.get(Limit::ElementBytes)).unwrap_or(usize::MAX);
        let mut reach = Self::WINDOW;
        loop {
            let window = input.window(reach);
            let (mut decoder, mut copied) = (Decoder::new(E::window(window), limits, 0), 0);
            let stopped = loop {
                match self.step(&mut decoder) {
                    Ok(()) if self.size.bytes > most => return Ok(false),
                    Ok(()) => copied = decoder.scan.offset(),
                    Err(error) => break Some(error.at(copied)),
                }
                if self.containers.is_empty() {
                    break None;
                }
            };
            drop(decoder);
            match stopped {
                Some(error) if error.kind() != ErrorKind::Truncated || window.len() < reach => {
                    return Err(in_input(input, error));
                }
                // One token and the whitespace before it fill the window. Escapes may double the length of a text.
                Some(_) if copied == 0 => {
                    let has_escapes = !E::Scan::IS_BINARY && window.contains(&b'\\');
                    let room = most.saturating_add(Self::WINDOW).saturating_mul(if has_escapes { 2 } else { 1 });
                    if reach >= room {
                        return Ok(false);
                    }
                    reach = reach.saturating_mul(4).min(room);
                }
                Some(_) => reach = Self::WINDOW,
                None => {
                    input.consume(copied);
                    return Ok(true);
                }
            }
            input.consume(copied);
        }
    }

    /// Copies one token with its key, or the end of an array or object. A failure changes nothing.
    fn step<'de, S: Scan<'de>>(&mut self, decoder: &mut Decoder<S>) -> Result<()> {
        let token = match self.containers.last_mut() {
            None => decoder.token()?,
            Some(container) => {
                let mut open = container.decoder;
                let key = if container.is_object { decoder.key(&mut open)? } else { None };
                if key.is_none() && (container.is_object || !decoder.scan.next_item(&mut open)?) {
                    return self.close();
                }
                let token = decoder.token()?;
                if let Some(key) = key {
                    self.size.text(&key);
                    self.cbor.text(&key);
                }
                (container.decoder, container.count) = (open, container.count + 1);
                token
            }
        };
        let (is_object, open) = match token {
            Token::Array(open) => (false, open),
            Token::Object(open) => (true, open),
            scalar => {
                decoder.emit_scalar(&scalar, &mut self.size);
                decoder.emit_scalar(&scalar, &mut self.cbor);
                return Ok(());
            }
        };
        self.depth.enter()?;
        self.size.open_array(None);
        let output = if is_object { self.cbor.open_object(None) } else { self.cbor.open_array(None) };
        self.containers.push(Container { is_object, decoder: open, output, count: 0 });
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        self.depth.leave();
        match self.containers.pop() {
            Some(Container { is_object: true, output, count, .. }) => self.cbor.close_object(output, count),
            Some(Container { output, count, .. }) => self.cbor.close_array(output, count),
            None => Ok(()),
        }
    }
}
