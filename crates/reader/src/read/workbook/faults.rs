//! Why a workbook cannot be read.

use crate::{ErrorKind, InputError};

/// The most that a workbook may unpack to, and the most text that its sheets may hold.
pub(super) const MOST_BYTES: u64 = 512 << 20;

pub(super) fn damaged(cause: impl std::fmt::Display) -> InputError {
    ErrorKind::Encoding.error(format!("this workbook is damaged or locked, or is none: {cause}"))
}

pub(super) fn too_large() -> InputError {
    ErrorKind::Limit
        .error(format!("the workbook unpacks to more than {} MiB, the limit", MOST_BYTES >> 20))
}
