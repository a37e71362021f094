//! The core library, used from outside: the model, the encodings, the content hash and streams.

mod conformance_corpus;
#[path = "../common/corpus.rs"]
mod corpus;
#[path = "../common/generate.rs"]
mod generate;
mod io_failures;
mod limits;
mod peers;
mod properties;
mod streaming;
mod support;
#[cfg(feature = "threads")]
mod threads;
