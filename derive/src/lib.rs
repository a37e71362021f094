//! `#[derive(Record)]`. Use it through the [`omtsf`](https://docs.rs/omtsf) crate, which documents it.

mod builder;
mod input;
mod wire;

use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

use crate::input::Record;

#[allow(missing_docs, reason = "documented where omtsf re-exports it, so that the examples run")]
#[proc_macro_derive(Record, attributes(record))]
pub fn derive_record(input: TokenStream) -> TokenStream {
    let input = parse_macro_input!(input as DeriveInput);
    match Record::parse(&input) {
        Ok(record) => [wire::expand(&record), builder::expand(&record)].into_iter().map(TokenStream::from).collect(),
        Err(error) => error.into_compile_error().into(),
    }
}
