//! Rules checked against a train, and how they place a destination on the tracks.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;

use crate::{Car, Destination, RuleError, Rules, Train};

/// The end of a partial plan: the track being filled, its last car, and what stands on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cursor {
    pub(crate) track: u32,
    pub(crate) position: u32,
    pub(crate) cars: u32,
    pub(crate) length: u64,
}

impl Cursor {
    pub(crate) const START: Self = Self { track: 0, position: 0, cars: 0, length: 0 };

    pub(crate) fn tracks(self) -> usize {
        self.track as usize + 1
    }

    fn next_track(self) -> Self {
        Self { track: self.track + 1, ..Self::START }
    }
}

/// A train with rules that some plan meets. Solvers know the rules only through this.
#[derive(Clone)]
pub(crate) struct Problem<'a> {
    train: &'a Train,
    /// Cars a track. Lengths lower it to the number of shortest cars that fit.
    capacity: Option<u32>,
    /// Present only where lengths say more than `capacity` does.
    lengths: Option<Ruler>,
    /// Pairs (later, earlier), sorted.
    precedences: Vec<(u32, u32)>,
    /// The order rules as given.
    orders: &'a [Vec<Destination>],
}

#[derive(Clone)]
struct Ruler {
    track: u64,
    /// Running total of the cars' lengths in the order of the train's spans, from 0.
    total: Vec<u64>,
}

impl<'a> Problem<'a> {
    pub(crate) fn unruled(train: &'a Train) -> Self {
        Self { train, capacity: None, lengths: None, precedences: Vec::new(), orders: &[] }
    }

    pub(crate) fn new(train: &'a Train, rules: &'a Rules) -> Result<Self, RuleError> {
        let mut problem = Self { orders: &rules.orders, ..Self::unruled(train) };
        let mut capacity = rules.capacity.unwrap_or(usize::MAX).min(train.cars());
        if capacity == 0 {
            return Err(RuleError::ZeroCapacity);
        }
        if let Some(lengths) = &rules.lengths {
            let ruler = Ruler::new(train, lengths.track, &lengths.cars)?;
            let ascending = lengths.cars.iter().copied().sorted_unstable().collect_vec();
            capacity = capacity.min(fitting(ascending.iter(), lengths.track));
            let binds = fitting(ascending.iter().rev(), lengths.track) < capacity;
            problem.lengths = binds.then_some(ruler);
        }
        problem.capacity = (capacity < train.cars()).then_some(capacity as u32);

        if let Some(&to) =
            rules.orders.iter().flatten().find(|to| to.index() >= train.destinations())
        {
            return Err(RuleError::UnknownDestination(to));
        }
        let pairs = rules.orders.iter().flat_map(|order| order.iter().tuple_windows());
        problem.precedences = pairs.map(|(a, b)| (b.index() as u32, a.index() as u32)).collect();
        problem.precedences.sort_unstable();
        problem.precedences.dedup();
        if problem.has_order_rules() {
            problem.check_orders()?;
        }
        Ok(problem)
    }

    fn check_orders(&self) -> Result<(), RuleError> {
        let all = (0..self.train.destinations()).map(Destination::from_index).collect_vec();
        let mut stuck = vec![true; all.len()];
        for destination in self.nearest_allowed(&all) {
            stuck[destination.index()] = false;
        }
        let Some(mut at) = stuck.iter().position(|&stuck| stuck) else { return Ok(()) };
        // Whatever is stuck waits for something stuck, so walking back must come round.
        let (mut walk, mut seen) = (Vec::new(), vec![None; all.len()]);
        while seen[at].is_none() {
            seen[at] = Some(walk.len());
            walk.push(all[at]);
            at = self.before(at).find(|&earlier| stuck[earlier]).unwrap_or(at);
        }
        let mut cycle = walk.split_off(seen[at].unwrap_or(0));
        cycle[1..].reverse();
        Err(RuleError::Contradiction(cycle))
    }

