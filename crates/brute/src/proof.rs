//! Checking a certificate. `docs/certificates.md` proves each inequality used here.

use std::collections::{HashMap, HashSet};

use crate::placer::{End, Placer};
use crate::{Certificate, ConnectivityCut, Leaf, MAX_DEPTH, ProofFault, ProofStep, Rules, prizes};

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
        Certificate::Weights(weights) => {
            let (circle, spans) = Circle::new(train);
            circle.weight_bound(weights, &spans)
        }
        Certificate::Branching { refutes, steps } => {
            let (circle, spans) = Circle::new(train);
            circle.check_tree(*refutes, steps, spans).map(|()| refutes + 1)
        }
        Certificate::Capacity {} => Ok(capacity_bound(train.len(), rules)),
        Certificate::Chain(chain) => {
            let placer = Placer::new(train, rules, chain.load)?;
            let chain = placer.chain(&chain.cars)?.into_iter();
            Ok(chain.fold(End::default(), |end, next| placer.place(end, next)).closed + 1)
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
    cars.div_ceil(rules.most_cars(cars).max(1)).max(by_length)
}

/// A start car, and as the end the car of its destination before it, going round.
#[derive(Clone, Copy)]
struct Span {
    start: usize,
    end: usize,
    /// Its destination, counted from 0 without holes.
    owner: usize,
}

/// A branch above the current node.
struct Branch<'a> {
    step: &'a ProofStep,
    is_second: bool,
    /// How many spans are allowed above it. They are kept at the front of the list of all.
    allowed: usize,
}

struct Circle<'a> {
    train: &'a [usize],
    destinations: usize,
}

impl<'a> Circle<'a> {
    /// With all its spans.
    fn new(train: &'a [usize]) -> (Self, Vec<Span>) {
        let mut cars: Vec<(usize, usize)> = train.iter().copied().zip(1..).collect();
        cars.sort_unstable();
        let mut spans = Vec::with_capacity(cars.len());
        for (owner, cars) in cars.chunk_by(|a, b| a.0 == b.0).enumerate() {
            let pairs = cars.iter().zip(cars.last().into_iter().chain(cars));
            spans.extend(pairs.map(|(start, end)| Span { start: start.1, end: end.1, owner }));
        }
        (Self { train, destinations: spans.last().map_or(0, |span| span.owner + 1) }, spans)
    }

    fn destination(&self, car: usize) -> Result<usize, ProofFault> {
        self.train.get(car.wrapping_sub(1)).copied().ok_or(ProofFault::NoSuchCar(car))
    }

