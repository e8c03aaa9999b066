//! Which couplings may be there in the end.
//!
//! Cars of one *class* are alike to the goal: they share a role and, unless they stay loose, a
//! destination. The engine's last car and each track's last car have a class of their own behind
//! them, numbered like their stack, so that a buffer stop is one more thing to couple to.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::homes::Homes;
use crate::{Car, Departure, Destination, Formation, Instance, Role};

/// Classes that may share a track: a train, all blocks that stay together, or the loose cars.
pub(super) struct Group {
    /// From the rear, as far as there are order rules.
    pub(super) classes: Range<usize>,
    /// The most tracks on which it may end.
    pub(super) tracks: usize,
    /// Whether one class may end on several of them.
    pub(super) splits: bool,
    /// Whether only one order of its classes is allowed.
    pub(super) is_chain: bool,
    /// The stacks on which it may end.
    pub(super) homes: Vec<usize>,
}

pub(super) struct Goal {
    pub(super) groups: Vec<Group>,
    /// By car; `None` on a closed track.
    pub(super) class_of: Vec<Option<u16>>,
    /// By class of cars.
    pub(super) group_of: Vec<usize>,
    /// By class, the other classes that may end directly ahead of it.
    pub(super) ahead: Vec<FixedBitSet>,
    /// The classes that no rule puts ahead of another.
    pub(super) rearmost: FixedBitSet,
    /// The classes that may end at the head of a track.
    pub(super) foremost: FixedBitSet,
    stacks: usize,
}

impl Goal {
    /// Each train keeps the order of its entry in `departures`, if it has one.
    pub(super) fn new(instance: &Instance, homes: &Homes, departures: &[Departure]) -> Self {
        let (stacks, cars) = (instance.yard().tracks() + 1, instance.train().cars());
        let mut goal = Self {
            groups: Vec::new(),
            class_of: vec![None; cars],
            group_of: vec![usize::MAX; stacks],
            ahead: vec![FixedBitSet::new(); stacks],
            rearmost: FixedBitSet::with_capacity(stacks + cars),
            foremost: FixedBitSet::with_capacity(stacks + cars),
            stacks,
        };
        let to = |car: &Car| instance.train().destination_of(*car);
        for (index, formation) in instance.formations().iter().enumerate() {
            let (order, rules) = match departures.get(index) {
                Some(Departure { order, .. }) => {
                    let chain = (1..order.len()).map(|place| (place, place - 1));
                    (order.iter().rev().copied().collect(), chain.collect())
                }
                None => from_the_rear(instance, formation),
            };
            let mut cars = formation.cars().iter().copied().into_group_map_by(to);
            let classes = order.iter().filter_map(|to| cars.remove(to)).collect_vec();
            let homes = &homes.of_trains[index];
            let tracks = formation.tracks().min(homes.count_ones(..)).max(1);
            goal.add(&classes, &rules, tracks, tracks > 1, |_, track| homes.contains(track));
        }
        let with =
            |role| (0..cars).map(Car::from_index).filter(move |&car| instance.role_of(car) == role);
        let blocks = with(Role::Block).sorted_by_key(to).chunk_by(to);
        let blocks = blocks.into_iter().map(|(_, cars)| cars.collect_vec()).collect_vec();
        let rooms = instance.tracks().map(|track| instance.room(track)).collect_vec();
        goal.add(&blocks, &[], stacks, false, |cars, track| {
            homes.of_staying.contains(track) && instance.holds(rooms[track], cars)
        });
        let loose = Some(with(Role::Loose).collect_vec()).filter(|cars| !cars.is_empty());
        goal.add(loose.as_slice(), &[], stacks, true, |_, track| homes.of_staying.contains(track));
        goal
    }

