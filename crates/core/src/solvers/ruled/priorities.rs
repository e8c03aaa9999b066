//! Learning which destinations a beam should not leave for last, as in squeaky wheel
//! optimisation (Joslin and Clements, 1999).
//!
//! A bound sees only some of the rules, so a beam that follows it puts off the destinations that
//! the others make hard, and then finds no room for them.

use super::beam::{Beam, Outcome};
use crate::model::Problem;
use crate::run::Meter;
use crate::{Destination, StopReason};

/// The narrow beams that share the work of one wide one. More learn faster but each sees less.
const TRIES: usize = 8;
/// What being left over adds to a destination's priority, in tracks: about what a good step wastes.
const BLAME: f32 = 0.01;
/// What is left of a priority after each beam, so that old failures fade.
const RETAINED: f32 = 0.9;

/// By destination, what placing it early is worth to a beam, in tracks.
pub(super) struct Priorities(Vec<f32>);

impl Priorities {
    pub(super) fn new(destinations: usize) -> Self {
        Self(vec![0.0; destinations])
    }

    /// Spends the work of `beam` on several narrower ones, each learning from the one before.
    pub(super) fn search(&mut self, beam: Beam, meter: &mut Meter) -> Result<Outcome, StopReason> {
        let (width, mut tries) = (beam.width.div_ceil(TRIES), TRIES.min(beam.width));
        loop {
            let outcome = Beam { width, priorities: &self.0, ..beam }.run(meter)?;
            if outcome.fits || outcome.is_exhaustive {
                return Ok(outcome);
            }
            self.learn(beam.heuristic.problem, outcome.left_over.clone());
            tries -= 1;
            if tries == 0 {
                return Ok(outcome);
            }
        }
    }

    fn learn(&mut self, problem: &Problem, mut late: Vec<f32>) {
        // What a rule puts before a late destination has held it up.
        let all: Vec<_> = (0..late.len()).map(Destination::from_index).collect();
        for to in problem.nearest_allowed(&all).into_iter().rev().map(Destination::index) {
            problem.before(to).for_each(|earlier| late[earlier] = late[earlier].max(late[to]));
        }
        for (priority, late) in self.0.iter_mut().zip(late) {
            *priority = *priority * RETAINED + late * BLAME;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Rules, Train};

    #[test]
    fn a_late_destination_raises_all_that_go_before_it_and_the_priority_fades() {
        let train = Train::new(0..5).unwrap();
        let order = |indices: [usize; 2]| indices.map(Destination::from_index);
        let rules = Rules::new().order(order([3, 0])).order(order([0, 2])).order(order([2, 4]));
        let problem = Problem::new(&train, &rules).unwrap();
        let mut priorities = Priorities::new(5);
        priorities.learn(&problem, vec![0.0, 0.0, 1.0, 0.0, 0.0]);
        assert_eq!(priorities.0, [BLAME, 0.0, BLAME, BLAME, 0.0]);

        priorities.learn(&problem, vec![0.0, 1.0, 0.0, 0.0, 0.0]);
        let faded = BLAME * RETAINED;
        assert_eq!(priorities.0, [faded, BLAME, faded, faded, 0.0]);
    }
}
