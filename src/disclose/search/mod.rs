//! Finds removed values in the texts and numbers that stay, whatever their spelling.
//!
//! `set` holds the values and searches a text for them. `forms` decides under which spellings each kind of value is
//! entered. Both first decode a text (`readings`) and split it into `words`. `filter` spares most texts that work.

mod filter;
mod forms;
mod readings;
mod set;
mod vocabulary;
mod words;

pub(super) use self::set::{Likeness, Secrets};
