//! Sequences of pulls that are worth a trial.

use itertools::Itertools;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::job::{Job, fits};
use super::lagrangian::relaxation::Multipliers;
use super::routes::Sequence;

/// A sequence, with multipliers to start from.
#[derive(Clone)]
pub(super) struct Candidate {
    pub(super) sequence: Sequence,
    pub(super) multipliers: Multipliers,
}

impl Candidate {
    pub(super) fn remove(&mut self, pull: usize) {
        self.sequence.pulls.remove(pull);
        self.multipliers.prices.remove(pull);
    }

    fn insert(&mut self, pull: usize, track: Option<usize>) {
        // A pull is mostly priced like its neighbour.
        let prices = &mut self.multipliers.prices;
        prices.insert(pull, prices.get(pull).or(prices.last()).copied().unwrap_or_default());
        self.sequence.pulls.insert(pull, track);
    }

    /// Makes one change or a few, and never more than `most_pulls` pulls.
    pub(super) fn vary(&mut self, job: &Job, most_pulls: usize, rng: &mut ChaCha8Rng) {
        let before = self.sequence.clone();
        for _ in 0..MOST_CHANGES {
            self.change(job, most_pulls, rng);
            if self.sequence != before && !rng.random_bool(ANOTHER_CHANGE) {
                return;
            }
        }
    }

    fn change(&mut self, job: &Job, most_pulls: usize, rng: &mut ChaCha8Rng) {
        let pulls = self.sequence.pulls.len();
        let track = Some(rng.random_range(0..job.rooms.len()));
        if pulls < most_pulls && (pulls == 0 || rng.random()) {
            return self.insert(rng.random_range(0..=pulls), track);
        }
        if pulls == 0 {
            return;
        }
        let (pull, other) = (rng.random_range(0..pulls), rng.random_range(0..pulls));
        match rng.random_range(0..4) {
            0 => self.sequence.pulls[pull] = track,
            1 => self.sequence.pulls.swap(pull, other),
            2 => {
                let moved = self.sequence.pulls[pull];
                self.remove(pull);
                self.insert(other, moved);
            }
            _ => self.rehouse(job, rng.random_range(0..job.parts.len()), track),
        }
    }

    /// Makes `track` the home of `part`, in exchange with its owner if it has one, if both fit.
    fn rehouse(&mut self, job: &Job, part: usize, track: Option<usize>) {
        let homes = &mut self.sequence.homes;
        let suits = |part: usize, home: Option<usize>| {
            home.is_some_and(|home| fits(job.parts[part].total, job.rooms[home]))
        };
        match homes.iter().position(|&home| home == track) {
            _ if !suits(part, track) => {}
            None => homes[part] = track,
            Some(owner) if suits(owner, homes[part]) => homes.swap(part, owner),
            Some(_) => {}
        }
    }
}

/// The chance of one more change, which lets the search cross a sequence that is worse.
const ANOTHER_CHANGE: f64 = 0.3;
/// Some changes change nothing, and in a tiny yard all may.
const MOST_CHANGES: usize = 12;

/// Ways to pull in turn `pulls` times: all of `cycle`, which ends with `homes`, or fewer of the
/// homes, which then need not be emptied. Small spare tracks are left out as well.
pub(super) fn in_turn(cycle: &[usize], homes: &[usize], pulls: usize) -> Vec<Sequence> {
    let (spares, pulled_homes) = cycle.split_at(cycle.len() - homes.len());
    let shares = [
        (spares.len(), homes.len()),
        (spares.len(), homes.len() / 2),
        (spares.len() / 2, homes.len()),
    ];
    let cycles = shares.into_iter().map(|(s, h)| [&spares[..s], &pulled_homes[..h]].concat());
    let cycles = cycles.filter(|cycle| !cycle.is_empty());
    cycles.map(|cycle| Sequence::in_turn(&cycle, pulls, homes)).unique().collect()
}
