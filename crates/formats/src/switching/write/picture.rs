//! Moves as SVG: the engine on its lead at the left, the ladder, and the tracks to the right.

use std::io::{self, Write};

use itertools::Itertools;
use tmp_core::{Car, Move, Track};

use crate::switching::{Scene, SwitchReport};
use crate::write::drawing::{BOLD, FOOTNOTE, LETTER, MARGIN, MOST_TILES, PITCH, ROW};
use crate::write::drawing::{Panel, Tiles, banner, clipped, label, line, stack, step_heading};

/// The width where nothing else limits it.
const USUAL_WIDTH: usize = 1200;
/// The fewest cars in a row of the lead and of a track, which leaves room for their headings.
const NARROWEST_LEAD: usize = 5;
const NARROWEST_TRACK: usize = 10;
/// From the end of the lead to the first car of a track.
const LADDER: usize = 72;
/// How far the ladder runs to the right on its way down.
const SLANT: usize = 48;
/// A rail runs this far below the top of its cars.
const RAIL: usize = 22;
/// A row of cars with its rail.
const TIER: usize = ROW + 4;

const IDLE: &str = "stroke=\"#999\" stroke-width=\"1.5\"";
const ROUTE: &str = "stroke=\"#111\" stroke-width=\"3\"";

pub(super) const NOT_DRAWN: &str = "This plan has too many moves to draw each.";
pub(super) const CAPTION: &str =
    "The heavy line is the engine's way. Pale cars were not taken or left in this move.";

/// A layout that serves every scene of a plan, so that each track keeps its place.
pub(super) struct Picture<'a> {
    tiles: Tiles<'a>,
    /// The places in a row of the lead, and its rows. The engine takes one place.
    lead_band: usize,
    lead_rows: usize,
    /// The cars in a row of a track.
    band: usize,
    /// By track, the top of its first row; and then the height of the picture.
    tops: Vec<usize>,
    pub(super) width: usize,
}

impl<'a> Picture<'a> {
    /// For the plan of `scene`, within `width` if that can be done.
    pub(super) fn new(scene: &Scene<'a>, width: usize) -> Self {
        let site = scene.site;
        let mut walk = Scene::first(site, scene.plan);
        let count = |scene: &Scene, track| scene.state().cars_on(track).len();
        let mut fullest = site.yard().each_track().map(|track| count(&walk, track)).collect_vec();
        let mut on_lead = 1;
        while let Some(track) = walk.advance().map(Move::track) {
            fullest[track.index()] = fullest[track.index()].max(count(&walk, track));
            on_lead = on_lead.max(1 + walk.state().engine().len());
        }
        let places = width.min(USUAL_WIDTH).saturating_sub(2 * MARGIN + LADDER) / PITCH;
        let lead_band = on_lead.min(places / 3).max(NARROWEST_LEAD);
        let longest = fullest.iter().copied().max().unwrap_or(0);
        let band = longest.min(places.saturating_sub(lead_band)).max(NARROWEST_TRACK);
        let width = 2 * MARGIN + LADDER + (lead_band + band) * PITCH;
        let tiles = Tiles::new(site.consist());
        let mut picture = Self { tiles, lead_band, lead_rows: 0, band, tops: Vec::new(), width };
        picture.make_room(on_lead, fullest);
        picture
    }

    /// Gives the lead the rows for so many `places`, and each track those for its `cars`.
    fn make_room(&mut self, places: usize, cars: impl IntoIterator<Item = usize>) {
        self.lead_rows = places.div_ceil(self.lead_band);
        let mut top = 2 * ROW + self.lead_rows * TIER;
        self.tops = vec![top];
        for cars in cars {
            top += cars.div_ceil(self.band).max(1) * TIER + ROW;
            self.tops.push(top);
        }
    }

