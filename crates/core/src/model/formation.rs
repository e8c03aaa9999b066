//! An outbound train, once it has been dealt its cars.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Problem;
use crate::{Car, Destination, OutboundTrain, RuleError, Rules, Track, Train};

/// An outbound train with the cars that it takes, of which it has at least one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct Formation {
    outbound: usize,
    cars: Vec<Car>,
    orders: Vec<Vec<Destination>>,
    tracks: usize,
    on: Option<Vec<Track>>,
    /// Its cars as a train of their own, which numbers its destinations afresh.
    own: Train,
    /// `orders` in that numbering.
    own_rules: Rules,
}

impl Formation {
    /// `shared` are the orders that hold within every outbound train.
    pub(super) fn new(
        train: &Train,
        outbound: usize,
        wanted: &OutboundTrain,
        cars: Vec<Car>,
        shared: &[Vec<Destination>],
    ) -> Result<Self, RuleError> {
        let labels = || cars.iter().map(|&car| train.destination_of(car));
        let own = Train::new(labels()).expect("a formation has some of the train's cars");
        let present = labels().unique().collect_vec();
        let numbers: FxHashMap<_, _> =
            present.iter().copied().zip((0..).map(Destination::from_index)).collect();
        let with_cars = |order: &Vec<Destination>| {
            order.iter().copied().filter(|to| numbers.contains_key(to)).collect_vec()
        };
        let mut orders = shared.iter().chain(&wanted.orders).map(with_cars).collect_vec();
        orders.extend(end_orders(with_cars(&wanted.first), &present, with_cars(&wanted.last)));
        orders.retain(|order| order.len() > 1);

        let renumbered = orders.iter().map(|order| order.iter().map(|to| numbers[to]));
        let own_rules = renumbered.fold(Rules::new(), Rules::order);
        if let Err(RuleError::Contradiction(cycle)) = Problem::new(&own, &own_rules) {
            let cycle = cycle.into_iter().map(|to| present[to.index()]).collect();
            return Err(RuleError::Contradiction(cycle));
        }
        let on = wanted.on.as_ref().map(|on| on.iter().copied().sorted_unstable().collect());
        Ok(Self { outbound, cars, orders, tracks: wanted.tracks, on, own, own_rules })
    }

    /// Its index among the yard's outbound trains, from 0.
    pub fn outbound(&self) -> usize {
        self.outbound
    }

    /// Its cars, oldest first.
    pub fn cars(&self) -> &[Car] {
        &self.cars
    }

    /// The relative orders that its destinations must keep, `first` and `last` included. They name
    /// only destinations of which it has a car.
    pub fn orders(&self) -> &[Vec<Destination>] {
        &self.orders
    }

    /// The most tracks on which it may end.
    pub fn tracks(&self) -> usize {
        self.tracks
    }

    /// Whether its `on`, if it has one, allows `track`.
    pub fn may_end_on(&self, track: Track) -> bool {
        self.on.as_ref().is_none_or(|on| on.binary_search(&track).is_ok())
    }

    /// Sorting its cars in one stage, with its destinations numbered by first car.
    pub(crate) fn problem(&self) -> Problem<'_> {
        Problem::new(&self.own, &self.own_rules).expect("its orders have been checked")
    }

    /// The rules of [`Self::problem`].
    pub(crate) fn own_rules(&self) -> &Rules {
        &self.own_rules
    }

    /// The train of [`Self::problem`].
    pub(crate) fn own_train(&self) -> &Train {
        &self.own
    }
}

/// Relative orders that put `first` before all others of `all`, and `last` behind them.
fn end_orders(
    first: Vec<Destination>,
    all: &[Destination],
    last: Vec<Destination>,
) -> Vec<Vec<Destination>> {
    let middle = all.iter().filter(|to| !first.contains(to) && !last.contains(to));
    let between = |to| first.last().into_iter().chain([to]).chain(last.first()).copied().collect();
    let mut orders = middle.map(between).collect_vec();
    orders.push([first, last].concat());
    orders
}
