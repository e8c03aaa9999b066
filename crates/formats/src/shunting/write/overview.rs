//! The summary with which a switch list opens: the work, and which blocks end on which tracks.

use std::io::{self, Write};

use itertools::Itertools;
use tmp_core::{Car, Departure, Schedule, Track};

use super::words::{self, capitalised};
use crate::error::{counted, some_of};
use crate::shunting::{Site, Step};
use crate::write::drawing::escape;
use crate::write::text::flow;

/// The pulls that are named, and the blocks on one track: a few lines each, to keep to one page.
const MOST_PULLS: usize = 30;
const MOST_BLOCKS: usize = 20;

pub(super) struct Overview {
    /// A sentence on each kind of work.
    work: Vec<String>,
    /// For each track that has cars in the end: its name, whose cars they are, and their blocks.
    tracks: Vec<[String; 3]>,
}

impl Overview {
    pub(super) fn new(site: &Site, schedule: &Schedule) -> Self {
        let mut step = Step::first(site, schedule);
        let work = [standing(site), Some(first_hump(&step)), pulls(site, schedule)];
        while step.advance() {}
        let row = |track: Track, whose: String, cars: &[Car]| {
            [words::track(site, track), whose, blocks(site, cars)]
        };
        let mut tracks = Vec::new();
        for Departure { outbound, tracks: homes, .. } in schedule.departures() {
            for (part, &track) in (1..).zip(homes) {
                let mut whose = capitalised(&site.outbound()[*outbound]);
                if homes.len() > 1 {
                    whose += &format!(", part {part} of {}", homes.len());
                }
                tracks.push(row(track, whose, step.cars_on(track)));
            }
        }
        tracks.extend(site.staying(&step.state).map(|(on, cars)| row(on, "Stays".into(), cars)));
        Self { work: work.into_iter().flatten().collect(), tracks }
    }

    pub(super) fn text(&self, out: &mut impl Write, width: usize) -> io::Result<()> {
        writeln!(out, "\nSummary")?;
        let tracks = self
            .tracks
            .iter()
            .map(|[on, whose, blocks]| format!("{whose}, on track {on}: {blocks}"));
        let mut lines = self.work.iter().cloned().chain(tracks);
        lines.try_for_each(|line| flow(out, line.split(' '), [2, 6], width))
    }

    pub(super) fn html(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "<h2>Summary</h2>")?;
        self.work.iter().try_for_each(|line| writeln!(out, "<p>{}</p>", escape(line)))?;
        writeln!(
            out,
            "<table class=\"overview\">\n<thead><tr><th>In the end</th><th>Track</th>\
             <th>Blocks from the head</th></tr></thead>"
        )?;
        for row in &self.tracks {
            let [track, whose, blocks] = row.each_ref().map(|cell| escape(cell));
            writeln!(out, "<tr><td>{whose}</td><td><b>{track}</b></td><td>{blocks}</td></tr>")?;
        }
        writeln!(out, "</table>")
    }
}

fn standing(site: &Site) -> Option<String> {
    let cars = (0..site.consist().standing()).map(Car::from_index);
    let tracks = cars.clone().map(|car| site.instance().origin_of(car)).unique().count();
    (tracks > 0).then(|| {
        format!("At the start: {} on {}.", counted(cars.len(), "car"), counted(tracks, "track"))
    })
}

fn first_hump(step: &Step) -> String {
    match step.cut_lists().len() {
        0 | 1 => format!("{}.", step.title()),
        trains => format!("{}, from {trains} inbound trains.", step.title()),
    }
}

fn pulls(site: &Site, schedule: &Schedule) -> Option<String> {
    let pulls = schedule.humps().iter().filter_map(|hump| {
        Some(format!("track {} ({})", site.track_name(hump.pull?), counted(hump.cars.len(), "car")))
    });
    (schedule.humps().len() > 1).then(|| format!("Pull {}.", some_of(pulls, MOST_PULLS)))
}

/// Each destination of `cars` with its number of cars, by its first car.
fn blocks(site: &Site, cars: &[Car]) -> String {
    let labels = cars.iter().map(|&car| site.consist().label_of(car));
    let counts = labels.clone().counts();
    some_of(
        labels.unique().map(|label| format!("{label} ({})", counted(counts[label], "car"))),
        MOST_BLOCKS,
    )
}
