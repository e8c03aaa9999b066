//! What the switch list, the picture and the page all say.

use tmp_core::Track;

use crate::shunting::{Outbound, ShuntReport, Site};

pub(super) const HOW_TO_READ: &str =
    "Cars are listed as they roll, and on a track from the first car in.";
pub(super) const THEN: &str = "Then on the tracks";

/// How the file was read, the yard, and the rules in force.
pub(super) fn premises(report: &ShuntReport) -> impl Iterator<Item = String> {
    report.site.consist().reading.clone().into_iter().chain(report.site.premises())
}

/// The name of `track`, with a warning if it is closed.
pub(super) fn track(site: &Site, track: Track) -> String {
    let is_closed = site.yard().tracks()[track.index()].closed;
    format!("{}{}", site.track_name(track), if is_closed { " (closed)" } else { "" })
}

/// The title of `train` at the beginning of a line. A name stays as it is spelled.
pub(super) fn capitalised(train: &Outbound) -> String {
    let mut title = train.title.clone();
    if train.name.is_none() {
        title[..1].make_ascii_uppercase();
    }
    title
}
