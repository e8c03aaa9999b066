//! What the verifier says about the moves of a flat yard, besides what it says about any answer.

use serde::Serialize;
use tmp_core::{Objective, Work};
use tmp_formats::shunting::{Seconds, YardSpec};
use tmp_formats::switching::amount::{duration, work};

use crate::verify::premises::Premises;
use crate::{Bound, Verdict};

/// The part of a [`Verdict`] that only moves have. The fields are those of its JSON, and the
/// verdict's own bounds are on the number of moves.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct MovesVerdict {
    /// The moves of a valid plan.
    pub moves: Option<usize>,
    /// Its working time, if the yard has times.
    pub work_seconds: Option<Seconds>,
    /// The cars that it moves.
    pub cars_moved: Option<usize>,
    /// The bound on time that the verifier has counted itself.
    pub proved_work_seconds: Option<Seconds>,
    /// The one that the file claims.
    pub claimed_work_seconds: Option<Seconds>,
    /// The claims that the verifier has not proved.
    pub unchecked: Vec<Bound>,
    /// What our first good answer would save, for a valid plan that is not ours.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub saving: Option<MovesSaving>,
    /// The yard that the moves were held to.
    pub yard: YardSpec,
    #[serde(skip)]
    work: Option<Work>,
    #[serde(skip)]
    premises: Vec<String>,
}

/// What a plan of ours saves of the figure that is minimised. It is 0 where ours is no better, and
/// the other figure is `None`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct MovesSaving {
    /// The moves saved.
    pub moves: Option<usize>,
    /// The time saved.
    pub work_seconds: Option<Seconds>,
}

impl MovesSaving {
    pub(super) fn new(theirs: Work, ours: Work, objective: Objective) -> Self {
        let times = theirs.milliseconds.zip(ours.milliseconds);
        let time = times.filter(|_| objective == Objective::Time).map(|(a, b)| a.saturating_sub(b));
        let moves = time.is_none().then(|| theirs.moves.saturating_sub(ours.moves));
        Self { moves, work_seconds: time.map(Seconds::from_milliseconds) }
    }

    pub(super) fn is_nothing(self) -> bool {
        self.moves == Some(0) || self.work_seconds == Some(Seconds::default())
    }

    fn line(self) -> String {
        let saves = match (self.moves, self.work_seconds) {
            _ if self.is_nothing() => "nothing".to_owned(),
            (_, Some(time)) => duration(time.milliseconds()),
            (Some(1), _) => "1 move".to_owned(),
            (moves, _) => format!("{} moves", moves.unwrap_or(0)),
        };
        format!("Our first good answer would save {saves}.")
    }
}

impl MovesVerdict {
    /// With the `work` of valid moves, and no bounds yet.
    pub(super) fn new(premises: &Premises, work: Option<Work>) -> Self {
        Self {
            moves: work.map(|work| work.moves),
            work_seconds: work.and_then(|work| work.milliseconds).map(Seconds::from_milliseconds),
            cars_moved: work.map(|work| work.cars_moved),
            proved_work_seconds: None,
            claimed_work_seconds: None,
            unchecked: Vec::new(),
            saving: None,
            yard: premises.site.yard().clone(),
            work,
            premises: premises.lines(),
        }
    }

    /// The text of the `verdict` that this is part of, after its title.
    pub(in crate::verify) fn lines(&self, verdict: &Verdict) -> Vec<String> {
        let valid = self.work.map(|it| format!("Plan: valid, with {}.", work(it)));
        let valid = valid.unwrap_or_else(|| "Plan: none given.".to_owned());
        let mut lines = self.premises.clone();
        lines.extend(verdict.fault_lines("Plan").unwrap_or_else(|| vec![valid]));
        lines.extend(self.saving.map(MovesSaving::line));
        if let Some(fault) = &verdict.bound_fault {
            lines.push(format!("Lower bounds: rejected: {fault}."));
            return lines;
        }
        let (proved, claimed) = (verdict.proved_lower_bound, verdict.claimed_lower_bound);
        lines.extend(proved.map(|it| on_bound("moves", it, claimed, self.moves)));
        let (proved, claimed) = (self.proved_work_seconds, self.claimed_work_seconds);
        lines.extend(proved.map(|it| on_bound("seconds", it, claimed, self.work_seconds)));
        if self.unchecked.contains(&Bound::Infeasible) {
            lines.push("That there is no plan is not checked.".to_owned());
        }
        lines
    }
}

fn on_bound<T: Copy + Ord + std::fmt::Display>(
    name: &str,
    proved: T,
    claimed: Option<T>,
    own: Option<T>,
) -> String {
    let state = match claimed.filter(|&claimed| claimed > proved) {
        Some(claimed) => format!(
            "{claimed}, not checked: counting couplings proves {proved}, and the rest stands on \
             the solver's search"
        ),
        None if own == Some(proved) => format!("{proved}, proved; no plan has fewer"),
        None => format!("{proved}, proved"),
    };
    format!("Lower bound on {name}: {state}.")
}
