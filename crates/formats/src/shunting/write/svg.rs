//! Schedules as SVG: for each step, the cars as they roll, and then the yard.

use std::io::{self, Write};

use itertools::Itertools;
use tmp_core::Car;

use super::picture::{NOT_DRAWN, Picture};
use crate::shunting::{Load, ShuntReport, Step, YardSpec};
use crate::write::drawing::{FOOTNOTE, LETTER, banner, line, stack, step_heading};
use crate::{Consist, Length};

fn only(out: &mut impl Write, text: &str) -> io::Result<()> {
    stack(out, text.len() * LETTER, &[line("", text)])
}

/// Writes one `<svg>` element with the cuts of `step`, the yard after it and the key. A train of
/// more than [`MAX_PICTURE_CARS`](crate::write::MAX_PICTURE_CARS) gets a line that says so.
pub fn step_svg(out: &mut impl Write, step: &Step) -> io::Result<()> {
    step_svg_within(out, step, usize::MAX)
}

/// As [`step_svg`], wrapped for a screen that has `width` pixels.
pub fn step_svg_within(out: &mut impl Write, step: &Step, width: usize) -> io::Result<()> {
    let Some(picture) = Picture::for_one_step(step, width) else { return only(out, NOT_DRAWN) };
    let key = picture.legend(step.schedule).into_iter().chain([line(FOOTNOTE, &picture.caption())]);
    stack(out, picture.width, &picture.panels(step).into_iter().chain(key).collect_vec())
}

/// Writes one `<svg>` element with the cars of `consist` as they stand in `yard` or arrive, for a
/// screen that has `width` pixels. It checks nothing: cars on a track that the yard lacks get a row
/// of their own, and a track may be overfull.
pub fn yard_svg(
    out: &mut impl Write,
    yard: &YardSpec,
    consist: &Consist,
    width: usize,
) -> io::Result<()> {
    let Some(picture) = Picture::new(consist, yard, yard.each_track().collect(), width) else {
        return only(out, "There are too many cars to draw.");
    };
    let (cars, find_track) = (consist.train().iter().map(|(car, _)| car), yard.track_finder());
    let (standing, inbound): (Vec<_>, Vec<_>) =
        cars.partition(|car| car.index() < consist.standing());
    let mut on = standing.into_iter().into_group_map_by(|&car| find_track(consist.track_of(car)?));
    let row = |name: &str, cars: Vec<Car>, capacity, limit| {
        let lengths = cars.iter().filter_map(|&car| consist.length(car)).map(Length::millionths);
        let load = Load::new(cars.len(), capacity, lengths.fold(0, u64::saturating_add), limit);
        picture.row(name, &cars, 0, load, &picture.ends(&cars))
    };
    let mut panels =
        Vec::from_iter((!inbound.is_empty()).then(|| row("Inbound", inbound, None, None)));
    for (track, spec) in yard.each_track().zip(yard.tracks()) {
        let cars = on.remove(&Some(track)).unwrap_or_default();
        panels.push(row(&picture.row_name(track), cars, spec.capacity, spec.length));
    }
    panels.extend(on.remove(&None).map(|cars| row("Elsewhere", cars, None, None)));
    panels.extend(picture.legend(None).into_iter().chain([line(FOOTNOTE, picture.marks())]));
    stack(out, picture.width, &panels)
}

/// Writes one SVG with every step of each of `reports`. A schedule that is too large gets only its
/// caption.
pub fn svg(out: &mut impl Write, reports: &[&ShuntReport]) -> io::Result<()> {
    let (mut panels, mut width) = (Vec::new(), 0);
    for report in reports {
        let (head, needed) = banner(report.site.consist(), &report.verdict());
        width = width.max(needed);
        panels.extend(head);
        let Some(mut step) = report.step(0) else { continue };
        let Some(picture) = Picture::for_all_steps(&step, usize::MAX) else {
            panels.push(line("", NOT_DRAWN));
            continue;
        };
        width = width.max(picture.width);
        panels.extend(
            [line("", &picture.caption())].into_iter().chain(picture.legend(step.schedule)),
        );
        loop {
            panels.extend(step_heading(&step.title()).into_iter().chain(picture.panels(&step)));
            if !step.advance() {
                break;
            }
        }
    }
    stack(out, width, &panels)
}