    /// The yard with no more rows than `scene` needs. On paper, space counts for more than a fixed
    /// place for each track.
    pub(super) fn snug_yard(&mut self, scene: &Scene) -> Panel {
        let cars = scene.site.yard().each_track().map(|track| scene.state().cars_on(track).len());
        self.make_room(1 + scene.state().engine().len(), cars);
        self.yard(scene)
    }

    /// Whether every scene of that plan can be drawn in one file.
    pub(super) fn can_draw_all(scene: &Scene) -> bool {
        let tiles = scene.site.consist().train().cars() + scene.site.yard().tracks().len();
        (scene.plan.moves().len() + 1) * tiles <= MOST_TILES
    }

    fn yard(&self, scene: &Scene) -> Panel {
        let tracks = scene.site.yard().each_track();
        let last = Track::from_index(self.tops.len() - 2);
        let mut body = self.way(last, IDLE);
        body.extend(tracks.map(|track| self.track(scene, track)));
        body.extend(scene.last_move().map(|made| self.way(made.track(), ROUTE)));
        body += &self.lead(scene);
        Panel { height: self.tops[self.tops.len() - 1] - ROW, body }
    }

    /// Where the lead meets the ladder.
    fn throat(&self) -> (usize, usize) {
        (MARGIN + self.lead_band * PITCH + 6, ROW + (self.lead_rows - 1) * TIER + RAIL)
    }

    /// Where `track` leaves the ladder.
    fn turnout(&self, track: Track) -> (usize, usize) {
        let (x, top) = self.throat();
        let [y, bottom] = [track.index(), self.tops.len() - 2].map(|at| self.tops[at] + RAIL);
        (x + SLANT * (y - top) / (bottom - top), y)
    }

    /// Where the cars of a track begin.
    fn left(&self) -> usize {
        MARGIN + self.lead_band * PITCH + LADDER
    }

    /// Along the lead, down the ladder and into `track`.
    fn way(&self, track: Track, style: &str) -> String {
        let ((x, y), (to_x, to_y)) = (self.throat(), self.turnout(track));
        path(&format!("M{MARGIN} {y}H{x}L{to_x} {to_y}H{}", self.left()), style)
    }

    /// The engine and its cars, drawn up to the ladder.
    fn lead(&self, scene: &Scene) -> String {
        let cars = scene.state().engine();
        let first = self.lead_band * self.lead_rows - cars.len() - 1;
        let place =
            |at: usize| (MARGIN + at % self.lead_band * PITCH, ROW + at / self.lead_band * TIER);
        let heading = format!("Lead: {}", scene.site.load_of_lead(cars));
        let (x, y) = place(first);
        let mut body = label(MARGIN, y + 2 - ROW, BOLD, &heading);
        body += &format!(
            "<g><title>The engine</title><path d=\"M{} {}v-12h17v-7h13v19z\" fill=\"#222\"/>\
             <path d=\"M{} {}h7v5h-7z\" fill=\"#fff\"/></g>\n",
            x + 1,
            y + 20,
            x + 21,
            y + 4
        );
        body.extend((first + 1..).zip(cars).map(|(at, &car)| self.car(scene, place(at), car)));
        body
    }

    /// The heading, the rails up to the buffer, and the cars.
    fn track(&self, scene: &Scene, track: Track) -> String {
        let (site, cars) = (scene.site, scene.state().cars_on(track));
        let (left, top, spec) =
            (self.left(), self.tops[track.index()], &site.yard().tracks()[track.index()]);
        let mut trains = scene.plan.departures().iter().filter(|_| scene.is_last());
        let remark = match trains.find(|train| train.tracks.contains(&track)) {
            Some(train) => format!("; {}", site.outbound()[train.outbound].title),
            None if spec.closed => "; closed".to_owned(),
            None => String::new(),
        };
        let heading =
            format!("Track {}: {}{remark}", site.track_name(track), site.load(track, cars));
        let is_visited = scene.last_move().is_some_and(|made| made.track() == track);
        let heading = clipped(&heading, (self.width - left) / (LETTER - 1));
        let mut body = label(left, top - 20, if is_visited { BOLD } else { "" }, &heading);

        let rows = cars.len().div_ceil(self.band).max(1);
        for row in 0..rows {
            let from = if row == 0 { self.turnout(track).0 } else { left };
            let places = spec.capacity.map_or(self.band, |it| self.band.min(it - row * self.band));
            let (y, to) = (top + row * TIER + RAIL, left + places * PITCH + 3);
            let buffer = if row + 1 == rows { "v-12" } else { "" };
            body += &path(&format!("M{from} {y}H{to}{buffer}"), IDLE);
        }
        let place = |at: usize| (left + at % self.band * PITCH, top + at / self.band * TIER);
        body.extend(cars.iter().enumerate().map(|(at, &car)| self.car(scene, place(at), car)));
        body
    }

