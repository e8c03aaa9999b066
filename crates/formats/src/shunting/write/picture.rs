//! The panels of a schedule's picture: the cars as they roll, and the tracks.

use itertools::Itertools;
use tmp_core::{Car, Destination, Schedule, Track};
use unicode_width::UnicodeWidthStr;

use crate::Consist;
use crate::shunting::{Load, Step, YardSpec};
use crate::write::MAX_PICTURE_CARS;
use crate::write::cars::note;
use crate::write::codes::track_codes;
use crate::write::drawing::{BOLD, LEFT, LETTER, MARGIN, MOST_TILES, PITCH, ROW, SMALL};
use crate::write::drawing::{Panel, Tiles, bracket, clipped, gauge, label, widest_band};

/// Up to this many tracks are all drawn; of more, those that the schedule uses.
const FEW_TRACKS: usize = 12;
/// The fewest cars in a band where the width allows, which leaves room for a line of text.
const NARROWEST_BAND: usize = 24;
/// A row of cars with their marks above them.
const TIER: usize = ROW + 14;
const GAUGE: usize = 60;
/// The letters of a car's number that fit above it.
const MARK: usize = 4;
/// The letters of a track's name that fit beside its row.
const LONGEST_NAME: usize = 24;

pub(super) const NOT_DRAWN: &str = "This schedule is too large to draw.";

pub(super) struct Picture<'a> {
    consist: &'a Consist,
    yard: &'a YardSpec,
    tiles: Tiles<'a>,
    /// The same in every step, so that each keeps its place.
    tracks: Vec<Track>,
    /// By track, what stands for it under one car.
    codes: Vec<String>,
    /// Whether a car is marked with the end of its number, or else with its place.
    marks_numbers: bool,
    /// The cars in a band.
    band: usize,
    /// Where the gauges begin, after the names of the tracks.
    indent: usize,
    pub(super) width: usize,
}

impl<'a> Picture<'a> {
    /// A picture of `tracks` within `width`. `None` if there are too many cars to draw.
    pub(super) fn new(
        consist: &'a Consist,
        yard: &'a YardSpec,
        tracks: Vec<Track>,
        width: usize,
    ) -> Option<Self> {
        let cars = Some(consist.train().cars()).filter(|&cars| cars <= MAX_PICTURE_CARS)?;
        let names = yard.each_track().map(|track| yard.track_name(track).into_owned());
        let widest = widest_band(LEFT, width);
        let band = cars.div_ceil(cars.div_ceil(widest)).max(NARROWEST_BAND).min(widest);
        // The end of "7 (1 of 3)" would tell nothing.
        let ends_well = |(car, _)| consist.car_number(car).ends_with(char::is_alphanumeric);
        let mut picture = Self {
            consist,
            yard,
            tiles: Tiles::new(consist),
            tracks,
            codes: track_codes(&names.collect_vec()),
            marks_numbers: consist.has_numbers() && consist.train().iter().all(ends_well),
            band,
            indent: LEFT,
            width: LEFT + band * PITCH + MARGIN,
        };
        let names = picture.tracks.iter().map(|&track| picture.row_name(track).width());
        picture.indent = names.map(|letters| letters * LETTER + 2 * MARGIN).fold(LEFT, usize::max);
        Some(picture)
    }

    pub(super) fn for_one_step(step: &Step<'a>, width: usize) -> Option<Self> {
        let (consist, yard) = (step.site.consist(), step.site.yard());
        let mut is_drawn = vec![yard.tracks().len() <= FEW_TRACKS; yard.tracks().len()];
        let origins =
            consist.train().iter().map_while(|(car, _)| step.site.instance().origin_of(car));
        let targets = step.schedule.humps().iter().flat_map(|hump| &hump.to).copied();
        origins.chain(targets).for_each(|track| is_drawn[track.index()] = true);
        let tracks = yard.each_track().filter(|track| is_drawn[track.index()]).collect();
        Self::new(consist, yard, tracks, width)
    }

    /// `None` if all the steps together are too much to draw.
    pub(super) fn for_all_steps(step: &Step<'a>, width: usize) -> Option<Self> {
        let steps = step.schedule.humps().len();
        Self::for_one_step(step, width).filter(|picture| {
            steps * (picture.consist.train().cars() + picture.tracks.len()) <= MOST_TILES
        })
    }

