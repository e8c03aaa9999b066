//! From a yard's names to the solver's [`Instance`], and from its errors back.

use std::collections::HashMap;

use itertools::Itertools;
use tmp_core::{Car, Destination, Instance, OutboundTrain, Role, Room, Rules, Stay, Track, Yard};
use tmp_core::{Error, Times, YardError};

use super::{MOST_NAMED, OutboundSpec, Seconds, TrackSpec, YardSpec};
use crate::error::{counted, quoted, some_of};
use crate::{Consist, InputError, Length, Message, Setting, label};

/// An outbound train that has a car.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outbound {
    /// Its name in the yard file.
    pub name: Option<String>,
    /// What messages and lists call it: its name, or else its number in the yard file.
    pub title: String,
    /// Its index among [`YardSpec::outbound`]; 0 if the yard lists no train.
    pub index: usize,
    /// All that it names and that have a car, which an earlier train may have taken.
    pub destinations: Vec<Destination>,
    /// Those that the yard file puts in order.
    pub order: Vec<Destination>,
    /// Those that lead it.
    pub first: Vec<Destination>,
    /// Those that end it.
    pub last: Vec<Destination>,
    /// The cars that the inventory gives it, which are dealt first.
    pub reserved: Vec<Car>,
}

/// An outbound train in both forms, before it is dealt its cars.
type Candidate = (Outbound, OutboundTrain);

/// Cars and a yard that have yet to be checked against each other.
pub(super) struct Dealer<'a> {
    pub(super) consist: &'a Consist,
    pub(super) yard: &'a YardSpec,
}