    fn car(&self, scene: &Scene, (x, y): (usize, usize), car: Car) -> String {
        let consist = scene.site.consist();
        let tooltip = format!("Car {}: {}", consist.car_number(car), consist.label_of(car));
        let tile = self.tiles.tile(x, y, consist.train().destination_of(car), &tooltip);
        // The yard as it is found and as it is left stays in full colour.
        let is_pale = scene.number() > 0 && !scene.is_last() && !scene.moved().contains(&car);
        if is_pale { format!("<g opacity=\".5\">{tile}</g>\n") } else { tile }
    }

    /// What each code stands for, unless each is its own label.
    pub(super) fn legend(&self, scene: &Scene) -> Option<Panel> {
        let leaving = scene.plan.departures().iter().flat_map(|train| train.order.iter().copied());
        let all = scene.site.consist().train().iter().map(|(_, to)| to);
        self.tiles.legend(leaving.chain(all).unique(), MARGIN + 40, self.width)
    }
}

fn path(outline: &str, style: &str) -> String {
    format!("<path d=\"{outline}\" fill=\"none\" {style}/>\n")
}

/// Writes one `<svg>` element with the yard of `scene` and the key, wrapped for a screen that has
/// `width` pixels. Every scene of a plan has the same size, unless the engine takes very long cuts.
pub fn scene_svg(out: &mut impl Write, scene: &Scene, width: usize) -> io::Result<()> {
    /// To keep more free for the longest cut would leave most scenes a blank screen at the top.
    const MOST_LEAD_ROWS: usize = 5;
    let mut picture = Picture::new(scene, width);
    let is_too_tall = picture.lead_rows > MOST_LEAD_ROWS;
    let yard = if is_too_tall { picture.snug_yard(scene) } else { picture.yard(scene) };
    let caption = line(FOOTNOTE, CAPTION);
    let panels = [yard].into_iter().chain(picture.legend(scene)).chain([caption]);
    stack(out, picture.width, &panels.collect_vec())
}

/// Writes one SVG with every scene of each of `reports`; of a plan that is too long for that, the
/// first and the last.
pub fn svg(out: &mut impl Write, reports: &[&SwitchReport]) -> io::Result<()> {
    let (mut panels, mut width) = (Vec::new(), 0);
    for report in reports {
        let (head, needed) = banner(report.site.consist(), &report.verdict().to_string());
        width = width.max(needed);
        panels.extend(head);
        let Some(mut scene) = report.scene(0) else { continue };
        let (mut picture, draws_all) =
            (Picture::new(&scene, usize::MAX), Picture::can_draw_all(&scene));
        width = width.max(picture.width);
        panels.push(line("", if draws_all { CAPTION } else { NOT_DRAWN }));
        panels.extend(picture.legend(&scene));
        loop {
            if draws_all || scene.number() == 0 || scene.is_last() {
                panels.extend(
                    step_heading(&scene.title()).into_iter().chain([picture.snug_yard(&scene)]),
                );
            }
            if scene.advance().is_none() {
                break;
            }
        }
    }
    stack(out, width, &panels)
}
