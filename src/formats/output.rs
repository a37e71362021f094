use std::io::Write;

use crate::error::{Error, Result};

/// Writes a finished document. It flushes, since a buffer that is dropped here would lose its error.
pub(super) fn write_document(mut writer: impl Write, parts: &[&[u8]]) -> Result<()> {
    let written = parts.iter().try_for_each(|part| writer.write_all(part));
    written.and_then(|()| writer.flush()).map_err(|cause| Error::io("cannot write", cause))
}
