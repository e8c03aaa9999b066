//! Checking a certificate. `docs/certificates.md` proves each inequality used here.

use std::collections::HashSet;

use crate::stepper::{End, Stepper};
use crate::{Certificate, Cut, Leaf, MAX_DEPTH, ProofFault, Rules, Step, prizes};

/// The number of tracks that `certificate` proves every plan for `train` to need under `rules`.
///
/// # Errors
/// If it is malformed, or fails to refute what it claims to. Weights and chains always prove some
/// bound, so compare the result with the bound that was claimed.
pub fn proved_bound(
    train: &[usize],
    certificate: &Certificate,
    rules: &Rules,
) -> Result<usize, ProofFault> {
    match certificate {
        Certificate::Weights(weights) => Circle::new(train).weight_bound(weights),
        Certificate::Branching { refutes, steps } => {
            Circle::new(train).check_tree(*refutes, steps).map(|()| refutes + 1)
        }
        Certificate::Capacity {} => Ok(capacity_bound(train.len(), rules)),
        Certificate::Chain(chain) => {
            let stepper = Stepper::new(train, rules, chain.load)?;
            let chain = stepper.chain(&chain.cars)?.into_iter();
            Ok(chain.fold(End::default(), |end, next| stepper.step(end, next)).closed + 1)
        }
        Certificate::Prizes(proof) => {
            prizes::check(train, proof, rules).map(|()| proof.refutes + 1)
        }
    }
}

fn capacity_bound(cars: usize, rules: &Rules) -> usize {
    let by_length = rules.track_length.as_ref().map_or(0, |(limit, lengths)| {
        let total: u128 = lengths.iter().copied().map(u128::from).sum();
        total.div_ceil(u128::from(*limit).max(1)).min(cars as u128) as usize
    });
    cars.div_ceil(most_cars(cars, rules).max(1)).max(by_length)
}

/// The track capacity or the number of shortest cars that fit the track length, whichever is less.
pub(crate) fn most_cars(cars: usize, rules: &Rules) -> usize {
    let fitting = rules.track_length.as_ref().map_or(cars, |(limit, lengths)| {
        let (mut lengths, mut total) = (lengths.clone(), 0);
        lengths.sort_unstable();
        let fits = |length: &&u64| {
            total += u128::from(**length);
            total <= u128::from(*limit)
        };
        lengths.iter().take_while(fits).count()
    });
    rules.track_capacity.unwrap_or(cars).min(fitting)
}

/// A branch above the current node, and whether this is its second case.
type Branch<'a> = (&'a Step, bool);

struct Circle<'a> {
    train: &'a [usize],
    /// Each destination with each of its cars, ascending.
    cars: Vec<(usize, usize)>,
}

impl<'a> Circle<'a> {
    fn new(train: &'a [usize]) -> Self {
        let mut cars: Vec<_> = train.iter().copied().zip(1..).collect();
        cars.sort_unstable();
        Self { train, cars }
    }

    fn destination(&self, car: usize) -> Result<usize, ProofFault> {
        self.train.get(car.wrapping_sub(1)).copied().ok_or(ProofFault::NoSuchCar(car))
    }

    /// For each destination, its spans: a start car, and as the end its car before, going round.
    fn spans(&self) -> impl Iterator<Item = impl Iterator<Item = (usize, usize)>> {
        self.cars.chunk_by(|a, b| a.0 == b.0).map(|cars| {
            cars.iter()
                .zip(cars.last().into_iter().chain(cars))
                .map(|(start, end)| (start.1, end.1))
        })
    }

    /// The weight of each position.
    fn spread(&self, pairs: &[(usize, u64)]) -> Result<Vec<i128>, ProofFault> {
        let mut weights = vec![None; self.train.len() + 1];
        for &(position, weight) in pairs {
            let place = weights.get_mut(position).ok_or(ProofFault::NoSuchPosition(position))?;
            if place.replace(checked(weight)?).is_some() {
                return Err(ProofFault::RepeatedPosition(position));
            }
        }
        Ok(weights.into_iter().map(|weight| weight.unwrap_or(0)).collect())
    }

    /// The sum of `weights`, and w₀ plus each destination's cheapest span that is `allowed`, if
    /// each has one. A span costs its weight plus the `extra` of its start car.
    fn demand(
        &self,
        weights: &[i128],
        extra: impl Fn(usize) -> i128,
        allowed: impl Fn(usize) -> bool,
    ) -> (i128, Option<i128>) {
        let mut before = vec![0];
        for (position, weight) in weights.iter().enumerate() {
            before.push(before[position] + weight);
        }
        let sum = before[weights.len()];
        let cost = |(start, end): (usize, usize)| {
            before[end + 1] - before[start] + if start > end { sum } else { 0 } + extra(start)
        };
        let cheapest =
            self.spans().map(|spans| spans.filter(|span| allowed(span.0)).map(cost).min());
        (sum, cheapest.chain([Some(weights[0])]).sum())
    }