    pub(crate) fn train(&self) -> &'a Train {
        self.train
    }

    /// Whether every plan meets the rules.
    pub(crate) fn is_free(&self) -> bool {
        self.capacity.is_none() && self.lengths.is_none() && !self.has_order_rules()
    }

    fn has_order_rules(&self) -> bool {
        !self.precedences.is_empty()
    }

    /// Whether [`Self::place`] is optimal for every order, as it is for cars of equal length.
    pub(crate) fn places_optimally(&self) -> bool {
        self.lengths.is_none()
    }

    /// The cars that a track holds, if not all.
    pub(crate) fn capacity(&self) -> Option<u32> {
        self.capacity
    }

    /// The length of a track, if it says more than [`Self::capacity`].
    pub(crate) fn track_length(&self) -> Option<u64> {
        self.lengths.as_ref().map(|ruler| ruler.track)
    }

    /// The order rules as given.
    pub(crate) fn orders(&self) -> &'a [Vec<Destination>] {
        self.orders
    }

    /// The destinations that a rule puts directly before `destination`.
    pub(crate) fn before(&self, destination: usize) -> impl Iterator<Item = usize> + '_ {
        partners(&self.precedences, destination)
    }

    /// Whether `order`, which names each destination once, meets the order rules.
    pub(crate) fn allows(&self, order: &[Destination]) -> bool {
        let rank = ranks(order);
        self.precedences
            .iter()
            .all(|&(later, earlier)| rank[earlier as usize] < rank[later as usize])
    }

    /// The destinations, in order, of the chain of order rules that has the most cars. It is empty
    /// without order rules.
    pub(crate) fn longest_chain(&self) -> Vec<usize> {
        if !self.has_order_rules() {
            return Vec::new();
        }
        let all = (0..self.train.destinations()).map(Destination::from_index).collect_vec();
        // By destination: the cars of the longest chain that ends in it, and the one before it there.
        let mut chains = vec![(0, None); all.len()];
        for to in self.nearest_allowed(&all).into_iter().map(Destination::index) {
            let earlier = self.before(to).max_by_key(|&earlier| chains[earlier].0);
            let cars = earlier.map_or(0, |earlier| chains[earlier].0);
            chains[to] = (cars + self.train.spans_of(to).len(), earlier);
        }
        let last =
            (0..all.len()).filter(|&to| chains[to].1.is_some()).max_by_key(|&to| chains[to].0);
        let mut chain = std::iter::successors(last, |&to| chains[to].1).collect_vec();
        chain.reverse();
        chain
    }

    /// `wish`, with each destination held back until those that must precede it have left.
    pub(crate) fn nearest_allowed(&self, wish: &[Destination]) -> Vec<Destination> {
        let rank = ranks(wish);
        let after = self.precedences.iter().map(|&(b, a)| (a, b)).sorted_unstable().collect_vec();
        let mut waiting = (0..wish.len()).map(|j| self.before(j).count()).collect_vec();
        let mut ready: BinaryHeap<_> =
            (0..wish.len()).filter(|&j| waiting[j] == 0).map(|j| Reverse(rank[j])).collect();
        let mut order = Vec::with_capacity(wish.len());
        while let Some(Reverse(next)) = ready.pop() {
            order.push(wish[next]);
            for later in partners(&after, wish[next].index()) {
                waiting[later] -= 1;
                if waiting[later] == 0 {
                    ready.push(Reverse(rank[later]));
                }
            }
        }
        order
    }

    /// Puts `destination` behind `cursor`, telling `put` which positions go to which track.
    ///
    /// Each track takes the latest cars that fit, which leaves the earliest for the last track
    /// and so the most room behind them. Without a capacity this is the paper's ψ.
    #[inline]
    pub(crate) fn place(
        &self,
        mut cursor: Cursor,
        destination: usize,
        mut put: impl FnMut(&[u32], u32),
    ) -> Cursor {
        let offset = self.train.spans_of(destination).start;
        let cars = self.train.positions_of(destination);
        let mut from = cars.partition_point(|&position| position <= cursor.position);
        let mut end = cars.len();
        loop {
            if let Some(capacity) = self.capacity {
                from = from.max(end.saturating_sub((capacity - cursor.cars) as usize));
                cursor.cars += (end - from) as u32;
            }
            if let Some(ruler) = &self.lengths {
                let total = &ruler.total[offset..];
                let room = ruler.track - cursor.length;
                from += total[from..end].partition_point(|&sum| total[end] - sum > room);
                cursor.length += total[end] - total[from];
            }
            put(&cars[from..end], cursor.track);
            if from == 0 {
                return Cursor { position: cars[end - 1], ..cursor };
            }
            (cursor, end, from) = (cursor.next_track(), from, 0);
        }
    }

    /// The tracks that `order` takes.
    pub(crate) fn tracks(&self, order: &[Destination]) -> usize {
        order.iter().fold(Cursor::START, |at, to| self.place(at, to.index(), |_, _| {})).tracks()
    }

    /// The number and the length of the cars that `spans` start at, each 0 where no rule counts it.
    #[inline]
    pub(crate) fn bulk(&self, spans: std::ops::Range<usize>) -> (u32, u64) {
        (
            self.capacity.map_or(0, |_| spans.len() as u32),
            self.lengths
                .as_ref()
                .map_or(0, |ruler| ruler.total[spans.end] - ruler.total[spans.start]),
        )
    }

    /// How many tracks a `bulk` fills, as a whole number and, for ranking only, as a fraction.
    #[inline]
    pub(crate) fn fills(&self, (cars, length): (u32, u64)) -> (usize, f32) {
        let by =
            |amount: u64, room: u64| (amount.div_ceil(room) as usize, amount as f32 / room as f32);
        let cars = self.capacity.map_or((0, 0.0), |capacity| by(cars.into(), capacity.into()));
        let length = self.lengths.as_ref().map_or((0, 0.0), |ruler| by(length, ruler.track));
        (cars.0.max(length.0), cars.1.max(length.1))
    }
}

impl Ruler {
    fn new(train: &Train, track: u64, cars: &[u64]) -> Result<Self, RuleError> {
        if cars.len() != train.cars() {
            return Err(RuleError::LengthCount);
        }
        let long = cars.iter().positions(|&car| car > track).map(Car::from_index).collect_vec();
        if !long.is_empty() {
            return Err(RuleError::CarsTooLong(long));
        }
        let mut total = vec![0u64];
        for span in 0..cars.len() {
            let length = cars[Car::at(train.start_of(span)).index()];
            total.push(total[span].checked_add(length).ok_or(RuleError::LengthOverflow)?);
        }
        Ok(Self { track, total })
    }
}

/// How many of `lengths`, from the first on, fit in `room`.
fn fitting<'a>(lengths: impl Iterator<Item = &'a u64>, room: u64) -> usize {
    lengths
        .scan(room, |room, &length| {
            *room = room.checked_sub(length)?;
            Some(())
        })
        .count()
}

fn partners(sorted: &[(u32, u32)], key: usize) -> impl Iterator<Item = usize> + '_ {
    let from = sorted.partition_point(|pair| (pair.0 as usize) < key);
    sorted[from..].iter().take_while(move |pair| pair.0 as usize == key).map(|pair| pair.1 as usize)
}

fn ranks(order: &[Destination]) -> Vec<usize> {
    let mut rank = vec![0; order.len()];
    for (place, destination) in order.iter().enumerate() {
        rank[destination.index()] = place;
    }
    rank
}
