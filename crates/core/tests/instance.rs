//! Dealing cars to trains, and checking that a schedule forms them.

use tmp_core::{Car, Destination, Error, Instance, OutboundTrain, Role, Room, RuleError, Rules};
use tmp_core::{Schedule, ScheduleError, Stay, Track, Train, Yard, YardError};

/// Destinations by letter, for trains whose letters first appear in alphabetical order.
fn to(letters: &str) -> Vec<Destination> {
    letters.bytes().map(|letter| Destination::from_index(usize::from(letter - b'A'))).collect()
}

fn on(numbers: &[usize]) -> Vec<Track> {
    numbers.iter().map(|&number| Track::from_number(number).unwrap()).collect()
}

fn instance(cars: &str, yard: &Yard) -> Result<Instance, Error> {
    Instance::new(&Train::new(cars.chars()).unwrap(), yard, &Rules::new())
}

/// The tracks of the first train in coupling order, after a single hump.
fn coupled(cars: &str, yard: &Yard, tracks: &[usize]) -> Result<Vec<Track>, ScheduleError> {
    let schedule = Schedule::new(&instance(cars, yard).unwrap(), [(None, on(tracks))])?;
    Ok(schedule.departures()[0].tracks.clone())
}

#[test]
fn cars_are_dealt_oldest_first_after_the_reserved_ones() {
    let yard = Yard::with_rooms([Room::new().closed(), Room::new()])
        .standing(on(&[1, 2]))
        .form(OutboundTrain::new(to("A")).max_cars(2).reserve([Car::from_index(4)]))
        .form(OutboundTrain::new(to("A")).max_cars(1))
        .stay(Stay::new().together(to("B")).others());
    let instance = instance("AAAAAB", &yard).unwrap();
    let roles: Vec<_> = (0..6).map(|car| instance.role_of(Car::from_index(car))).collect();
    let [first, second] = [0, 1].map(Role::Outbound);
    assert_eq!(roles, [Role::Closed, first, second, Role::Loose, first, Role::Block]);
}

#[test]
fn a_yard_that_does_not_go_with_the_cars_is_refused() {
    let error = |yard: Yard| instance("AAB", &yard).unwrap_err();
    let [a, b] = [0, 1].map(Destination::from_index);
    let short = Yard::with_rooms([Room::new().capacity(1)]);
    assert_eq!(error(short.standing(on(&[1, 1]))), YardError::Overfull(on(&[1])[0]).into());
    assert_eq!(error(Yard::new(1).standing(on(&[2]))), YardError::UnknownTrack(on(&[2])[0]).into());
    let capped = OutboundTrain::new([a, b]).max_cars(2);
    assert_eq!(error(Yard::new(2).form(capped)), YardError::NotTaken(b).into());
    assert_eq!(error(Yard::new(2).outbound([a, b]).outbound([a])), YardError::TakenTwice(a).into());
    let crossed = OutboundTrain::new([]).order([a, b]).first([b]);
    assert!(matches!(error(Yard::new(2).form(crossed)), Error::Rules(RuleError::Contradiction(_))));
}

#[test]
fn tracks_are_coupled_so_that_destinations_run_on_and_orders_hold() {
    let yard = |train: OutboundTrain| Yard::new(3).form(train.tracks(3));
    let free = yard(OutboundTrain::new(to("ABC")));
    assert_eq!(coupled("ABBBC", &free, &[3, 3, 1, 2, 2]), Ok(on(&[3, 1, 2])));
    assert_eq!(coupled("ABBAC", &free, &[1, 1, 2, 2, 3]), Err(ScheduleError::Unfinished));
    let led = yard(OutboundTrain::new(to("A")).first(to("C")).last(to("B")));
    assert_eq!(coupled("ABC", &led, &[1, 2, 3]), Ok(on(&[3, 1, 2])));
    assert_eq!(coupled("ABC", &led, &[1, 2, 2]), Err(ScheduleError::Unfinished));
    let placed = yard(OutboundTrain::new(to("AB")).on(on(&[1, 2])));
    assert_eq!(coupled("AB", &placed, &[1, 3]), Err(ScheduleError::Unfinished));
}

#[test]
fn cars_that_stay_keep_apart_and_closed_tracks_take_nothing() {
    let rooms = [Room::new(), Room::new(), Room::new(), Room::new().closed()];
    let yard =
        Yard::with_rooms(rooms).outbound(to("A")).stay(Stay::new().together(to("BC")).others());
    assert_eq!(coupled("ABBCD", &yard, &[1, 2, 2, 2, 3]), Ok(on(&[1])));
    assert_eq!(coupled("ABCBD", &yard, &[1, 2, 2, 2, 3]), Err(ScheduleError::Unfinished));
    assert_eq!(coupled("ABBCD", &yard, &[1, 2, 2, 3, 3]), Err(ScheduleError::Unfinished));
    assert_eq!(coupled("ABBCD", &yard, &[1, 2, 2, 2, 4]), Err(ScheduleError::Impossible(0)));
}
