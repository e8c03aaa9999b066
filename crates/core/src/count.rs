//! The entry points for the paper's X.

use crate::run::Control;
use crate::solvers::check_width;
use crate::solvers::{kernel, paper};
use crate::{Error, Method, Options, Train};

/// The number of orders of the destinations that fit on `tracks` tracks: the paper's X.
/// [`Method::Auto`] counts by [`Method::InclusionExclusion`].
///
/// ```
/// use tmp_core::{Options, Train, count, count_all};
///
/// let train = Train::new([1, 2, 1, 3])?;
/// assert_eq!(count(&train, 2, &Options::new())?, 4);
/// assert_eq!(count_all(&train, &Options::new())?, [0, 4, 6]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// With more than 34 destinations, with rules, with a method that cannot count, or when stopped.
pub fn count(train: &Train, tracks: usize, options: &Options) -> Result<u128, Error> {
    let train = countable(train, options)?;
    // Every order fits on t tracks.
    let tracks = tracks.min(train.destinations());
    let control = Control::start(options);
    if options.method == Method::Paper {
        paper::count(&train, tracks, control)
    } else {
        Ok(kernel::count(&train, tracks, control)?.last().copied().unwrap_or(0))
    }
}

/// [`count`] for 1, 2, … tracks, up to one a destination.
///
/// # Errors
/// As for [`count`].
pub fn count_all(train: &Train, options: &Options) -> Result<Vec<u128>, Error> {
    let train = countable(train, options)?;
    let most = train.destinations();
    let control = Control::start(options);
    if options.method != Method::Paper {
        return kernel::count(&train, most, control);
    }
    // A pass costs in proportion to its tracks.
    let share = |tracks: usize| (tracks * (tracks + 1)) as f64 / (most * (most + 1)) as f64;
    (1..=most).map(|k| paper::count(&train, k, control.stage(share(k - 1), share(k)))).collect()
}

fn countable(train: &Train, options: &Options) -> Result<Train, Error> {
    if !options.rules.is_empty() {
        return Err(Error::RulesUnsupported);
    }
    if options.method == Method::SubsetDp {
        return Err(Error::CannotCount(options.method));
    }
    check_width(train)?;
    Ok(train.contracted())
}