    /// What the marks above the cars are.
    pub(super) fn marks(&self) -> &'static str {
        match (self.marks_numbers, self.consist.standing()) {
            (true, _) => "Above each car is the end of its number.",
            (false, 0) => "Above each car is its place in the inbound train.",
            (false, _) => "Above each car is its place in the lists of cars.",
        }
    }

    pub(super) fn caption(&self) -> String {
        format!("{} Pale cars stood there before the step.", self.marks())
    }

    /// A car under its mark, in the tier that begins at `y`.
    fn car(&self, column: usize, y: usize, car: Car) -> String {
        let (consist, x) = (self.consist, LEFT + column * PITCH);
        let (number, note) = (consist.car_number(car), note(consist, car));
        let tooltip = format!("Car {number}{note}: {}", consist.label_of(car));
        let mark = match number.char_indices().nth_back(MARK - 1) {
            _ if !self.marks_numbers => &car.to_string(),
            Some((start, _)) => &number[start..],
            None => &*number,
        };
        label(x + PITCH / 2, y - 3, SMALL, mark)
            + &self.tiles.tile(x, y + 14, consist.train().destination_of(car), &tooltip)
    }

    /// The cars as they roll, with a bracket and the track under each cut.
    fn rolling(&self, step: &Step) -> Vec<Panel> {
        const UNDER: &str = " font-size=\"11\" font-weight=\"bold\" text-anchor=\"middle\"";
        const TOP: usize = 4;
        // For each car, the index and the track of its cut.
        let cuts =
            step.cuts().enumerate().flat_map(|(at, cut)| vec![(at, cut.track); cut.cars.len()]);
        let band = |(cars, cuts): (&[Car], &[(usize, Track)])| {
            let mut body =
                label(MARGIN, TOP + 14, "", "Cars") + &label(MARGIN, TOP + TIER, "", "To track");
            body.extend(cars.iter().enumerate().map(|(column, &car)| self.car(column, TOP, car)));
            let mut x = LEFT;
            for cut in cuts.chunk_by(PartialEq::eq) {
                let (width, track) = (cut.len() * PITCH, cut[0].1);
                let name = self.yard.track_name(track);
                let fits = name.width() * LETTER <= width;
                let name = if fits { &*name } else { &self.codes[track.index()] };
                body += &bracket(x, TOP + TIER - 2, width);
                body += &label(x + width / 2, TOP + TIER, UNDER, name);
                x += width;
            }
            Panel { height: TOP + TIER + ROW, body }
        };
        step.hump()
            .cars
            .chunks(self.band)
            .zip(cuts.collect_vec().chunks(self.band))
            .map(band)
            .collect()
    }

    /// The cars that roll in `step`, and each track after it.
    pub(super) fn panels(&self, step: &Step) -> Vec<Panel> {
        let tracks = self.tracks.iter().map(|&track| self.after(step, track));
        self.rolling(step).into_iter().chain(tracks).collect()
    }

    /// The tracks after `step`. Of many, only those that it changes, which saves paper.
    pub(super) fn changes(&self, step: &Step) -> Vec<Panel> {
        let tracks = if self.tracks.len() > FEW_TRACKS { step.changed() } else { &self.tracks };
        tracks.iter().map(|&track| self.after(step, track)).collect()
    }

    fn after(&self, step: &Step, track: Track) -> Panel {
        let (cars, load) = (step.cars_on(track), step.load(track));
        let (pale, remark) = match cars.first().map(|&car| step.site.taker(car)) {
            // The finished trains are the point of the last step, and stay in full colour.
            Some(Some(train)) if step.is_last() => {
                (0, format!(": {}, ready to leave", train.title))
            }
            Some(None) if step.is_last() => (0, ": these stay".to_owned()),
            _ if step.is_idle() => (0, self.ends(cars)),
            _ => (cars.len() - step.arrivals(track).len(), self.ends(cars)),
        };
        self.row(&self.row_name(track), cars, pale, load, &remark)
    }

    /// A row of `cars`, of which the first so many are `pale`, under its `name` and its `load`.
    pub(super) fn row(
        &self,
        name: &str,
        cars: &[Car],
        pale: usize,
        load: Load,
        remark: &str,
    ) -> Panel {
        let mut body =
            format!("<path d=\"M{MARGIN} .5H{}\" stroke=\"#ccc\"/>\n", self.width - MARGIN);
        body += &label(MARGIN, 2, BOLD, name);
        let mut x = self.indent + 1;
        if let Some(share) = load.share() {
            body += &gauge(x, 7, GAUGE, share.min(1.0));
            x += GAUGE + 8;
        }
        let (mut words, letters) = (format!("{load}{remark}"), (self.width - x) / (LETTER - 1));
        // Half a car's number would mislead.
        if let Some(end) = words.find("; ").filter(|_| words.width() > letters) {
            words.truncate(end);
        }
        body += &label(x, 2, "", &clipped(&words, letters));
        for (place, &car) in cars.iter().enumerate() {
            let car = self.car(place % self.band, ROW - 4 + place / self.band * TIER, car);
            body += &if place < pale { format!("<g opacity=\".6\">{car}</g>\n") } else { car };
        }
        Panel { height: ROW + cars.len().div_ceil(self.band) * TIER, body }
    }

    /// The numbers by which a crew finds `cars` on their track.
    pub(super) fn ends(&self, cars: &[Car]) -> String {
        let number = |&car| self.consist.car_number(car);
        match cars {
            [first, .., last] if self.consist.has_numbers() => {
                format!("; first {}, last {}", number(first), number(last))
            }
            [only] if self.consist.has_numbers() => format!("; {}", number(only)),
            _ => String::new(),
        }
    }

    pub(super) fn row_name(&self, track: Track) -> String {
        let (name, code) = (self.yard.track_name(track), &self.codes[track.index()]);
        let shown = clipped(&name, LONGEST_NAME);
        let closed = if self.yard.tracks()[track.index()].closed { ", closed" } else { "" };
        if name == **code {
            format!("Track {name}{closed}")
        } else if shown.ends_with(&**code) {
            format!("{shown}{closed}")
        } else {
            format!("{shown} ({code}){closed}")
        }
    }

    /// What each code stands for, unless each is its own label: as they leave, and then the others.
    pub(super) fn legend<'s>(&self, schedule: impl Into<Option<&'s Schedule>>) -> Option<Panel> {
        let departures = schedule.into().into_iter().flat_map(Schedule::departures);
        let leaving = departures.flat_map(|departure| &departure.order).copied();
        let all = (0..self.consist.train().destinations()).map(Destination::from_index);
        self.tiles.legend(leaving.chain(all).unique(), LEFT, self.width)
    }
}