    fn weight_bound(&self, pairs: &[(usize, u64)]) -> Result<usize, ProofFault> {
        match self.demand(&self.spread(pairs)?, |_| 0, |_| true) {
            (sum @ 1.., Some(demand)) => Ok(((demand + sum - 1) / sum) as usize),
            _ => Err(ProofFault::NoWeight),
        }
    }

    fn check_tree(&self, tracks: usize, steps: &[Step]) -> Result<(), ProofFault> {
        if tracks >= self.train.len() {
            return Err(ProofFault::RefutesTooMuch(tracks));
        }
        let mut path: Vec<Branch> = Vec::new();
        for (step, node) in (1..).zip(steps) {
            let (Step::Start(cars) | Step::Count { cars, .. }) = node else {
                if matches!(node, Step::Leaf(leaf) if !self.refutes(tracks, &path, leaf)?) {
                    return Err(ProofFault::NotRefuted { step });
                }
                while path.pop_if(|(_, second)| *second).is_some() {}
                match path.last_mut() {
                    Some((_, second)) => *second = true,
                    None if step == steps.len() => return Ok(()),
                    None => return Err(ProofFault::SurplusStep { step: step + 1 }),
                }
                continue;
            };
            let destinations: Result<HashSet<_>, _> =
                cars.iter().map(|&car| self.destination(car)).collect();
            if destinations?.len() != 1 && matches!(node, Step::Start(_)) {
                return Err(ProofFault::NotOneDestination { step });
            }
            if path.len() == MAX_DEPTH {
                return Err(ProofFault::TooDeep);
            }
            path.push((node, false));
        }
        Err(ProofFault::MissingBranch)
    }

    /// Whether the cheapest spans that `path` allows break the sum of the leaf's inequalities.
    fn refutes(&self, tracks: usize, path: &[Branch], leaf: &Leaf) -> Result<bool, ProofFault> {
        let mut weights = self.spread(&leaf.weights)?;
        let mut extra = vec![0; weights.len()];
        let mut limit = 0;
        for &(depth, multiplier) in &leaf.counts {
            let Some(&(Step::Count { cars, at_most }, second)) = path.get(depth) else {
                return Err(ProofFault::NoSuchCount(depth));
            };
            // count ≤ at_most, or −count ≤ −(at_most + 1).
            let times = if second { -checked(multiplier)? } else { checked(multiplier)? };
            cars.iter().for_each(|&car| extra[car] += times);
            limit += times * (i128::from(*at_most) + i128::from(second));
        }
        for cut in &leaf.cuts {
            self.add_cut(cut, &mut weights, &mut extra)?;
        }
        let allowed = self.allowed(path);
        let (sum, demand) = self.demand(&weights, |car| extra[car], |car| allowed[car]);
        Ok(demand.is_none_or(|demand| demand > tracks as i128 * sum + limit))
    }

    /// By car: whether its destination may start there.
    fn allowed(&self, path: &[Branch]) -> Vec<bool> {
        // Some best plan starts no destination just behind one of its own cars.
        let follows = self.train.windows(2).map(|pair| pair[0] != pair[1]);
        let mut allowed: Vec<_> = [false, true].into_iter().chain(follows).collect();
        for &(step, second) in path {
            if let Step::Start(listed) = step {
                let set: HashSet<_> = listed.iter().collect();
                let destination = self.train[listed[0] - 1];
                let from = self.cars.partition_point(|car| car.0 < destination);
                for (_, car) in self.cars[from..].iter().take_while(|car| car.0 == destination) {
                    allowed[*car] &= set.contains(car) != second;
                }
            }
        }
        allowed
    }

    /// Adds: (loads of the exits) − (spans that leave) + (the destination starts inside) is at
    /// most the tracks times the number of exits. An exit is a position that leads out of the set.
    fn add_cut(
        &self,
        cut: &Cut,
        weights: &mut [i128],
        extra: &mut [i128],
    ) -> Result<(), ProofFault> {
        let (destination, weight) = (self.destination(cut.car)?, checked(cut.weight)?);
        let mut inside = vec![false; self.train.len() + 2];
        for &(first, last) in &cut.slots {
            if first < 2 || first > last || last > self.train.len() {
                return Err(ProofFault::BadSlots(first, last));
            }
            inside[first..=last].fill(true);
        }
        for (position, total) in weights.iter_mut().enumerate() {
            *total += weight * i128::from(inside[position] && !inside[position + 1]);
        }
        for (start, end) in self.spans().flatten().filter(|&(start, _)| inside[start]) {
            let is_own = self.train[start - 1] == destination;
            extra[start] += weight * (i128::from(is_own) - i128::from(!inside[end + 1]));
        }
        Ok(())
    }
}

/// A multiplier. Below 2⁵³, it leaves 74 bits for the product of any two sizes of the input.
fn checked(weight: u64) -> Result<i128, ProofFault> {
    if weight < 1 << 53 { Ok(weight.into()) } else { Err(ProofFault::WeightTooLarge(weight)) }
}