    /// Adds a group with the cars of each of `classes`. Each of `rules` is a class and a lower one
    /// that must end behind it, both counted within the group.
    fn add(
        &mut self,
        classes: &[Vec<Car>],
        rules: &[(usize, usize)],
        tracks: usize,
        splits: bool,
        may_end: impl Fn(&[Car], usize) -> bool,
    ) {
        if classes.is_empty() {
            return;
        }
        let (first, end) = (self.classes(), self.classes() + classes.len());
        self.group_of.resize(end, self.groups.len());
        self.ahead.resize(end, FixedBitSet::new());
        self.rearmost.insert_range(first..end);
        self.foremost.insert_range(first..end);
        for &(earlier, later) in rules {
            self.rearmost.remove(first + earlier);
            self.foremost.set(first + later, splits);
        }
        for (class, allowed) in (first..).zip(neighbours(classes.len(), rules)) {
            self.ahead[class].extend(allowed.ones().map(|ahead| first + ahead));
        }
        let mut homes = Vec::new();
        for (class, cars) in (first..).zip(classes) {
            cars.iter().for_each(|car| self.class_of[car.index()] = Some(class as u16));
            if splits || self.rearmost.contains(class) {
                for stack in (1..self.stacks).filter(|stack| may_end(cars, stack - 1)) {
                    self.ahead[stack].grow_and_insert(class);
                    homes.push(stack);
                }
            }
        }
        let is_chain = (1..classes.len()).all(|at| rules.binary_search(&(at, at - 1)).is_ok());
        let homes = homes.into_iter().sorted_unstable().dedup().collect();
        self.groups.push(Group { classes: first..end, tracks, splits, is_chain, homes });
    }

    /// The number of classes, with those that end the stacks.
    pub(super) fn classes(&self) -> usize {
        self.ahead.len()
    }

    /// Whether `class` is the end of a stack, and no car.
    pub(super) fn is_end(&self, class: usize) -> bool {
        class < self.stacks
    }

    /// Whether a run of `class` may end directly ahead of `behind`, which is another class.
    pub(super) fn may_precede(&self, class: usize, behind: usize) -> bool {
        self.ahead[behind].contains(class)
    }

    pub(super) fn group(&self, class: usize) -> &Group {
        &self.groups[self.group_of[class]]
    }
}

/// The destinations of `formation` in an order that its rules allow, from the rear, and each rule
/// as the places there of an earlier and a later destination. The rules are sorted.
fn from_the_rear(
    instance: &Instance,
    formation: &Formation,
) -> (Vec<Destination>, Vec<(usize, usize)>) {
    let labels = formation.cars().iter().map(|&car| instance.train().destination_of(car));
    let (present, problem) = (labels.unique().collect_vec(), formation.problem());
    let own = (0..present.len()).map(Destination::from_index).collect_vec();
    let order = problem.nearest_allowed(&own).into_iter().rev().collect_vec();
    let mut places = vec![0; order.len()];
    order.iter().enumerate().for_each(|(place, to)| places[to.index()] = place);
    let pairs = (0..order.len()).flat_map(|later| problem.before(later).map(move |to| (to, later)));
    let rules = pairs.map(|(earlier, later)| (places[earlier], places[later]));
    (order.iter().map(|to| present[to.index()]).collect(), rules.sorted_unstable().collect())
}

/// By class, those that may end directly ahead of it: the sorted `rules` put them neither behind
/// it, nor ahead of it with a third class between.
fn neighbours(classes: usize, rules: &[(usize, usize)]) -> Vec<FixedBitSet> {
    let none = vec![FixedBitSet::with_capacity(classes); classes];
    let (mut behind, mut ahead, mut barred) = (none.clone(), none.clone(), none);
    for &(earlier, later) in rules {
        behind[earlier] = &behind[earlier] | &behind[later];
        behind[earlier].insert(later);
    }
    for &(earlier, later) in rules.iter().rev() {
        barred[later].union_with(&ahead[earlier]);
        ahead[later] = &ahead[later] | &ahead[earlier];
        ahead[later].insert(earlier);
    }
    for (class, set) in barred.iter_mut().enumerate() {
        set.union_with(&behind[class]);
        set.insert(class);
        set.toggle_range(..);
    }
    barred
}