impl Dealer<'_> {
    /// The solver's yard with its tracks and the cars on them, and with no trains yet.
    pub(super) fn tracks(&self) -> Result<Yard, InputError> {
        let of_track = |track: &TrackSpec| {
            let time = track.seconds.map(Seconds::milliseconds);
            let room =
                time.into_iter().fold(room(track.capacity, track.length), Room::milliseconds);
            if track.closed { room.closed() } else { room }
        };
        Ok(Yard::with_rooms(self.yard.tracks().iter().map(of_track)).standing(self.standing()?))
    }

    /// The same with the lead and the times of a flat yard.
    pub(super) fn flat_tracks(&self) -> Result<Yard, InputError> {
        let lead = self.yard.lead().map(|lead| room(lead.capacity, lead.length));
        let times = self.yard.time().map(|time| {
            let [each_move, each_car, ladder] =
                [time.per_move, time.car, time.ladder].map(Seconds::milliseconds);
            Times::new().each_move(each_move).each_car(each_car).ladder(ladder)
        });
        Ok(times.into_iter().fold(self.tracks()?.lead(lead.unwrap_or_default()), Yard::times))
    }

    fn standing_cars(&self) -> impl Iterator<Item = Car> + use<> {
        (0..self.consist.standing()).map(Car::from_index)
    }

    /// The track of each car that stands in the yard.
    pub(super) fn standing(&self) -> Result<Vec<Track>, InputError> {
        let find_track = self.yard.track_finder();
        let track_of = |car| {
            let name = self.consist.track_of(car).unwrap_or_default();
            find_track(name).ok_or_else(|| {
                let cause = format!(
                    "{} stands on track {}, and {}; correct the inventory, or name that track in ",
                    self.consist.name_cars(&[car]),
                    quoted(name),
                    self.yard.tracks_on_offer()
                );
                self.consist.error_at(car, Message::from(cause).setting(Setting::Yard))
            })
        };
        self.standing_cars().map(track_of).collect()
    }

    /// The orders of the cars' own rules, which hold within every outbound train.
    pub(super) fn shared_orders(&self) -> impl Iterator<Item = Vec<Destination>> {
        self.consist.rules().orders.iter().map(|order| self.find(order))
    }

    pub(super) fn rules(&self) -> Rules {
        self.shared_orders().fold(Rules::new(), Rules::order)
    }

    /// Deals the cars in `tracks`. Only trains that get a car are in the instance, so that they have
    /// the same index there and in the list.
    pub(super) fn deal(&self, tracks: &Yard) -> Result<(Instance, Vec<Outbound>), InputError> {
        let (spec, mut trains) = (self.yard.stay(), self.candidates()?);
        let (loose, together) = (self.find(&spec.destinations), self.find(&spec.together));
        let stay = Stay::new().destinations(loose).together(together);
        let instance = |trains: &[Candidate], stay: Stay| {
            let yard = trains.iter().fold(tracks.clone(), |yard, train| yard.form(train.1.clone()));
            Instance::new(self.consist.train(), &yard.stay(stay), &self.rules())
                .map_err(|error| self.explain(error, trains))
        };
        // While any car may stay, all that no train takes show at once.
        let trial = instance(&trains, stay.clone().others())?;
        self.check_left_over(&trial, &trains)?;
        trains = trial.formations().iter().map(|it| trains[it.outbound()].clone()).collect();
        let instance = instance(&trains, if spec.others { stay.others() } else { stay })?;
        Ok((instance, trains.into_iter().map(|train| train.0).collect()))
    }

    /// Those of `names` to which a car goes.
    fn find<'n>(&self, names: impl IntoIterator<Item = &'n String>) -> Vec<Destination> {
        names.into_iter().filter_map(|name| self.consist.find(name)).collect()
    }

    /// By destination, whether its cars may stay.
    fn staying(&self) -> Vec<bool> {
        let mut stays = vec![self.yard.stay().others; self.consist.train().destinations()];
        self.find(self.yard.stay().labels()).into_iter().for_each(|to| stays[to.index()] = true);
        stays
    }

    /// The trains that may get a car. If the yard lists none, one takes all that may not stay.
    fn candidates(&self) -> Result<Vec<Candidate>, InputError> {
        let trains = if self.yard.outbound().is_empty() {
            let leaving = self.staying().into_iter().positions(|stays| !stays);
            let destinations = leaving.map(Destination::from_index).collect_vec();
            let (train, title) = (OutboundTrain::new(destinations.clone()), "the outbound train");
            let bare = self.outbound(0, &OutboundSpec::default());
            vec![(Outbound { title: title.to_owned(), destinations, ..bare }, train)]
        } else {
            let find_track = self.yard.track_finder();
            let candidate = |(index, spec): (usize, &OutboundSpec)| {
                let outbound = self.outbound(index, spec);
                let on = spec.on.iter().map(|on| on.iter().filter_map(|name| find_track(name)));
                let train = OutboundTrain::new(outbound.destinations.clone())
                    .first(outbound.first.clone())
                    .order(outbound.order.clone())
                    .last(outbound.last.clone())
                    .tracks(spec.tracks.unwrap_or(1));
                let train = on.fold(train, OutboundTrain::on);
                (outbound, spec.max_cars.into_iter().fold(train, OutboundTrain::max_cars))
            };
            self.yard.outbound().iter().enumerate().map(candidate).collect()
        };
        let reserved = self.reserved(&trains)?;
        let with_cars = |((outbound, train), cars): (Candidate, Vec<Car>)| {
            let may_get_a_car = !(outbound.destinations.is_empty() && cars.is_empty());
            let train = train.reserve(cars.clone());
            may_get_a_car.then_some((Outbound { reserved: cars, ..outbound }, train))
        };
        Ok(trains.into_iter().zip(reserved).filter_map(with_cars).collect())
    }

    /// For each of `trains`, the cars that the inventory gives it: by its name, or else its number.
    fn reserved(&self, trains: &[Candidate]) -> Result<Vec<Vec<Car>>, InputError> {
        let mut indices = HashMap::new();
        for (index, (train, _)) in trains.iter().enumerate() {
            if train.name.is_none() {
                indices.entry((index + 1).to_string()).or_insert(index);
            }
            indices.insert(label::key(&train.title, false), index);
        }
        let mut reserved = vec![Vec::new(); trains.len()];
        for car in self.standing_cars() {
            let Some(name) = self.consist.outbound_of(car) else { continue };
            let Some(&index) = indices.get(&label::key(name, false)) else {
                let cause = format!(
                    "{} is to leave with {}, and the yard forms only {}; correct the name, or say ",
                    self.consist.name_cars(&[car]),
                    quoted(name),
                    some_of(trains.iter().map(|train| &train.0.title), MOST_NAMED),
                );
                let cause = Message::from(cause).setting_to(Setting::OutboundColumn, "none");
                return Err(self.consist.error_at(car, cause));
            };
            reserved[index].push(car);
        }
        Ok(reserved)
    }

    fn outbound(&self, index: usize, spec: &OutboundSpec) -> Outbound {
        Outbound {
            name: spec.name.clone(),
            title: spec.name.clone().unwrap_or_else(|| format!("outbound train {}", index + 1)),
            index,
            destinations: self.find(spec.labels()).into_iter().unique().collect(),
            order: self.find(&spec.order),
            first: self.find(&spec.first),
            last: self.find(&spec.last),
            reserved: Vec::new(),
        }
    }

    /// Fails if `trial` leaves a car in the yard that may not stay.
    fn check_left_over(&self, trial: &Instance, trains: &[Candidate]) -> Result<(), InputError> {
        let stays = self.staying();
        let is_left = |&(car, to): &(Car, Destination)| {
            trial.role_of(car) == Role::Loose && !stays[to.index()]
        };
        let (cars, to): (Vec<_>, Vec<_>) = self.consist.train().iter().filter(is_left).unzip();
        let Some(&to) = to.first() else { return Ok(()) };
        let cause = format!("no outbound train takes {}", self.consist.name_cars(&cars));
        let cause = Message::from(cause);
        let full = trains.iter().rfind(|(train, _)| train.destinations.contains(&to));
        let cause = match (full, self.likely_slip(self.consist.label(to))) {
            (Some((train, _)), _) => cause
                .text(format!(", since {} is full; raise its ", train.title))
                .setting(Setting::MaxCars)
                .text(", add a later train, or keep such cars with ")
                .setting(Setting::Stay),
            (None, Some(name)) => {
                cause.text(format!("; the yard has {}, where no car goes", quoted(name)))
            }
            (None, None) => cause
                .text("; add each destination to a train, or keep its cars with ")
                .setting(Setting::Stay),
        };
        Err(self.consist.rule_error(cause))
    }

    /// A name in the yard that no car has and that is nearly `label`.
    fn likely_slip(&self, label: &str) -> Option<&String> {
        /// One slip of the hand for each so many letters.
        const LETTERS_A_SLIP: usize = 4;
        let wanted = label::key(label, false);
        let distance = |name: &&String| strsim::osa_distance(&wanted, &label::key(name, false));
        let names = self.yard.outbound().iter().flat_map(OutboundSpec::labels);
        let names = names.chain(self.yard.stay().labels());
        let nearest = names.filter(|name| self.consist.find(name).is_none()).min_by_key(distance);
        nearest.filter(|name| distance(name) <= wanted.chars().count() / LETTERS_A_SLIP)
    }

    fn explain(&self, error: Error, trains: &[Candidate]) -> InputError {
        self.consist.rule_error(match error {
            Error::Rules(error) => return self.consist.explain(&error),
            Error::Yard(YardError::TakenTwice(to)) => self.taken_twice(to, trains),
            Error::Yard(YardError::Overfull(track)) => return self.overfull(track),
            Error::Yard(YardError::TooManyReserved(index)) => {
                let title = &trains[index].0.title;
                Message::from(format!("the inventory gives {title} more cars than its "))
                    .setting(Setting::MaxCars)
                    .text("; raise that, or clear the train of some cars")
            }
            error => error.to_string().into(),
        })
    }

    /// The fault of an inventory with more on `track` than it holds, at the first car too many.
    fn overfull(&self, track: Track) -> InputError {
        let (spec, name) = (&self.yard.tracks()[track.index()], self.yard.track_name(track));
        let tracks = self.standing().unwrap_or_default();
        let cars = tracks.iter().positions(|&on| on == track).map(Car::from_index).collect_vec();
        let ends = cars.iter().scan(0, |end: &mut u64, &car| {
            *end = end.saturating_add(self.consist.length(car).map_or(0, Length::millionths));
            Some(Length::from_millionths(*end))
        });
        let ends = ends.collect_vec();
        let (fitting, cause) = match (spec.capacity, spec.length, ends.last()) {
            (Some(capacity), ..) if cars.len() > capacity => {
                let cars = counted(cars.len(), "car");
                (capacity, format!("{cars} stand on track {name}, which holds {capacity}"))
            }
            (_, Some(limit), Some(length)) => (
                ends.partition_point(|&end| end <= limit),
                format!(
                    "the cars on track {name} have a length of {length}, and the track of {limit}"
                ),
            ),
            _ => (0, YardError::Overfull(track).to_string()),
        };
        let cure = "correct the inventory, or the track's limit";
        self.consist.error_at(cars[fitting.min(cars.len() - 1)], format!("{cause}; {cure}"))
    }

    fn taken_twice(&self, to: Destination, trains: &[Candidate]) -> Message {
        let takers = trains.iter().map(|it| &it.0).filter(|it| it.destinations.contains(&to));
        let has_limit = |it: &&Outbound| self.yard.outbound()[it.index].max_cars.is_some();
        let titles = takers.skip_while(has_limit).take(2).map(|it| &it.title).join(" and ");
        let cars = self.consist.name_cars(&self.consist.train().cars_of(to).collect_vec());
        Message::from(format!("both {titles} take {cars}; name a destination once, or give "))
            .text("the earlier train ")
            .setting(Setting::MaxCars)
    }
}

fn room(capacity: Option<usize>, length: Option<Length>) -> Room {
    let room = capacity.into_iter().fold(Room::new(), Room::capacity);
    length.into_iter().fold(room, |room, length| room.length(length.millionths()))
}
