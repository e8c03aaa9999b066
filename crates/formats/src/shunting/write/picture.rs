//! Schedules as SVG: for each step, the cars as they roll, and then the yard.

use std::io::{self, Write};

use itertools::Itertools;
use tmp_core::{Car, Track};
use unicode_width::UnicodeWidthStr;

use super::words;
use crate::Consist;
use crate::shunting::{ShuntReport, Site, Step};
use crate::write::MAX_PICTURE_CARS;
use crate::write::drawing::{BOLD, LEFT, LETTER, MARGIN, PITCH, ROW, SMALL};
use crate::write::drawing::{Panel, Tiles, bracket, clipped, gauge, label, stack, widest_band};
use crate::write::words::heading;

/// The most cars and tracks that the steps of one schedule draw in all: some 25 MB.
const MOST_TILES: usize = 100_000;
/// Up to this many tracks are all drawn; of more, those that the schedule uses.
const FEW_TRACKS: usize = 12;
/// The fewest cars in a band where the width allows, which leaves room for a line of text.
const NARROWEST_BAND: usize = 24;
/// A row of cars with their positions above them.
const TIER: usize = ROW + 14;
const GAUGE: usize = 60;
/// The letters of a track's name that fit under one car, and beside a row.
const NAME_UNDER_A_CAR: usize = 4;
const NAME_BESIDE_A_ROW: usize = 24;

pub(super) const NOT_DRAWN: &str = "This schedule is too large to draw.";
pub(super) const CAPTION: &str =
    "Above each car is its place in the inbound train. Pale cars stood there before the step.";

pub(super) struct Picture<'a> {
    consist: &'a Consist,
    tiles: Tiles<'a>,
    /// The same in every step, so that each keeps its place.
    tracks: Vec<Track>,
    /// The cars in a band.
    band: usize,
    /// Where the cars begin, after the names of the rows.
    left: usize,
    pub(super) width: usize,
}

impl<'a> Picture<'a> {
    /// `None` if the train is too long to draw.
    fn for_one_step(step: &Step<'a>, width: usize) -> Option<Self> {
        let (consist, yard) = (step.site.consist(), step.site.yard());
        let cars = Some(consist.train().cars()).filter(|&cars| cars <= MAX_PICTURE_CARS)?;
        let mut is_drawn = vec![yard.tracks().len() <= FEW_TRACKS; yard.tracks().len()];
        for track in step.schedule.humps().iter().flat_map(|hump| &hump.to) {
            is_drawn[track.index()] = true;
        }
        let tracks = yard.each_track().filter(|track| is_drawn[track.index()]).collect_vec();
        let names =
            tracks.iter().map(|&track| row_name(step.site, track).width() * LETTER + 2 * MARGIN);
        let left = names.fold(LEFT, usize::max);
        let widest = widest_band(left, width);
        let band = cars.div_ceil(cars.div_ceil(widest)).max(NARROWEST_BAND).min(widest);
        let width = left + band * PITCH + MARGIN;
        Some(Self { consist, tiles: Tiles::new(consist), tracks, band, left, width })
    }

    /// `None` if all the steps together are too much to draw.
    pub(super) fn for_all_steps(step: &Step<'a>) -> Option<Self> {
        let steps = step.schedule.humps().len();
        Self::for_one_step(step, usize::MAX).filter(|picture| {
            steps * (picture.consist.train().cars() + picture.tracks.len()) <= MOST_TILES
        })
    }

    /// A car under its inbound position, in the tier that begins at `y`.
    fn car(&self, column: usize, y: usize, car: Car) -> String {
        let (consist, x) = (self.consist, self.left + column * PITCH);
        let tooltip = format!("Car {}: {}", consist.car_number(car), consist.label_of(car));
        label(x + PITCH / 2, y - 3, SMALL, &car.to_string())
            + &self.tiles.tile(x, y + 14, consist.train().destination_of(car), &tooltip)
    }

    /// The cars as they roll, with a bracket and the track under each cut.
    fn rolling(&self, step: &Step) -> Vec<Panel> {
        const UNDER: &str = " font-size=\"11\" font-weight=\"bold\" text-anchor=\"middle\"";
        let (hump, top) = (step.hump(), 4);
        let band = |(cars, to): (&[Car], &[Track])| {
            let mut body =
                label(MARGIN, top + 14, "", "Cars") + &label(MARGIN, top + TIER, "", "To track");
            body.extend(cars.iter().enumerate().map(|(column, &car)| self.car(column, top, car)));
            let mut x = self.left;
            for cut in to.chunk_by(PartialEq::eq) {
                let width = cut.len() * PITCH;
                body += &bracket(x, top + TIER - 2, width);
                let name = step.site.track_name(cut[0]);
                let fits = name.width() <= cut.len() * NAME_UNDER_A_CAR;
                let name = if fits { name.into_owned() } else { code(step.site, cut[0]) };
                body += &label(x + width / 2, top + TIER, UNDER, &name);
                x += width;
            }
            Panel { height: top + TIER + ROW, body }
        };
        hump.cars.chunks(self.band).zip(hump.to.chunks(self.band)).map(band).collect()
    }

    /// A panel for each track, as it is after `step`.
    pub(super) fn yard(&self, step: &Step) -> Vec<Panel> {
        self.tracks.iter().map(|&track| self.track(step, track)).collect()
    }

