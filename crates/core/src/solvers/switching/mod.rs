//! Sorting in a flat yard. `docs/algorithms.md` has the reasoning.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::run::Control;
use crate::{Instance, Move, Objective, Obstacle, ShuntStatus, SwitchPlan, Switching, Work};

/// The most states that the search keeps.
const MOST_STATES: usize = 1 << 20;

/// Dijkstra's search over all moves, which only tiny yards allow.
pub(crate) fn solve(
    instance: &Instance,
    objective: Objective,
    start: Option<SwitchPlan>,
    control: Control,
) -> Switching {
    let yard = instance.yard();
    let status = if start.is_some() { ShuntStatus::Feasible } else { ShuntStatus::Unknown };
    let lower_bound = Work { milliseconds: yard.has_times().then_some(0), ..Work::default() };
    let mut result =
        Switching { status, objective, plan: start, lower_bound, obstacle: None, stopped: None };
    let mut open = BTreeMap::from([((0, 0), (instance.start(), Vec::<Move>::new()))]);
    let (mut seen, mut made) = (FxHashSet::default(), 0);
    while let Some(((cost, _), (state, moves))) = open.pop_first() {
        result.stopped = control.check().err();
        if result.stopped.is_some() || made > MOST_STATES {
            return result;
        }
        let from = moves.last().map(|step| step.track());
        if !seen.insert((state.clone(), from)) {
            continue;
        }
        if instance.departures(&state).is_some() {
            match objective {
                Objective::Time => result.lower_bound.milliseconds = Some(cost),
                Objective::Moves => result.lower_bound.moves = moves.len(),
            }
            let plan = SwitchPlan::new(instance, moves).ok();
            return Switching { status: ShuntStatus::Optimal, plan, ..result };
        }
        for track in instance.tracks().filter(|&track| !instance.room(track).closed) {
            let pulls = (1..=state.cars_on(track).len()).map(|cars| Move::Pull { track, cars });
            for step in
                pulls.chain((1..=state.engine().len()).map(|cars| Move::Push { track, cars }))
            {
                let mut next = state.clone();
                next.shift(step);
                if instance.holds(yard.lead, next.engine())
                    && instance.overfull(&next, [track]).is_none()
                {
                    let cars = state.engine().len() + next.engine().len();
                    let price = match objective {
                        Objective::Time => yard.move_milliseconds(from, track, cars),
                        Objective::Moves => 1,
                    };
                    made += 1;
                    open.insert((cost + price, made), (next, [&moves[..], &[step]].concat()));
                }
            }
        }
    }
    Switching { status: ShuntStatus::Infeasible, obstacle: Some(Obstacle::NoRoomToWork), ..result }
}
