//! What the four formats have in common. Each test runs once for each format that is built.
#![cfg(any(feature = "compact_binary", feature = "grain", feature = "nomad", feature = "objser"))]

/// Repeats `items` in a module for each of the named formats, where `format` is that format's module.
macro_rules! for_formats {
    ($($name:ident = $feature:literal),* => $items:tt) => {$(for_formats!(@one $name $feature $items);)*};
    (@one $name:ident $feature:literal { $($item:item)* }) => {
        #[cfg(feature = $feature)]
        mod $name {
            use omtsf::formats::$name as format;

            use super::*;

            $($item)*
        }
    };
}

mod conventions;
mod data_model;
#[cfg(any(feature = "compact_binary", feature = "nomad", feature = "objser"))]
mod files;
#[cfg(any(feature = "compact_binary", feature = "nomad", feature = "objser"))]
mod lossless;
mod serde_types;

use serde::{Deserialize, Serialize};

/// Any value, with the two fields that make it a grain as well.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Carrier<T> {
    r#type: String,
    created_at: u8,
    x: T,
}

fn carrying<T>(x: T) -> Carrier<T> {
    Carrier { r#type: "reasoning".into(), created_at: 0, x }
}
