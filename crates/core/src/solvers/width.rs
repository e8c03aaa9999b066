//! The most destinations whose orders can be counted.

use crate::{Error, Train};

/// X ≤ t!, which fits in 128 bits up to this many destinations.
const WIDE: usize = 34;

pub(crate) fn check_width(train: &Train) -> Result<(), Error> {
    match train.destinations() {
        0..=WIDE => Ok(()),
        destinations => Err(Error::TooManyDestinations { destinations, limit: WIDE }),
    }
}