    /// The `pairs` by position, if each is valid.
    fn weights(&self, pairs: &[(usize, u64)]) -> Result<Vec<(usize, i128)>, ProofFault> {
        let mut weights = Vec::new();
        for &(position, weight) in pairs {
            if position > self.train.len() {
                return Err(ProofFault::NoSuchPosition(position));
            }
            weights.push((position, checked(weight)?));
        }
        weights.sort_unstable();
        match weights.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            Some(pair) => Err(ProofFault::RepeatedPosition(pair[0].0)),
            None => Ok(weights),
        }
    }

    /// The sum of the ascending `weights`, and w₀ plus each destination's cheapest of `spans`, if
    /// each has one. A span costs its weight plus the `extra` of its start car.
    fn demand(
        &self,
        weights: &[(usize, i128)],
        extra: &HashMap<usize, i128>,
        spans: &[Span],
    ) -> (i128, Option<i128>) {
        // The running totals of the weights, and by position how many stand before it.
        let (mut totals, mut ranks) = (vec![0], Vec::with_capacity(self.train.len() + 2));
        for (rank, &(position, weight)) in weights.iter().enumerate() {
            totals.push(totals[rank] + weight);
            ranks.resize(position + 1, rank);
        }
        ranks.resize(self.train.len() + 2, weights.len());
        let (before, sum) = (|position: usize| totals[ranks[position]], totals[weights.len()]);

        let mut cheapest: Vec<Option<i128>> = vec![None; self.destinations];
        for &Span { start, end, owner } in spans {
            let weight = before(end + 1) - before(start) + if start > end { sum } else { 0 };
            let cost = weight + extra.get(&start).unwrap_or(&0);
            cheapest[owner] = Some(cheapest[owner].map_or(cost, |least| least.min(cost)));
        }
        (sum, cheapest.into_iter().chain([Some(before(1))]).sum())
    }

    fn weight_bound(&self, pairs: &[(usize, u64)], spans: &[Span]) -> Result<usize, ProofFault> {
        match self.demand(&self.weights(pairs)?, &HashMap::new(), spans) {
            (sum @ 1.., Some(demand)) => Ok(((demand + sum - 1) / sum) as usize),
            _ => Err(ProofFault::NoWeight),
        }
    }

    fn check_tree(
        &self,
        tracks: usize,
        steps: &[ProofStep],
        mut spans: Vec<Span>,
    ) -> Result<(), ProofFault> {
        if tracks >= self.train.len() {
            return Err(ProofFault::RefutesTooMuch(tracks));
        }
        // Some best plan starts no destination just behind one of its own cars.
        spans.retain(|span| span.start != span.end + 1);
        let mut path: Vec<Branch> = Vec::new();
        for (step, node) in (1..).zip(steps) {
            let allowed = path.last().map_or(spans.len(), |branch| self.narrow(&mut spans, branch));
            let (ProofStep::Start(cars) | ProofStep::Count { cars, .. }) = node else {
                if matches!(node, ProofStep::Leaf(leaf) if !self.refutes(tracks, &path, leaf, &spans[..allowed])?)
                {
                    return Err(ProofFault::NotRefuted { step });
                }
                while path.pop_if(|branch| branch.is_second).is_some() {}
                match path.last_mut() {
                    Some(branch) => branch.is_second = true,
                    None if step == steps.len() => return Ok(()),
                    None => return Err(ProofFault::SurplusStep { step: step + 1 }),
                }
                continue;
            };
            let destinations: Result<HashSet<_>, _> =
                cars.iter().map(|&car| self.destination(car)).collect();
            if destinations?.len() != 1 && matches!(node, ProofStep::Start(_)) {
                return Err(ProofFault::NotOneDestination { step });
            }
            if path.len() == MAX_DEPTH {
                return Err(ProofFault::TooDeep);
            }
            path.push(Branch { step: node, is_second: false, allowed });
        }
        Err(ProofFault::MissingBranch)
    }

    /// Moves the `spans` that the case of `branch` allows to the front, and says how many they are.
    fn narrow(&self, spans: &mut [Span], branch: &Branch) -> usize {
        let (cars, destination) = match (branch.step, branch.is_second) {
            (ProofStep::Start(cars), false) => (cars, Some(self.train[cars[0] - 1])),
            (ProofStep::Start(cars), true) | (ProofStep::Count { cars, at_most: 0 }, false) => {
                (cars, None)
            }
            _ => return branch.allowed,
        };
        let mut is_listed = vec![false; self.train.len() + 1];
        cars.iter().for_each(|&car| is_listed[car] = true);
        let is_allowed = |start: usize| match destination {
            Some(destination) => is_listed[start] || self.train[start - 1] != destination,
            None => !is_listed[start],
        };
        let mut allowed = 0;
        for index in 0..branch.allowed {
            if is_allowed(spans[index].start) {
                spans.swap(allowed, index);
                allowed += 1;
            }
        }
        allowed
    }

    /// Whether the cheapest of the allowed `spans` break the sum of the leaf's inequalities.
    fn refutes(
        &self,
        tracks: usize,
        path: &[Branch],
        leaf: &Leaf,
        spans: &[Span],
    ) -> Result<bool, ProofFault> {
        let mut weights = self.weights(&leaf.weights)?;
        let (mut extra, mut limit) = (HashMap::new(), 0);
        for &(depth, multiplier) in &leaf.counts {
            let Some(&Branch { step: ProofStep::Count { cars, at_most }, is_second, .. }) =
                path.get(depth)
            else {
                return Err(ProofFault::NoSuchCount(depth));
            };
            // count ≤ at_most, or −count ≤ −(at_most + 1). Of a count ≤ 0 no car is allowed.
            let times = if is_second { -checked(multiplier)? } else { checked(multiplier)? };
            if is_second || *at_most > 0 {
                cars.iter().for_each(|&car| *extra.entry(car).or_default() += times);
                limit += times * (i128::from(*at_most) + i128::from(is_second));
            }
        }
        for cut in &leaf.cuts {
            self.add_cut(cut, spans, &mut weights, &mut extra)?;
        }
        weights.sort_unstable();
        let (sum, demand) = self.demand(&weights, &extra, spans);
        Ok(demand.is_none_or(|demand| demand > tracks as i128 * sum + limit))
    }

    /// Adds: (loads of the exits) − (spans that leave) + (the destination starts inside) is at
    /// most the tracks times the number of exits. An exit is a position that leads out of the set.
    fn add_cut(
        &self,
        cut: &ConnectivityCut,
        spans: &[Span],
        weights: &mut Vec<(usize, i128)>,
        extra: &mut HashMap<usize, i128>,
    ) -> Result<(), ProofFault> {
        let (destination, weight) = (self.destination(cut.car)?, checked(cut.weight)?);
        let mut inside = vec![false; self.train.len() + 2];
        for &(first, last) in &cut.slots {
            if first < 2 || first > last || last > self.train.len() {
                return Err(ProofFault::BadSlots(first, last));
            }
            inside[first..=last].fill(true);
        }
        // An exit ends a range, and one that ends several counts once.
        let ends: HashSet<_> = cut.slots.iter().map(|&(_, last)| last).collect();
        weights
            .extend(ends.into_iter().filter(|&last| !inside[last + 1]).map(|exit| (exit, weight)));
        for &Span { start, end, .. } in spans.iter().filter(|span| inside[span.start]) {
            let is_own = self.train[start - 1] == destination;
            *extra.entry(start).or_default() +=
                weight * (i128::from(is_own) - i128::from(!inside[end + 1]));
        }
        Ok(())
    }
}

/// A multiplier. Below 2⁵³, it leaves 74 bits for the product of any two sizes of the input.
fn checked(weight: u64) -> Result<i128, ProofFault> {
    if weight < 1 << 53 { Ok(weight.into()) } else { Err(ProofFault::WeightTooLarge(weight)) }
}
