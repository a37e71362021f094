//! One module for each command, with its `Arguments` and their `run`.

mod canonical;
mod completions;
mod convert;
mod diff;
mod draw;
mod each_file;
mod export;
mod graph_flags;
mod hash;
mod import;
mod init;
mod inspect;
mod keygen;
mod merge;
mod pack;
mod path;
mod query;
mod reach;
mod redact;
mod seal;
mod sign;
mod subgraph;
mod update;
mod validate;
mod verify;

use clap::Subcommand;

use crate::outcome::Outcome;
use crate::settings::Settings;

macro_rules! commands {
    ($($name:ident($arguments:ty),)*) => {
        #[derive(Subcommand)]
        pub(crate) enum Command {
            $($name($arguments),)*
        }

        impl Command {
            pub(crate) fn run(&self, settings: &Settings) -> Outcome {
                match self {
                    $(Self::$name(arguments) => arguments.run(settings),)*
                }
            }
        }
    };
}

commands! {
    Convert(convert::Arguments),
    Hash(hash::Arguments),
    Canonical(canonical::Arguments),
    Seal(seal::Arguments),
    Keygen(keygen::Arguments),
    Sign(sign::Arguments),
    Verify(verify::Arguments),
    Validate(validate::Arguments),

    Inspect(inspect::Arguments),
    Query(query::Arguments),
    Reach(reach::Arguments),
    Path(path::Arguments),
    Subgraph(subgraph::Arguments),
    Draw(draw::Arguments),
    Diff(diff::Arguments),
    Merge(merge::Arguments),
    Update(update::Arguments),
    Redact(redact::Arguments),
    Import(import::Arguments),
    Export(export::Arguments),
    Init(init::Arguments),
    Pack(pack::Pack),
    Unpack(pack::Unpack),
    Completions(completions::Arguments),
}
