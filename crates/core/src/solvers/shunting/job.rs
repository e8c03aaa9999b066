//! A train and a yard, checked against each other and cut into outbound trains.

use itertools::Itertools;

use crate::model::Problem;
use crate::{Car, Destination, Error, RuleError, Rules, Track, Train, Yard, YardError};

/// A number of cars, and their length.
pub(super) type Size = [u64; 2];
/// Where a [`Size`] has its number of cars.
pub(super) const CARS: usize = 0;
/// Where a [`Size`] has its length.
pub(super) const LENGTH: usize = 1;

pub(super) fn fits(size: Size, room: Size) -> bool {
    size[CARS] <= room[CARS] && size[LENGTH] <= room[LENGTH]
}

pub(super) fn sum(sizes: impl IntoIterator<Item = Size>) -> Size {
    let add = |a: Size, b: Size| [CARS, LENGTH].map(|by| a[by].saturating_add(b[by]));
    sizes.into_iter().fold([0, 0], add)
}

/// What is left of `room` once `size` stands in it.
pub(super) fn less(room: Size, size: Size) -> Size {
    [CARS, LENGTH].map(|by| room[by] - size[by])
}

/// What is to be shunted, and where.
pub(crate) struct Job<'a> {
    pub(super) train: &'a Train,
    /// By car. Lengths are 0 if no track has one.
    pub(super) sizes: Vec<Size>,
    pub(super) total: Size,
    /// By track, and never above `total`, so that tracks which hold everything are alike.
    pub(super) rooms: Vec<Size>,
    pub(super) parts: Vec<Part>,
}

/// The cars of one outbound train, as a train of their own.
pub(super) struct Part {
    pub(super) train: Train,
    /// Its order rules, on its own destinations.
    rules: Rules,
    /// Each of its cars as a car of the inbound train.
    pub(super) cars: Vec<Car>,
    pub(super) total: Size,
}

impl Part {
    /// Sorting these cars in one stage. A route stands for a track of this problem.
    pub(super) fn problem(&self) -> Problem<'_> {
        Problem::new(&self.train, &self.rules).expect("the job has checked the rules")
    }
}

impl<'a> Job<'a> {
    pub(crate) fn new(train: &'a Train, yard: &Yard, rules: &Rules) -> Result<Self, Error> {
        check_tracks(yard, rules)?;
        let sizes = sizes(train, yard)?;
        let total = sum(sizes.iter().copied());
        let room = |room: &crate::Room| {
            let capacity = room.capacity.map_or(u64::MAX, |cars| cars as u64);
            [capacity.min(total[CARS]), room.length.unwrap_or(u64::MAX).min(total[LENGTH])]
        };
        let rooms = yard.rooms.iter().map(room).collect();
        let parts = parts(train, &takers(train, yard)?, &sizes, rules)?;
        Ok(Self { train, sizes, total, rooms, parts })
    }

    /// Whether some track cannot hold all the cars.
    pub(super) fn is_limited(&self) -> bool {
        self.rooms.iter().any(|&room| room != self.total)
    }

    /// The tracks from the smallest to the largest, and among equals in the yard's order.
    pub(super) fn tracks_by_room(&self) -> Vec<usize> {
        let share = |room: Size| {
            let by = |by: usize| (room[by] as f64 + 1.0) / (self.total[by] as f64 + 1.0);
            by(CARS).min(by(LENGTH))
        };
        let shares = self.rooms.iter().map(|&room| share(room)).collect_vec();
        (0..shares.len()).sorted_by(|&a, &b| shares[a].total_cmp(&shares[b])).collect()
    }
}

fn check_tracks(yard: &Yard, rules: &Rules) -> Result<(), YardError> {
    if yard.rooms.is_empty() {
        Err(YardError::NoTracks)
    } else if yard.rooms.len() > Yard::MAX_TRACKS {
        Err(YardError::TooManyTracks)
    } else if let Some(track) = yard.rooms.iter().position(|room| room.capacity == Some(0)) {
        Err(YardError::ZeroCapacity(Track::from_index(track)))
    } else if rules.capacity.is_some() || rules.lengths.is_some() {
        Err(YardError::LimitInRules)
    } else {
        Ok(())
    }
}

