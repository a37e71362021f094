//! The names of the bounds on an input. An error says which one was passed, and `Limits` holds their values.

use std::fmt;

/// One of the bounds in [`Limits`](crate::Limits).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Arrays and objects inside one another; the outermost counts as 1.
    /// The default is 100, and the most is [`DEPTH_CEILING`](crate::Limits::DEPTH_CEILING).
    Depth,
    /// Bytes of content in one node, edge or header field. The default is 32 MiB.
    /// All header fields together may take 1 MiB more than that.
    ///
    /// Content is what the encodings have in common: whitespace, punctuation and escapes do not count.
    /// So it is never more than the encoded bytes, and converting a file does not change it.
    ElementBytes,
    /// Nodes in a file. The default is 10 million.
    Nodes,
    /// Edges in a file. The default is 50 million.
    Edges,
    /// Bytes of a whole input after decompression. The default is 8 GiB.
    DecodedBytes,
    /// Bytes of a zstd window, rounded down to a power of two. The default is 128 MiB.
    ZstdWindowBytes,
    /// Bytes of one string or key. By default only [`Limit::ElementBytes`] bounds it.
    StringBytes,
    /// Bytes that an input may grow to, beyond 16 times its own size, when its references or
    /// zero-width items are copied out. Only the [`formats`](crate::formats) have any. The default is 8 MiB.
    ///
    /// For a spreadsheet, it is what may be unpacked beyond 200 times its size, or beyond 32 MiB if that is more.
    ExpandedBytes,
    /// Identifiers on one node or edge, in typed reading. Unbounded by default.
    Identifiers,
    /// Labels on one node or edge, in typed reading. Unbounded by default.
    Labels,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Depth => "nesting depth",
            Self::ElementBytes => "element size in bytes",
            Self::Nodes => "node count",
            Self::Edges => "edge count",
            Self::DecodedBytes => "decoded size in bytes",
            Self::ZstdWindowBytes => "zstd window size in bytes",
            Self::StringBytes => "string length in bytes",
            Self::ExpandedBytes => "growth by expansion in bytes",
            Self::Identifiers => "identifier count",
            Self::Labels => "label count",
        })
    }
}