    fn track(&self, step: &Step, track: Track) -> Panel {
        let cars = step.cars_on(track);
        // The finished trains are the point of the last step, and stay in full colour.
        let unmoved = if step.is_last() { 0 } else { cars.len() - step.arrivals(track).len() };
        let mut body =
            format!("<path d=\"M{MARGIN} .5H{}\" stroke=\"#ccc\"/>\n", self.width - MARGIN);
        body +=
            &(label(MARGIN, 2, BOLD, &row_name(step.site, track)) + &self.fullness(step, track));
        for (place, &car) in cars.iter().enumerate() {
            let car = self.car(place % self.band, ROW - 4 + place / self.band * TIER, car);
            body += &if place < unmoved { format!("<g opacity=\".6\">{car}</g>\n") } else { car };
        }
        Panel { height: ROW + cars.len().div_ceil(self.band) * TIER, body }
    }

    /// How full `track` is, and in the end which train it holds.
    fn fullness(&self, step: &Step, track: Track) -> String {
        let load = step.load(track);
        let (bars, x) = match load.share() {
            Some(share) => (gauge(self.left + 1, 7, GAUGE, share), self.left + GAUGE + 9),
            None => (String::new(), self.left + 1),
        };
        let mut trains = words::departures(step.site, step.schedule).filter(|_| step.is_last());
        let words = match trains.find(|(_, departure)| departure.track == track) {
            Some((train, _)) => format!("{load}: {}, ready to leave", train.title),
            None => format!("{load}{}", self.ends(step.cars_on(track))),
        };
        bars + &label(x, 2, "", &clipped(&words, (self.width - x) / (LETTER - 1)))
    }

    /// The numbers by which a crew finds `cars` on their track.
    fn ends(&self, cars: &[Car]) -> String {
        let number = |&car| self.consist.car_number(car);
        match cars {
            [first, .., last] if self.consist.has_numbers() => {
                format!("; first {}, last {}", number(first), number(last))
            }
            [only] if self.consist.has_numbers() => format!("; {}", number(only)),
            _ => String::new(),
        }
    }

    /// What each code stands for, unless each is its own label.
    pub(super) fn legend(&self, step: &Step) -> Option<Panel> {
        let leaving = step.schedule.departures().iter().flat_map(|departure| &departure.order);
        self.tiles.legend(leaving.copied(), self.left, self.width)
    }

    fn panels(&self, step: &Step) -> impl Iterator<Item = Panel> + use<> {
        self.rolling(step).into_iter().chain(self.yard(step))
    }
}

/// What fits under one car: the track's name, or else its number in the yard.
fn code(site: &Site, track: Track) -> String {
    let name = site.track_name(track);
    if name.width() <= NAME_UNDER_A_CAR { name.into_owned() } else { format!("#{track}") }
}

fn row_name(site: &Site, track: Track) -> String {
    let (name, code) = (site.track_name(track), code(site, track));
    match name == code {
        true => format!("Track {name}"),
        false => format!("{} ({code})", clipped(&name, NAME_BESIDE_A_ROW)),
    }
}

fn line(style: &str, text: &str) -> Panel {
    Panel { height: 20, body: label(MARGIN, 0, style, text) }
}

fn gap() -> Panel {
    Panel { height: 12, body: String::new() }
}

/// Writes one `<svg>` element with the cuts of `step`, the yard after it and the key. A train of
/// more than [`MAX_PICTURE_CARS`] gets a line that says so.
pub fn step_svg(out: &mut impl Write, step: &Step) -> io::Result<()> {
    step_svg_within(out, step, usize::MAX)
}

/// As [`step_svg`], wrapped for a screen that has `width` pixels.
pub fn step_svg_within(out: &mut impl Write, step: &Step, width: usize) -> io::Result<()> {
    let Some(picture) = Picture::for_one_step(step, width) else {
        return stack(out, NOT_DRAWN.len() * LETTER, &[line("", NOT_DRAWN)]);
    };
    let caption = line(" font-size=\"11\" fill=\"#555\"", CAPTION);
    let panels = picture.panels(step).chain(picture.legend(step)).chain([caption]);
    stack(out, picture.width, &panels.collect_vec())
}

/// Writes one SVG with every step of each of `reports`. A schedule that is too large gets only its
/// caption.
pub fn svg(out: &mut impl Write, reports: &[&ShuntReport]) -> io::Result<()> {
    let (mut panels, mut width) = (Vec::new(), 0);
    for report in reports {
        let (heading, verdict) = (heading(report.site.consist()), report.verdict());
        let (heading, verdict) = (clipped(&heading, 140), clipped(&verdict, 200));
        width = width.max(heading.width().max(verdict.width()) * (LETTER - 1) + 2 * MARGIN);
        panels.extend([gap(), line(BOLD, &heading), line("", &verdict)]);
        let Some(mut step) = report.step(0) else { continue };
        let Some(picture) = Picture::for_all_steps(&step) else {
            panels.push(line("", NOT_DRAWN));
            continue;
        };
        width = width.max(picture.width);
        panels.extend([line("", CAPTION)].into_iter().chain(picture.legend(&step)));
        loop {
            let title = line(" font-size=\"15\" font-weight=\"bold\"", &clipped(&step.title(), 80));
            panels.extend([gap(), gap(), title].into_iter().chain(picture.panels(&step)));
            if !step.advance() {
                break;
            }
        }
    }
    stack(out, width, &panels)
}
