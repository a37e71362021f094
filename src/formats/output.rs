use std::io::Write;

use crate::error::{Error, Result};

/// Writes a finished document. It flushes, since a buffer that is dropped here would lose its error.
pub(super) fn write_document(mut writer: impl Write, document: &[u8]) -> Result<()> {
    writer.write_all(document).and_then(|()| writer.flush()).map_err(|cause| Error::io("cannot write", cause))
}
