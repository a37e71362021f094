//! The flags that say where a command's output goes and in which form, and the code that writes it there.

mod destination;
mod omts;
mod report;

pub(crate) use self::destination::{Content, Destination};
pub(crate) use self::omts::OmtsOutput;
pub(crate) use self::report::ReportFormat;
