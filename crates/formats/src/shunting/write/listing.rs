//! What stands on the tracks: at the start, after a step, and in the end.

use std::io::{self, Write};

use itertools::Itertools;
use tmp_core::{Car, Departure, Role, Track, YardState};

use super::words::{self, capitalised};
use crate::error::counted;
use crate::shunting::{Site, Step};
use crate::write::cars::{named, spans};
use crate::write::drawing::escape;
use crate::write::text::flow;
use crate::write::words::blocks;

/// The most cars times steps for which the whole yard is listed after each step. That is well
/// above a day's work, and keeps the list for any schedule in proportion to its moves.
const MOST_LISTED: usize = 200_000;

/// A titled list of tracks or trains, with their cars.
pub(crate) struct Listing<'a> {
    site: &'a Site,
    title: &'static str,
    entries: Vec<Entry<'a>>,
    /// Whether the work is done. Each finished block then has a line of its own.
    is_final: bool,
}

struct Entry<'a> {
    line: String,
    cars: &'a [Car],
    /// Whether it is one of the tracks of the train above it.
    is_part: bool,
}

impl<'a> Entry<'a> {
    fn track(site: &Site, track: Track, cars: &'a [Car]) -> Self {
        let line = format!("Track {}: {}", words::track(site, track), site.load(track, cars));
        Self { line, cars, is_part: false }
    }
}

impl<'a> Listing<'a> {
    /// The tracks that have cars in `state`, which is that before any work.
    pub(crate) fn start(site: &'a Site, state: &'a YardState) -> Self {
        let tracks = site.yard().each_track().filter(|&track| !state.cars_on(track).is_empty());
        let entries = tracks.map(|track| Entry::track(site, track, state.cars_on(track))).collect();
        Self { site, title: "At the start", entries, is_final: false }
    }

    /// The same while the work is under way.
    pub(crate) fn then(site: &'a Site, state: &'a YardState) -> Self {
        Self { title: words::THEN, ..Self::start(site, state) }
    }

    /// How to couple each of `departures`, and what stays where in the final `state`.
    pub(crate) fn end(site: &'a Site, departures: &[Departure], state: &'a YardState) -> Vec<Self> {
        let trains = departures.iter().flat_map(|departure| train(site, departure, state));
        let staying = site.staying(state).map(|(track, cars)| Entry::track(site, track, cars));
        [("Ready to leave", trains.collect_vec()), ("Stays in the yard", staying.collect())]
            .into_iter()
            .filter(|(_, entries)| !entries.is_empty())
            .map(|(title, entries)| Self { site, title, entries, is_final: true })
            .collect()
    }

    /// The yard after `step`. A track that has not changed is not spelled out again, and in a very
    /// large schedule it has no line and no cars are named.
    pub(super) fn after(step: &'a Step) -> Vec<Self> {
        let (site, steps) = (step.site, step.schedule.humps().len());
        if step.is_last() {
            return Self::end(site, step.schedule.departures(), &step.state);
        } else if step.is_idle() {
            return vec![Self::start(site, &step.state)];
        }
        let is_small = site.consist().train().cars().saturating_mul(steps) <= MOST_LISTED;
        let tracks = if is_small { step.in_use() } else { step.changed().to_vec() };
        let entry = |track| {
            let entry = Entry::track(site, track, step.cars_on(track));
            match step.changed().binary_search(&track) {
                Ok(_) if is_small => entry,
                Ok(_) => Entry { cars: &[], ..entry },
                Err(_) => Entry { cars: &[], line: entry.line + ", as before", ..entry },
            }
        };
        let entries = tracks.into_iter().map(entry).collect();
        vec![Self { site, title: words::THEN, entries, is_final: false }]
    }

    /// The cars of `entry`, a line at a time.
    fn lines(&self, entry: &Entry<'a>) -> Vec<&'a [Car]> {
        let is_sorted =
            |&car| matches!(self.site.instance().role_of(car), Role::Outbound(_) | Role::Block);
        match self.is_final && entry.cars.first().is_some_and(is_sorted) {
            true => blocks(self.site.consist(), entry.cars).map(|(_, block)| block).collect(),
            false => Vec::from_iter(Some(entry.cars).filter(|cars| !cars.is_empty())),
        }
    }

    /// Writes it after a blank line, for lines of `width`.
    pub(crate) fn text(&self, out: &mut impl Write, width: usize) -> io::Result<()> {
        // The yard after a step is a part of that step.
        let margin = if self.title == words::THEN { 2 } else { 0 };
        writeln!(out, "\n{:margin$}{}", "", self.title)?;
        for entry in &self.entries {
            let indent = margin + if entry.is_part { 4 } else { 2 };
            flow(out, entry.line.split(' '), [indent, indent + 4], width)?;
            for cars in self.lines(entry) {
                let hanging = indent + if self.is_final { 4 } else { 2 };
                flow(out, named(self.site.consist(), cars), [indent + 2, hanging], width)?;
            }
        }
        Ok(())
    }

    /// Writes it as a heading and a `<dl>`.
    pub(crate) fn html(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "<h3>{}</h3>\n<dl>", self.title)?;
        for entry in &self.entries {
            let class = if entry.is_part { " class=\"part\"" } else { "" };
            writeln!(out, "<div{class}>\n<dt>{}</dt>", escape(&entry.line))?;
            for cars in self.lines(entry) {
                writeln!(out, "<dd>{}</dd>", spans(self.site.consist(), cars))?;
            }
            writeln!(out, "</div>")?;
        }
        writeln!(out, "</dl>")
    }
}

/// A train on its track, or the order of coupling and then each of its tracks.
fn train<'a>(site: &Site, departure: &Departure, state: &'a YardState) -> Vec<Entry<'a>> {
    let title = capitalised(&site.outbound()[departure.outbound]);
    let (head, rest) = (site.track_name(departure.track), &departure.tracks[1..]);
    if rest.is_empty() {
        let cars = state.cars_on(departure.track);
        let line = format!("{title} on track {head}: {}", site.load(departure.track, cars));
        return vec![Entry { line, cars, is_part: false }];
    }
    let line = format!(
        "{title}: {}. Couple track {head} at the head, then {}.",
        counted(departure.cars.len(), "car"),
        rest.iter().map(|&track| format!("track {}", site.track_name(track))).join(", then "),
    );
    let part = |&track| Entry { is_part: true, ..Entry::track(site, track, state.cars_on(track)) };
    [Entry { line, cars: &[], is_part: false }]
        .into_iter()
        .chain(departure.tracks.iter().map(part))
        .collect()
}
