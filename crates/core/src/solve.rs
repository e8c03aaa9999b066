//! The entry points that return a plan.

use crate::model::Problem;
use crate::run::Control;
use crate::solvers::Incumbent;
use crate::solvers::{auto, kernel, paper, subset_dp};
use crate::{Certificate, Error, Method, Options, Plan, StopReason, Train};

/// The best plan of a run, the bound that it proved, and why it stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// A plan that meets the rules.
    pub plan: Plan,
    /// No plan has fewer tracks than this.
    pub lower_bound: usize,
    /// The proof of `lower_bound`; `None` where the bound rests on exhaustive search.
    pub certificate: Option<Certificate>,
    /// Why the run ended early, if it did.
    pub stopped: Option<StopReason>,
}

impl Solution {
    /// Whether the plan is proved to use the fewest tracks.
    pub fn is_optimal(&self) -> bool {
        self.plan.tracks() == self.lower_bound
    }
}

/// Whether a number of tracks suffices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// The plan fits.
    Yes,
    /// The lower bound is higher.
    No,
    /// The run was stopped first.
    Unknown,
}

/// The result of [`decide`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decision {
    /// Whether the tracks suffice.
    pub answer: Answer,
    /// The evidence: the plan for a yes, the bound for a no.
    pub solution: Solution,
}

/// Finds a plan on the fewest tracks. A run that is stopped returns the best plan so far.
///
/// # Errors
/// If no plan can meet the rules, or the method cannot take this train or these rules.
pub fn solve(train: &Train, options: &Options) -> Result<Solution, Error> {
    run(train, None, options, Control::start(options))
}

/// Finds out whether `tracks` tracks suffice, and stops as soon as it knows.
///
/// ```
/// use tmp_core::{Answer, Options, Train, decide};
///
/// let train = Train::new([1, 2, 3, 4, 5, 4, 3, 1, 2, 5])?;
/// assert_eq!(decide(&train, 2, &Options::new())?.answer, Answer::No);
/// assert_eq!(decide(&train, 3, &Options::new())?.answer, Answer::Yes);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`solve`].
pub fn decide(train: &Train, tracks: usize, options: &Options) -> Result<Decision, Error> {
    let solution = run(train, Some(tracks), options, Control::start(options))?;
    let answer = if solution.plan.tracks() <= tracks {
        Answer::Yes
    } else if solution.lower_bound > tracks {
        Answer::No
    } else {
        Answer::Unknown
    };
    Ok(Decision { answer, solution })
}

pub(crate) fn run(
    train: &Train,
    question: Option<usize>,
    options: &Options,
    control: Control,
) -> Result<Solution, Error> {
    if options.method != Method::Auto && !options.rules.is_empty() {
        return Err(Error::RulesUnsupported);
    }
    let problem = Problem::new(train, &options.rules)?;
    // No plan needs more tracks than cars, and this keeps later arithmetic small.
    let mut incumbent = Incumbent::new(&problem, question.map(|tracks| tracks.min(train.cars())));
    let ended = match options.method {
        Method::Auto => auto(&problem, &mut incumbent, control, None),
        Method::InclusionExclusion => kernel::solve(&problem, &mut incumbent, control),
        Method::Paper => paper::solve(&problem, &mut incumbent, control),
        Method::SubsetDp => subset_dp::solve(&problem, &mut incumbent, control),
    };
    match ended {
        Ok(()) => Ok(incumbent.finish(None)),
        Err(Error::Stopped(reason)) => Ok(incumbent.finish(Some(reason))),
        Err(error) => Err(error),
    }
}
