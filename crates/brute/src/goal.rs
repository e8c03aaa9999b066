//! Checking where the cars stand in the end, however they came there.

use std::collections::{BTreeMap, HashMap, HashSet};

use itertools::{Itertools, chain};

use crate::{Role, ScheduleFault, Yard, coupling, dealing};

/// By the index of an outbound train, its tracks in the order of coupling, where that is stated.
pub type Couplings = BTreeMap<usize, Vec<usize>>;

/// By track, some of its cars from the head.
type Spread = BTreeMap<usize, Vec<usize>>;

/// An outbound train as it stands in the end.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Departure {
    /// Its index in [`Yard::outbound`].
    pub outbound: usize,
    /// The first of its tracks.
    pub track: usize,
    /// Its destinations, from the head.
    pub order: Vec<usize>,
    /// The tracks that it has to itself, in the order of coupling from the head.
    pub tracks: Vec<usize>,
}

/// What must hold when the work is done.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Goal<'a> {
    train: &'a [usize],
    yard: &'a Yard,
    roles: Vec<Role>,
}

impl<'a> Goal<'a> {
    /// Deals the cars of `train`, standing and inbound, to the outbound trains of `yard`.
    ///
    /// # Errors
    /// As for [`Yard::start`], or if some car cannot be dealt.
    pub fn new(train: &'a [usize], yard: &'a Yard) -> Result<Self, ScheduleFault> {
        yard.start(train.len())?;
        Ok(Self { train, yard, roles: dealing::deal(train, yard)? })
    }

    /// What becomes of each car.
    pub fn roles(&self) -> &[Role] {
        &self.roles
    }

    /// The destinations of the cars that are dealt to the train of index `outbound`.
    pub(crate) fn dealt_to(&self, outbound: usize) -> Vec<usize> {
        let own = self.roles.iter().positions(|&role| role == Role::Outbound(outbound));
        own.map(|index| self.train[index]).collect()
    }

    /// All relative orders of that train, among the destinations of which it has a car. Its `first`
    /// and `last` stand round each of its other destinations.
    pub(crate) fn orders(&self, outbound: usize) -> Vec<Vec<usize>> {
        let terms = self.yard.terms_of(outbound);
        let present: HashSet<_> = self.dealt_to(outbound).into_iter().collect();
        let is_middle = |to: &&usize| !terms.first.contains(to) && !terms.last.contains(to);
        let middles = present.iter().filter(is_middle).sorted().map(Some).chain([None]);
        let ends = middles.map(|to| chain!(&terms.first, to, &terms.last).copied().collect());
        let mut orders = chain!(self.yard.orders.clone(), terms.orders.clone(), ends).collect_vec();
        orders.iter_mut().for_each(|order| order.retain(|to| present.contains(to)));
        orders.retain(|order| order.len() > 1);
        orders
    }

    /// Checks the cars on each of `tracks`, from the head, and gives the trains that have a car. A
    /// train is coupled as `couplings` states, or else in some order that is valid.
    ///
    /// It does not check what the tracks hold, or whether they are closed: each move must.
    ///
    /// # Errors
    /// With every fault.
    pub fn check(
        &self,
        tracks: &[Vec<usize>],
        couplings: &Couplings,
    ) -> Result<Vec<Departure>, Vec<ScheduleFault>> {
        if !tracks.iter().flatten().copied().sorted_unstable().eq(1..=self.train.len()) {
            return Err(vec![ScheduleFault::CarsLost]);
        }
        let role = |car: usize| self.roles[car - 1];
        let mut faults = Vec::new();
        let mut trains = BTreeMap::<usize, Spread>::new();
        let mut blocks = BTreeMap::<usize, Spread>::new();
        for (track, cars) in (1..).zip(tracks) {
            let strangers = cars.iter().unique_by(|&&car| role(car)).skip(1);
            faults.extend(strangers.map(|&it| ScheduleFault::Mixed { track, cars: [cars[0], it] }));
            for &car in cars {
                let spread = match role(car) {
                    Role::Outbound(index) => trains.entry(index).or_default(),
                    Role::Block => blocks.entry(self.train[car - 1]).or_default(),
                    Role::Loose | Role::Closed => continue,
                };
                spread.entry(track).or_default().push(car);
            }
            let staying = cars.iter().filter(|&&car| role(car) == Role::Block);
            faults.extend(self.splits(&staying.map(|&car| (track, car)).collect_vec()));
        }
        for (destination, spread) in blocks.into_iter().filter(|(_, spread)| spread.len() > 1) {
            let tracks = spread.into_keys().collect();
            faults.push(ScheduleFault::BlockScattered { destination, tracks });
        }
        let depart = |(&outbound, spread)| {
            faults.extend(self.misplaced(outbound, spread));
            self.couple(outbound, spread, couplings.get(&outbound), &mut faults)
        };
        let departures = trains.iter().map(depart).collect();
        if faults.is_empty() { Ok(departures) } else { Err(faults) }
    }

