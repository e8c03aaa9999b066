//! What the switch list, the picture and the page all say.

use tmp_core::{Departure, Schedule, Track};

use crate::shunting::{Outbound, ShuntReport, Site, Step};

/// The most cars times steps for which the whole yard is listed after each step. That is well
/// above a day's work, and keeps the list for any schedule in proportion to its moves.
const MOST_LISTED: usize = 200_000;

/// How the file was read, the yard, and the rules in force.
pub(super) fn premises(report: &ShuntReport) -> impl Iterator<Item = String> {
    report.site.consist().reading.clone().into_iter().chain(report.site.premises())
}

pub(super) const HOW_TO_READ: &str =
    "Cars are listed as they roll, and on a track from the first car in.";

/// What a list says about the yard after a step.
pub(super) struct Standing {
    pub(super) heading: &'static str,
    pub(super) tracks: Vec<Track>,
    /// Whether it names the cars on those tracks, or only says how full each is.
    pub(super) names_cars: bool,
}

impl Standing {
    pub(super) fn after(step: &Step) -> Self {
        let steps = step.schedule.humps().len();
        if step.site.consist().train().cars().saturating_mul(steps) <= MOST_LISTED {
            Self { heading: "Then on the tracks", tracks: step.in_use(), names_cars: true }
        } else {
            let (heading, tracks) = ("Then on the tracks that changed", step.changed().to_vec());
            Self { heading, tracks, names_cars: false }
        }
    }
}

pub(super) fn departures<'a>(
    site: &'a Site,
    schedule: &'a Schedule,
) -> impl Iterator<Item = (&'a Outbound, &'a Departure)> {
    site.outbound().iter().zip(schedule.departures())
}

/// The train's name and its track.
pub(super) fn departure(site: &Site, train: &Outbound, departure: &Departure) -> String {
    let mut title = train.title.clone();
    if train.name.is_none() {
        title[..1].make_ascii_uppercase();
    }
    format!("{title} on track {}", site.track_name(departure.track))
}

pub(super) const READY: &str = "Ready to leave";
