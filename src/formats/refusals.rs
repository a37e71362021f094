//! What Compact Binary, ObjSer and NOMAD refuse alike. A grain has its profiles and its null omission instead.

use crate::error::Result;
use crate::limits::{Limit, Limits};

pub(super) fn check_input_size(input: &[u8], limits: &Limits) -> Result<()> {
    limits.check(Limit::DecodedBytes, input.len()).map_err(|error| error.at(0))
}
