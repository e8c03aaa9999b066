//! Checking a proof by prizes. `docs/certificates.md` has the argument.

use std::collections::HashMap;

use crate::placer::{End, Placer};
use crate::{MAX_CELLS, MAX_STATES, Prizes, ProofFault, Rules};

/// In the table, where no walk can finish the chain.
const STUCK: i64 = -1;

/// Checks that `proof.refutes` tracks are too few.
pub(crate) fn check(train: &[usize], proof: &Prizes, rules: &Rules) -> Result<(), ProofFault> {
    if proof.refutes >= train.len() {
        return Err(ProofFault::RefutesTooMuch(proof.refutes));
    }
    let placer = Placer::new(train, rules, proof.load)?;
    let chain = placer.chain(&proof.chain)?;
    let mut prizes: HashMap<_, _> = chain.iter().map(|&destination| (destination, 0)).collect();
    for &(car, prize) in &proof.prizes {
        if prizes.insert(placer.destination(car)?, i64::from(prize)).is_some() {
            return Err(ProofFault::RepeatedPrize(car));
        }
    }
    let shape = [proof.refutes, chain.len() + 1, train.len() + 1, placer.room + 1];
    let cells = shape.iter().fold(1usize, |cells, &side| cells.saturating_mul(side));
    if cells > MAX_CELLS || proof.states > most_states(placer.cars.len()) {
        return Err(ProofFault::TooLarge);
    }
    let levels = chain.into_iter().zip(0..).collect();
    let mut walks = Walks { placer, levels, prizes, shape, most: vec![STUCK; cells] };
    walks.fill();
    walks.search(proof.states)
}

/// A state takes time with the square of the destinations.
fn most_states(destinations: usize) -> usize {
    (MAX_STATES as u64 * 32 * 32 / (destinations.max(32) as u64).pow(2)) as usize
}

struct Walks<'a> {
    placer: Placer<'a>,
    /// For each destination of the chain, the number of those before it.
    levels: HashMap<usize, usize>,
    prizes: HashMap<usize, i64>,
    /// The number of tracks, levels, positions and loads.
    shape: [usize; 4],
    /// The most that a walk can collect from each end on.
    most: Vec<i64>,
}

impl Walks<'_> {
    fn cell(&self, level: usize, end: End) -> usize {
        let [_, levels, positions, loads] = self.shape;
        ((end.closed * levels + level) * positions + end.position) * loads + end.load
    }

    fn most(&self, level: usize, end: End) -> Option<i64> {
        (end.closed < self.shape[0])
            .then(|| self.most[self.cell(level, end)])
            .filter(|&most| most != STUCK)
    }

    /// The prize of `destination`, and the level after it, if it may come next on `level`.
    fn take(&self, level: usize, destination: usize) -> Option<(i64, usize)> {
        match self.levels.get(&destination) {
            Some(&own) => (own == level).then_some((0, level + 1)),
            None => Some((self.prizes.get(&destination).copied().unwrap_or(0), level)),
        }
    }

    /// One backward pass. A walk passes the next car by, or takes its destination.
    fn fill(&mut self) {
        let [tracks, levels, positions, loads] = self.shape;
        for (closed, position) in
            (0..tracks * positions).rev().map(|at| (at / positions, at % positions))
        {
            let ends = || (0..loads).map(|load| End { closed, position, load });
            let destination = self.placer.train.get(position).copied();
            let next_ends: Vec<_> =
                ends().filter_map(|end| Some(self.placer.place(end, destination?))).collect();
            for level in 0..levels {
                let next_track = self.most(level, End { closed: closed + 1, position: 0, load: 0 });
                let at_break = next_track.max((level + 1 == levels).then_some(0));
                let taken = destination.and_then(|to| self.take(level, to));
                for end in ends() {
                    let passing = match destination {
                        Some(_) => self.most(level, End { position: position + 1, ..end }),
                        None => at_break,
                    };
                    let taking = taken.and_then(|(prize, after)| {
                        Some(prize + self.most(after, next_ends[end.load])?)
                    });
                    let cell = self.cell(level, end);
                    self.most[cell] = passing.max(taking).unwrap_or(STUCK);
                }
            }
        }
    }

    /// Follows every order of the destinations while the prizes left can still be collected.
    fn search(&self, claimed: usize) -> Result<(), ProofFault> {
        let all: Vec<_> = self.placer.cars.keys().copied().collect();
        let index = |destination| all.partition_point(|&other| other < destination);
        let mut before = vec![Vec::new(); all.len()];
        for (first, second) in self.placer.precedences() {
            before[index(second)].push(index(first));
        }
        before.iter_mut().for_each(|list| list.sort_unstable());
        before.iter_mut().for_each(Vec::dedup);

        // By the destinations placed, their level and the prizes left: the ends worth going on from.
        let mut layer = HashMap::new();
        let owed: i64 = self.prizes.values().sum();
        if self.most(0, End::default()) >= Some(owed) {
            layer.insert((vec![false; all.len()], 0, owed), vec![End::default()]);
        }
        let mut states = 0;
        for _ in 0..all.len() {
            states += layer.values().map(Vec::len).sum::<usize>();
            if states > claimed {
                return Err(ProofFault::TooManyStates(claimed));
            }
            let (mut next, mut held) = (HashMap::<_, Vec<End>>::new(), 0);
            for ((placed, level, owed), ends) in &layer {
                let is_next = |&at: &usize| !placed[at] && before[at].iter().all(|&it| placed[it]);
                for at in (0..all.len()).filter(is_next) {
                    let Some((prize, level)) = self.take(*level, all[at]) else { continue };
                    let next_ends = ends.iter().map(|&end| self.placer.place(end, all[at]));
                    for end in next_ends.filter(|&end| self.most(level, end) >= Some(owed - prize))
                    {
                        let mut placed = placed.clone();
                        placed[at] = true;
                        let front = next.entry((placed, level, owed - prize)).or_default();
                        held -= front.len();
                        keep(front, end);
                        held += front.len();
                        if held > most_states(all.len()) {
                            return Err(ProofFault::TooLarge);
                        }
                    }
                }
            }
            layer = next;
        }
        if layer.is_empty() { Ok(()) } else { Err(ProofFault::Collectable) }
    }
}

/// Adds `end` to `front`, in which no end is as good as another.
fn keep(front: &mut Vec<End>, end: End) {
    let is_as_good = |a: End, b: End| {
        a.closed < b.closed || a.closed == b.closed && a.position <= b.position && a.load <= b.load
    };
    if !front.iter().any(|&other| is_as_good(other, end)) {
        front.retain(|&other| !is_as_good(end, other));
        front.push(end);
    }
}