fn sizes(train: &Train, yard: &Yard) -> Result<Vec<Size>, RuleError> {
    if yard.rooms.iter().all(|room| room.length.is_none()) {
        return Ok(vec![[1, 0]; train.cars()]);
    }
    if yard.car_lengths.len() != train.cars() {
        return Err(RuleError::LengthCount);
    }
    let total = yard.car_lengths.iter().try_fold(0u64, |sum, &length| sum.checked_add(length));
    total.ok_or(RuleError::LengthOverflow)?;
    Ok(yard.car_lengths.iter().map(|&length| [1, length]).collect())
}

/// By destination, the outbound train that takes it.
fn takers(train: &Train, yard: &Yard) -> Result<Vec<usize>, YardError> {
    if yard.outbound.len() > Yard::MAX_OUTBOUND {
        return Err(YardError::TooManyOutbound);
    }
    if let Some(empty) = yard.outbound.iter().position(Vec::is_empty) {
        return Err(YardError::EmptyOutbound(empty));
    }
    let mut takers = vec![yard.outbound.is_empty().then_some(0); train.destinations()];
    for (outbound, destinations) in yard.outbound.iter().enumerate() {
        for &to in destinations {
            let taker = takers.get_mut(to.index()).ok_or(YardError::UnknownDestination(to))?;
            if taker.replace(outbound).is_some_and(|other| other != outbound) {
                return Err(YardError::TakenTwice(to));
            }
        }
    }
    let taken = |(to, taker): (usize, Option<usize>)| {
        taker.ok_or(YardError::NotTaken(Destination::from_index(to)))
    };
    takers.into_iter().enumerate().map(taken).collect()
}

fn parts(
    train: &Train,
    takers: &[usize],
    sizes: &[Size],
    rules: &Rules,
) -> Result<Vec<Part>, RuleError> {
    if let Some(&to) = rules.orders.iter().flatten().find(|to| to.index() >= takers.len()) {
        return Err(RuleError::UnknownDestination(to));
    }
    // A rule that names several outbound trains is one rule for each.
    let mut orders = Vec::new();
    for order in &rules.orders {
        let by_taker = order.iter().copied().sorted_by_key(|to| takers[to.index()]).collect_vec();
        let pieces = by_taker.chunk_by(|a, b| takers[a.index()] == takers[b.index()]);
        orders.extend(pieces.map(<[_]>::to_vec));
    }
    let rules = Rules { orders, ..Rules::new() };
    Problem::new(train, &rules)?;

    let count = takers.iter().max().map_or(0, |last| last + 1);
    let (mut cars, mut own_rules) = (vec![Vec::new(); count], vec![Rules::new(); count]);
    for (car, to) in train.iter() {
        cars[takers[to.index()]].push(car);
    }
    // Every train numbers its destinations by first car, so a part keeps their sequence.
    let mut numbered = vec![0; count];
    let mut number = |&taker: &usize| {
        numbered[taker] += 1;
        Destination::from_index(numbered[taker] - 1)
    };
    let own = takers.iter().map(&mut number).collect_vec();
    for order in &rules.orders {
        let own_order = order.iter().map(|to| own[to.index()]).collect();
        own_rules[takers[order[0].index()]].orders.push(own_order);
    }
    let part = |(cars, rules): (Vec<Car>, Rules)| {
        let labels = cars.iter().map(|&car| train.destination_of(car));
        let train = Train::new(labels).expect("each outbound train takes some of the cars");
        Part { train, rules, total: sum(cars.iter().map(|car| sizes[car.index()])), cars }
    };
    Ok(cars.into_iter().zip(own_rules).map(part).collect())
}
