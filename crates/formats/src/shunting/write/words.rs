//! What the switch list, the picture and the page all say.

use tmp_core::{Car, Departure, Schedule};

use crate::Consist;
use crate::shunting::{Outbound, ShuntReport, Site, Step};
use crate::write::words::blocks;

/// The most cars times steps for which the whole yard is listed after each step. That is well
/// above a day's work, and keeps the list for any schedule in proportion to its moves.
const MOST_LISTED: usize = 200_000;

pub(super) const HOW_TO_READ: &str =
    "Cars are listed as they roll, and on a track from the first car in.";
pub(super) const THEN: &str = "Then on the tracks";
pub(super) const READY: &str = "Ready to leave";

/// How the file was read, the yard, and the rules in force.
pub(super) fn premises(report: &ShuntReport) -> impl Iterator<Item = String> {
    report.site.consist().reading.clone().into_iter().chain(report.site.premises())
}

/// A line on each track after `step`, and the cars to name below it. A track that has not changed
/// is not spelled out again, and in a very large schedule it has no line and no cars are named.
pub(super) fn standing<'a>(step: &'a Step) -> impl Iterator<Item = (String, &'a [Car])> {
    let steps = step.schedule.humps().len();
    let is_small = step.site.consist().train().cars().saturating_mul(steps) <= MOST_LISTED;
    let tracks = if is_small { step.in_use() } else { step.changed().to_vec() };
    tracks.into_iter().map(move |track| {
        let line = format!("Track {}: {}", step.site.track_name(track), step.load(track));
        match step.changed().binary_search(&track) {
            Ok(_) if is_small => (line, step.cars_on(track)),
            Ok(_) => (line, &[][..]),
            Err(_) => (line + ", as before", &[][..]),
        }
    })
}

pub(super) fn departures<'a>(
    site: &'a Site,
    schedule: &'a Schedule,
) -> impl Iterator<Item = (&'a Outbound, &'a Departure)> {
    site.outbound().iter().zip(schedule.departures())
}

/// A line on each outbound train after the last `step`, and its cars.
pub(super) fn ready<'a>(step: &'a Step) -> impl Iterator<Item = (String, &'a [Car])> {
    departures(step.site, step.schedule).map(|(train, Departure { track, cars, .. })| {
        let mut title = train.title.clone();
        if train.name.is_none() {
            title[..1].make_ascii_uppercase();
        }
        let (name, load) = (step.site.track_name(*track), step.load(*track));
        (format!("{title} on track {name}: {load}"), &cars[..])
    })
}

/// `cars` with commas between, and the destination after each run: `7, 8 (Ems), 9 (Kiel)`. No line
/// should break within an item.
pub(super) fn named<'a>(
    consist: &'a Consist,
    cars: &'a [Car],
) -> impl Iterator<Item = String> + 'a {
    blocks(consist, cars).flat_map(move |(to, block)| {
        block.iter().map(move |car| {
            let number = consist.car_number(*car);
            match (Some(car) == block.last(), Some(car) == cars.last()) {
                (_, true) => format!("{number} ({})", consist.label(to)),
                (true, false) => format!("{number} ({}),", consist.label(to)),
                (false, false) => format!("{number},"),
            }
        })
    })
}
