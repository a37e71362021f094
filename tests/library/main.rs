//! The core library, used from outside: the model, the encodings, the content hash and streams.

mod any_type;
mod canonical;
mod cbor;
mod conformance_corpus;
#[path = "../common/corpus.rs"]
mod corpus;
#[path = "../common/generate.rs"]
mod generate;
mod io_failures;
mod layers;
mod limits;
mod messages;
mod model;
mod peers;
mod properties;
mod records;
mod round_trips;
mod seals;
mod streaming;
mod support;
#[cfg(feature = "threads")]
mod threads;
mod values;
