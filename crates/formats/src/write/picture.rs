//! Plans as SVG: the inbound train, a row for each track, and the outbound train.

use std::io::{self, Write};

use itertools::Itertools;
use tmp_core::{Car, Plan, Track};
use unicode_width::UnicodeWidthStr;

use super::drawing::{BAND, BOLD, LEFT, LETTER, MARGIN, NARROWEST_BAND, PITCH, ROW, SMALL};
use super::drawing::{Panel, Tiles, bracket, clipped, gauge, label, stack, widest_band};
use super::words;
use crate::{Consist, Report};

/// The longest train that is drawn.
pub const MAX_PICTURE_CARS: usize = 5000;

pub(super) struct Picture<'a> {
    consist: &'a Consist,
    plan: &'a Plan,
    tiles: Tiles<'a>,
    /// The cars in a band.
    band: usize,
    pub(super) width: usize,
}

impl<'a> Picture<'a> {
    pub(super) fn new(consist: &'a Consist, plan: &'a Plan) -> Self {
        Self::within(consist, plan, usize::MAX)
    }

    fn within(consist: &'a Consist, plan: &'a Plan, width: usize) -> Self {
        let cars = consist.train().cars();
        let band = cars.div_ceil(cars.div_ceil(widest_band(LEFT, width)));
        Self {
            consist,
            plan,
            tiles: Tiles::new(consist),
            band,
            width: LEFT + band.max(NARROWEST_BAND) * PITCH + MARGIN,
        }
    }

    pub(super) fn panels(&self) -> Vec<Panel> {
        let inbound = self.consist.train().iter().map(|(car, _)| car).collect_vec();
        let outbound = self.plan.outbound();
        let mut panels = inbound.chunks(self.band).map(|cars| self.hump_band(cars)).collect_vec();
        panels.extend(
            outbound
                .chunks(self.band)
                .enumerate()
                .map(|(band, cars)| self.outbound_band(cars, band == 0)),
        );
        let legend = self.tiles.legend(self.plan.order().iter().copied(), LEFT, self.width);
        panels.extend(legend.into_iter().chain([self.gauges()]));
        panels
    }

    fn car(&self, column: usize, y: usize, car: Car) -> String {
        let (number, label) = (self.consist.car_number(car), self.consist.label_of(car));
        let tooltip = format!("Car {number}: {label}, track {}", self.track(car));
        self.tiles.tile(
            LEFT + column * PITCH,
            y,
            self.consist.train().destination_of(car),
            &tooltip,
        )
    }

    fn track(&self, car: Car) -> Track {
        self.plan.assignment()[car.index()]
    }

    /// Part of the inbound train, above the tracks that its cars go to.
    fn hump_band(&self, cars: &[Car]) -> Panel {
        // With many tracks most are empty in any one band.
        let tracks = match self.plan.tracks() {
            all @ ..=BAND => (0..all).map(Track::from_index).collect_vec(),
            _ => cars.iter().map(|&car| self.track(car)).sorted().dedup().collect(),
        };
        let row_of = |track| 2 * ROW + 4 + tracks.partition_point(|&other| other < track) * ROW;
        let mut body = label(MARGIN, ROW - 4, BOLD, "Inbound");
        for &track in &tracks {
            body += &label(MARGIN, row_of(track), "", &format!("Track {track}"));
            body += &format!(
                "<path d=\"M{} {}h{}\" stroke=\"#999\"/>\n",
                LEFT - 4,
                row_of(track) + 11,
                cars.len() * PITCH + 8
            );
        }
        for (column, &car) in cars.iter().enumerate() {
            let (x, y) = (LEFT + column * PITCH + PITCH / 2, row_of(self.track(car)));
            body += &format!(
                "<path d=\"M{x} {}V{y}\" stroke=\"#ccc\" stroke-dasharray=\"2 3\"/>\n",
                2 * ROW - 8
            );
            body += &(label(x, 0, SMALL, &car.to_string())
                + &self.car(column, ROW - 4, car)
                + &self.car(column, y, car));
        }
        Panel { height: (tracks.len() + 2) * ROW + 14, body }
    }

    /// Part of the outbound train, under its cars' inbound positions and above their tracks.
    fn outbound_band(&self, cars: &[Car], is_first: bool) -> Panel {
        let mut body =
            if is_first { label(MARGIN, ROW - 4, BOLD, "Outbound") } else { String::new() };
        for (column, &car) in cars.iter().enumerate() {
            body += &(label(LEFT + column * PITCH + PITCH / 2, 0, SMALL, &car.to_string())
                + &self.car(column, ROW - 4, car));
        }
        let mut x = LEFT;
        for run in cars.chunk_by(|&a, &b| self.track(a) == self.track(b)) {
            let (width, word) = (run.len() * PITCH, if run.len() > 1 { "track " } else { "t" });
            body += &bracket(x, 2 * ROW - 5, width);
            body +=
                &label(x + width / 2, 2 * ROW - 4, SMALL, &format!("{word}{}", self.track(run[0])));
            x += width;
        }
        Panel { height: 3 * ROW, body }
    }

    /// How full each track is, where a rule sets a limit.
    fn gauges(&self) -> Panel {
        let (mut body, mut y) = (String::new(), 6);
        for (track, cars) in words::standing(self.plan) {
            let load = words::load(self.consist, &cars);
            let Some(share) = load.share() else { break };
            body += &(label(MARGIN, y, "", &format!("Track {track}"))
                + &gauge(LEFT, y + 5, 128, share));
            body += &label(LEFT + 138, y, "", &load.to_string());
            y += 20;
        }
        Panel { height: y + 6, body }
    }
}

/// Writes one SVG with the picture of each of `reports`. A train of more than
/// [`MAX_PICTURE_CARS`] gets only its caption.
pub fn svg(out: &mut impl Write, reports: &[Report]) -> io::Result<()> {
    let (mut panels, mut width) = (Vec::new(), 0);
    for report in reports {
        let picture = Picture::new(report.consist, &report.plan);
        let (heading, verdict) = (words::heading(report.consist), report.verdict());
        let (heading, verdict) = (clipped(&heading, 140), clipped(&verdict, 160));
        width = width
            .max(picture.width)
            .max(heading.width().max(verdict.width()) * LETTER + 2 * MARGIN);
        panels.push(Panel {
            height: 56,
            body: label(MARGIN, 8, BOLD, &heading) + &label(MARGIN, 28, "", &verdict),
        });
        if report.fitting_plan().is_some() && report.consist.train().cars() <= MAX_PICTURE_CARS {
            panels.extend(picture.panels());
        }
    }
    stack(out, width, &panels)
}

/// Writes one `<svg>` element with the plan of `report` and no caption, wrapped for a screen that
/// has `width` pixels. It is empty if there is no plan, or more than [`MAX_PICTURE_CARS`].
pub fn svg_within(out: &mut impl Write, report: &Report, width: usize) -> io::Result<()> {
    match report.fitting_plan() {
        Some(plan) if report.consist.train().cars() <= MAX_PICTURE_CARS => {
            let picture = Picture::within(report.consist, plan, width);
            stack(out, picture.width, &picture.panels())
        }
        _ => stack(out, 0, &[]),
    }
}
