//! The sequences of some number of pulls that are worth a search.

use itertools::Itertools;

use super::task::{self, Roster};
use crate::StopReason;
use crate::run::Meter;
use crate::solvers::shunting::standing::Occupancy;

/// The work of looking at one beginning of a sequence.
const WORK_A_PREFIX: usize = 16;

/// Lists them in lexical order. Each pulls every dirty track, and of vacant tracks that are alike
/// it pulls the earlier ones first.
pub(super) struct Sequences {
    pulls: usize,
    /// The beginnings that have yet to be extended.
    stack: Vec<Vec<usize>>,
    current: Vec<usize>,
    tracks: Vec<Candidate>,
}

struct Candidate {
    track: usize,
    twin: Option<usize>,
    standing: usize,
    is_dirty: bool,
}

impl Sequences {
    pub(super) fn new(roster: &Roster, occupancies: &[Occupancy], pulls: usize) -> Self {
        let candidate = |&track: &usize| Candidate {
            track,
            twin: roster.twins[track],
            standing: roster.job.standing_on(track).len(),
            is_dirty: occupancies[track] == Occupancy::Dirty,
        };
        let tracks = roster.job.open.iter().map(candidate).collect();
        Self { pulls, stack: vec![Vec::new()], current: Vec::new(), tracks }
    }

    pub(super) fn pulls(&self) -> usize {
        self.pulls
    }

    /// The next sequence that may cost less than `ceiling`.
    pub(super) fn next(
        &mut self,
        ceiling: u64,
        meter: &mut Meter,
    ) -> Result<Option<&[usize]>, StopReason> {
        while let Some(prefix) = self.stack.last() {
            meter.spend(WORK_A_PREFIX * self.tracks.len())?;
            let is_promising = self.is_promising(prefix, ceiling);
            self.current = self.stack.pop().unwrap_or_default();
            let prefix = &self.current;
            if is_promising && prefix.len() == self.pulls {
                return Ok(Some(&self.current));
            } else if is_promising {
                let is_next = |it: &&Candidate| it.twin.is_none_or(|twin| prefix.contains(&twin));
                let longer = self.tracks.iter().rev().filter(is_next);
                self.stack.extend(longer.map(|it| [&prefix[..], &[it.track]].concat()));
            }
        }
        Ok(None)
    }

    /// Whether the dirty tracks can still be pulled, and the cars that must then move are few
    /// enough. No pull is empty.
    fn is_promising(&self, prefix: &[usize], ceiling: u64) -> bool {
        let is_owed = |it: &&Candidate| it.is_dirty && !prefix.contains(&it.track);
        let emptied = self.tracks.iter().filter(|it| it.is_dirty || prefix.contains(&it.track));
        let standing = emptied.map(|it| it.standing).filter(|&cars| cars > 0).collect_vec();
        prefix.len() + self.tracks.iter().filter(is_owed).count() <= self.pulls
            && task::cost(standing.iter().sum::<usize>() + self.pulls - standing.len(), 0) < ceiling
    }
}
