//! What the text, the picture and the page all say.

use std::cmp::Ordering;

use itertools::Itertools;
use tmp_core::{Car, Destination, Plan, StopReason, Track};

use super::load::Load;
use crate::error::counted;
use crate::{Consist, Length};

/// The train's title and size.
pub(crate) fn heading(consist: &Consist) -> String {
    let train = consist.train();
    format!(
        "{}: {}, {}",
        consist.title(),
        counted(train.cars(), "car"),
        counted(train.destinations(), "destination")
    )
}

/// How the file was read, and the rules in force.
pub(super) fn premises(consist: &Consist) -> impl Iterator<Item = String> {
    let rules = consist.rules();
    consist
        .reading
        .clone()
        .into_iter()
        .chain((!rules.is_empty()).then(|| format!("Rules: {rules}.")))
}

/// The plan against one track a destination.
pub(super) fn saving(consist: &Consist, plan: &Plan) -> String {
    let (simple, used) = (consist.train().destinations(), plan.tracks());
    match used.cmp(&simple) {
        Ordering::Less => {
            format!("That saves {} against one per destination.", counted(simple - used, "track"))
        }
        Ordering::Equal => "That saves no track against one per destination.".to_owned(),
        Ordering::Greater => format!(
            "The rules take {} more than one per destination.",
            counted(used - simple, "track")
        ),
    }
}

/// Each track with the cars on it, in pull order.
pub(super) fn standing(plan: &Plan) -> Vec<(Track, Vec<Car>)> {
    let by_track = plan.outbound().into_iter().chunk_by(|car| plan.assignment()[car.index()]);
    by_track.into_iter().map(|(track, cars)| (track, cars.collect())).collect()
}

/// `cars` in runs of one destination.
pub(crate) fn blocks<'a>(
    consist: &'a Consist,
    cars: &'a [Car],
) -> impl Iterator<Item = (Destination, &'a [Car])> {
    let to = |car: &Car| consist.train().destination_of(*car);
    cars.chunk_by(move |a, b| to(a) == to(b)).map(move |block| (to(&block[0]), block))
}

/// How full `cars` make a track under the rules of `consist`.
pub(super) fn load(consist: &Consist, cars: &[Car]) -> Load {
    let lengths = cars.iter().filter_map(|&car| consist.length(car)).map(Length::millionths);
    let (rules, length) = (consist.rules(), lengths.fold(0, u64::saturating_add));
    Load::new(cars.len(), rules.track_capacity, length, rules.track_length)
}

/// The `stopped` of a JSON line.
pub(crate) fn stop_word(reason: StopReason) -> &'static str {
    match reason {
        StopReason::TimeLimit => "time-limit",
        StopReason::MemoryLimit => "memory-limit",
        _ => "interrupted",
    }
}

pub(super) fn pull_order(plan: &Plan) -> String {
    match plan.tracks() {
        1 => "Pull track 1.".to_owned(),
        last => format!("Pull track 1 first and track {last} last."),
    }
}
