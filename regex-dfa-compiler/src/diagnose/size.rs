//! The error for tables that exceed `max_bytes`.

use crate::alphabet::Unit;
use crate::syntax::blame_bytes;
use crate::{Error, ErrorKind, Options, Pattern};

/// Enforces `max_bytes` on tables of `size` bytes. `smallest` gives their size under
/// `optimize = size`.
pub(crate) fn check_size(
    size: usize,
    smallest: impl FnOnce() -> Option<usize>,
    unit: Unit,
    patterns: &[Pattern],
    options: &Options,
) -> Result<(), Error> {
    let Some(limit) = options.max_bytes.filter(|&limit| size > limit) else { return Ok(()) };
    let help = match smallest().filter(|&smallest| smallest < size) {
        Some(smallest) => format!("`optimize = size` brings them down to {smallest} bytes"),
        None => format!(
            "lower the counts or shorten the lists in the pattern, or set `max_bytes = {size}`"
        ),
    };
    let message = format!("the tables take {size} bytes, more than max_bytes = {limit}");
    Err(blame_bytes(patterns, unit != Unit::Byte, Error::new(ErrorKind::Bytes, message, help)))
}