    /// What is wrong with the tracks on which a train stands.
    fn misplaced(&self, outbound: usize, spread: &Spread) -> Vec<ScheduleFault> {
        let (terms, tracks) = (self.yard.terms_of(outbound), spread.keys().copied().collect_vec());
        let allowed = terms.most_tracks();
        let too_many = match tracks[..] {
            _ if tracks.len() <= allowed => None,
            [one, other] if allowed == 1 => {
                let tracks = [one, other];
                Some(ScheduleFault::Scattered { cars: tracks.map(|on| spread[&on][0]), tracks })
            }
            _ => Some(ScheduleFault::TooManyTracks { outbound, tracks: tracks.clone(), allowed }),
        };
        let barred = tracks.into_iter().filter(|&track| !terms.may_end_on(track));
        chain(too_many, barred.map(|track| ScheduleFault::WrongTrack { outbound, track })).collect()
    }

    /// Couples a train, and adds to `faults` what is then wrong with the order of its cars.
    fn couple(
        &self,
        outbound: usize,
        spread: &Spread,
        stated: Option<&Vec<usize>>,
        faults: &mut Vec<ScheduleFault>,
    ) -> Departure {
        let runs = |cars: &[usize]| cars.iter().map(|car| self.train[car - 1]).dedup().collect();
        let orders = self.orders(outbound);
        let precedences = orders.into_iter().flat_map(|it| it.into_iter().tuple_windows());
        let precedences = precedences.collect_vec();
        let names_its_tracks = |stated: &&Vec<usize>| stated.iter().sorted().eq(spread.keys());
        if let Some(stated) = stated.filter(|it| !names_its_tracks(it)).cloned() {
            let tracks = spread.keys().copied().collect();
            faults.push(ScheduleFault::WrongCoupling { outbound, stated, tracks });
        }
        let tracks = stated.filter(names_its_tracks).cloned().unwrap_or_else(|| {
            let pieces = spread.iter().map(|(&track, cars)| (track, runs(cars)));
            coupling::find(pieces.collect(), &precedences)
        });
        let line = tracks.iter().flat_map(|&on| spread[&on].iter().map(move |&car| (on, car)));
        let line = line.collect_vec();
        faults.extend(self.splits(&line));
        faults.extend(self.disorders(&line, &precedences));
        let order = runs(&line.iter().map(|&(_, car)| car).collect_vec());
        Departure { outbound, track: tracks[0], order, tracks }
    }

    /// The first gap in each destination of `line`, which has each car behind its track.
    fn splits(&self, line: &[(usize, usize)]) -> Vec<ScheduleFault> {
        let (mut latest, mut told, mut faults) = (HashMap::new(), HashSet::new(), Vec::new());
        for (place, &(track, after)) in line.iter().enumerate() {
            let destination = self.train[after - 1];
            let Some(earlier) = latest.insert(destination, place) else { continue };
            if earlier + 1 < place && told.insert(destination) {
                let before = line[earlier].1;
                let between = line[earlier + 1..place].iter().map(|&(_, car)| car).collect();
                faults.push(ScheduleFault::Split { track, destination, before, between, after });
            }
        }
        faults
    }

    /// The `precedences` that `line` breaks. One destination out of place can break many, so each
    /// is named only once.
    fn disorders(
        &self,
        line: &[(usize, usize)],
        precedences: &[(usize, usize)],
    ) -> Vec<ScheduleFault> {
        let heads = line.iter().enumerate().rev().map(|(at, &(_, car))| (self.train[car - 1], at));
        let heads: HashMap<_, _> = heads.collect();
        let (mut told, mut faults) = (HashSet::new(), Vec::new());
        for &(first, second) in precedences {
            let is_new = !told.contains(&first) && !told.contains(&second);
            if heads[&first] >= heads[&second] && is_new {
                told.extend([first, second]);
                let track = line[heads[&second]].0;
                faults.push(ScheduleFault::OutOfOrder { track, first, second });
            }
        }
        faults
    }
}
