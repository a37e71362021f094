//! The flags that all commands take.

use std::num::NonZeroUsize;

use clap::{Args, value_parser};
use omtsf::{Limit, Limits, ReadOptions, WriteOptions};

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub(crate) struct Settings {
    /// Also read JSON that has a byte order mark or is in UTF-16
    #[arg(long, global = true)]
    lenient: bool,
    /// Use at most N threads [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    threads: Option<NonZeroUsize>,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Settings {
    pub(crate) fn read_options(&self) -> ReadOptions {
        let options = ReadOptions::new().limits(self.limits());
        let options = if self.lenient { options.lenient() } else { options };
        self.threads.into_iter().fold(options, ReadOptions::threads)
    }

    /// `options`, under the limits and on the threads that were asked for.
    pub(crate) fn write_options(&self, options: WriteOptions) -> WriteOptions {
        self.threads.into_iter().fold(options.limits(self.limits()), WriteOptions::threads)
    }

    pub(crate) fn is_lenient(&self) -> bool {
        self.lenient
    }

    pub(crate) fn threads(&self) -> Option<NonZeroUsize> {
        self.threads
    }

    pub(crate) fn limits(&self) -> Limits {
        self.limits.get()
    }
}

macro_rules! limit_flags {
    ($($(#[$help:meta])* $limit:ident: $flag:literal $value:literal $parser:expr;)*) => {
        /// Shown by `--help` only, to keep `-h` short.
        #[derive(Args)]
        #[command(next_help_heading = "Limits (a SIZE may end in K, M or G)", about = None, long_about = None)]
        #[allow(non_snake_case, reason = "the fields are named after the limits")]
        struct LimitFlags {
            /// Start from the OMTS advisory limits instead of the defaults
            #[arg(long, global = true, hide_short_help = true)]
            advisory_limits: bool,
            $(
                $(#[$help])*
                #[arg(long = $flag, global = true, hide_short_help = true, value_name = $value, value_parser = $parser)]
                $limit: Option<u64>,
            )*
        }

        impl LimitFlags {
            fn get(&self) -> Limits {
                let limits = if self.advisory_limits { Limits::advisory() } else { Limits::new() };
                let given = [$(self.$limit.map(|most| (Limit::$limit, most))),*];
                given.into_iter().flatten().fold(limits, |limits, (limit, most)| limits.with(limit, most))
            }
        }

        pub(crate) fn flag_of(limit: Limit) -> Option<&'static str> {
            match limit {
                $(Limit::$limit => Some(concat!("--", $flag)),)*
                _ => None,
            }
        }
    };
}

limit_flags! {
    /// Arrays and objects inside one another, up to 1000 [default: 100]
    Depth: "max-depth" "N" value_parser!(u64).range(..=Limits::DEPTH_CEILING);
    /// One node, edge or header field [default: 32M]
    ElementBytes: "max-element-bytes" "SIZE" size;
    /// Nodes in a file [default: 10000000]
    Nodes: "max-nodes" "N" value_parser!(u64);
    /// Edges in a file [default: 50000000]
    Edges: "max-edges" "N" value_parser!(u64);
    /// A whole input after decompression [default: 8G]
    DecodedBytes: "max-decoded-bytes" "SIZE" size;
    /// The window of a zstd frame [default: 128M]
    ZstdWindowBytes: "max-zstd-window-bytes" "SIZE" size;
    /// One string or key [default: no limit of its own]
    StringBytes: "max-string-bytes" "SIZE" size;
    /// How far an input may grow past 16 times its size in `unpack`, or 200 times in `import` [default: 8M]
    ExpandedBytes: "max-expanded-bytes" "SIZE" size;
    /// Identifiers on one node or edge [default: no limit]
    Identifiers: "max-identifiers" "N" value_parser!(u64);
    /// Labels on one node or edge [default: no limit]
    Labels: "max-labels" "N" value_parser!(u64);
}

fn size(text: &str) -> Result<u64, &'static str> {
    let (digits, unit) = text.split_at(text.find(|character: char| !character.is_ascii_digit()).unwrap_or(text.len()));
    let power = ["", "K", "M", "G"].iter().position(|known| unit.eq_ignore_ascii_case(known));
    let bytes = digits.parse::<u64>().ok().zip(power).and_then(|(count, power)| count.checked_mul(1 << (10 * power)));
    bytes.ok_or("expected a number of bytes, such as 65536, 64K, 32M or 8G")
}
