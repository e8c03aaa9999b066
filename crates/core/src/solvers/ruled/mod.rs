//! Solving under yard rules, where a destination may spread over many tracks.

mod beam;
mod layer;

use crate::model::Problem;
use crate::run::Control;
use crate::solvers::Race;
use crate::solvers::spans::{self, Weights};
use crate::{Certificate, Destination, Error, Plan, StopReason, Track};
use beam::{Beam, Found, Grain};

/// The work that the solver without rules gets for its bound, some tenths of a second.
const UNRULED_WORK: u64 = 1 << 25;

pub(crate) fn solve(
    problem: &Problem,
    race: &mut Race,
    control: Control,
    work: Option<u64>,
) -> Result<(), Error> {
    let train = problem.train();
    race.raise(problem.fills(problem.bulk(0..train.cars())).0.max(1), Some(Certificate::Capacity));
    let relaxed = problem.without_lengths();
    let forced = problem.forced_order();
    if let Some(order) = &forced {
        race.raise(relaxed.tracks(order), None);
    }
    race.raise(relaxed.longest_rule(), None);
    // Weights may yet prove the same bound checkably, but a forced order must stay linear.
    if race.is_over() && (race.is_certified() || forced.is_some()) {
        return Ok(());
    }

    control.report_bounds(race.lower(), race.upper());
    let unruled = Problem::unruled(train);
    let mut free = Race::new(&unruled, None);
    let ended = spans::solve(&unruled, &mut free, control.silent(), Some(UNRULED_WORK));
    let free = free.finish(None);
    race.raise(free.lower_bound, free.certificate);
    race.offer(problem, &problem.nearest_allowed(free.plan.order()));
    ended?;
    if race.is_over() {
        return Ok(());
    }
    let weights = spans::guide(train, control)?;
    // A round of the beams costs about as much as all before it.
    let rounds =
        work.map_or(u64::MAX, |work| (work / train.cars().pow(2) as u64).max(1).ilog2().into());
    Ok(widen(problem, &relaxed, &weights, race, rounds, control)?)
}

/// Runs ever wider beams. One that never had to drop a state was an exhaustive search.
fn widen(
    problem: &Problem,
    relaxed: &Problem,
    weights: &Weights,
    race: &mut Race,
    rounds: u64,
    control: Control,
) -> Result<(), StopReason> {
    let mut beams = vec![Beam::new(problem, weights, Grain::Destination)];
    if !problem.places_optimally() {
        // Whole destinations prove nothing here. Ignoring lengths gives bounds; single cars give both.
        beams.push(Beam::new(relaxed, weights, Grain::Destination));
        beams.push(Beam::new(problem, weights, Grain::Car));
    }
    for round in 0..=rounds {
        let mut index = 0;
        while let Some(beam) = beams.get(index) {
            let is_relaxed = !std::ptr::eq(beam.problem(), problem);
            let proves = beam.grain() == Grain::Car || beam.problem().places_optimally();
            // A tight limit prunes most, so half the rounds ask for the target outright.
            let tracks =
                if round % 2 == 1 || is_relaxed { race.target() } else { race.worthwhile() };
            let Found { steps, exhaustive } = beam.run(tracks, round, control)?;
            let fewest =
                steps.as_ref().map_or(tracks + 1, |steps| steps[steps.len() - 1].1 as usize + 1);
            if exhaustive && proves {
                race.raise(fewest, None);
            }
            if let Some(steps) = &steps {
                offer(problem, beam.grain(), steps, race);
            }
            control.report_bounds(race.lower(), race.upper());
            if race.is_over() {
                return Ok(());
            }
            let spent = if is_relaxed {
                steps.is_some()
            } else {
                !proves && exhaustive && tracks == race.worthwhile()
            };
            if spent {
                beams.remove(index);
            } else {
                index += 1;
            }
        }
    }
    Ok(())
}

fn offer(problem: &Problem, grain: Grain, steps: &[(u32, u32)], race: &mut Race) {
    if grain == Grain::Destination {
        let order: Vec<_> =
            steps.iter().map(|&(item, _)| Destination::from_index(item as usize)).collect();
        return race.offer(problem, &order);
    }
    let mut assignment = vec![Track::from_index(0); steps.len()];
    for &(span, track) in steps {
        let car = crate::Car::at(problem.train().start_of(span as usize));
        assignment[car.index()] = Track::from_index(track as usize);
    }
    let plan = Plan::from_assignment(problem.train(), &assignment);
    race.offer_plan(plan.expect("the beam ends a destination before it begins the next"));
}
