//! Bytes that are written in one order and come out in another.
//!
//! A map's entries are sorted by relinking them, so each byte is copied once however deep it lies.

/// A run of bytes in a [`Rope`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece(usize);

impl Piece {
    /// The piece that was cut right after this one.
    pub(super) fn following(self) -> Self {
        Self(self.0 + 1)
    }
}

/// Pieces that follow each other, from the first to the last.
#[derive(Clone, Copy, Debug)]
pub(super) struct LinkedPieces {
    pub(super) first: Piece,
    pub(super) last: Piece,
}

/// A piece ends where the one that was cut after it starts.
struct Link {
    start: usize,
    next: usize,
}

pub(super) struct Rope {
    /// Everything in the order of writing. What is appended belongs to the current piece.
    pub(super) bytes: Vec<u8>,
    links: Vec<Link>,
}

impl Rope {
    /// Has room for a typical grain.
    pub(super) fn new() -> Self {
        let mut rope = Self { bytes: Vec::with_capacity(1024), links: Vec::with_capacity(64) };
        rope.cut();
        rope
    }

    #[inline]
    pub(super) fn current(&self) -> Piece {
        Piece(self.links.len() - 1)
    }

    /// Starts a new piece. It follows the current one until that is linked elsewhere.
    #[inline]
    pub(super) fn cut(&mut self) -> Piece {
        let index = self.links.len();
        self.links.push(Link { start: self.bytes.len(), next: index + 1 });
        Piece(index)
    }

    #[inline]
    pub(super) fn link(&mut self, from: Piece, to: Piece) {
        self.links[from.0].next = to.0;
    }

    /// Puts the current piece right after `before`, then the `groups`, and goes on in a new piece.
    /// Pieces since `before` that are in no group are left out.
    #[inline]
    pub(super) fn splice(&mut self, before: Piece, groups: impl IntoIterator<Item = LinkedPieces>) {
        let mut last = self.current();
        self.link(before, last);
        for group in groups {
            self.link(last, group.first);
            last = group.last;
        }
        let after = self.cut();
        self.link(last, after);
    }

    /// `prefix`, and then the pieces in their linked order.
    pub(super) fn join(&mut self, prefix: &[u8]) -> Vec<u8> {
        // Most pieces are short. To copy too much and cut it off again is faster than an exact copy.
        const BLOCK: usize = 64;
        self.cut();
        self.bytes.extend_from_slice(&[0; BLOCK]);
        let mut out = Vec::with_capacity(prefix.len() + self.bytes.len());
        out.extend_from_slice(prefix);
        let mut index = 0;
        while let [piece, following, ..] = &self.links[index..] {
            let (rest, len) = (&self.bytes[piece.start..], following.start - piece.start);
            let end = out.len() + len;
            if len <= BLOCK {
                out.extend_from_slice(&rest[..BLOCK]);
                out.truncate(end);
            } else {
                out.extend_from_slice(&rest[..len]);
            }
            index = piece.next;
        }
        out
    }
}
