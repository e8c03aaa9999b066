//! The switch list, for a terminal or a printer.

use std::io::{self, Write};

use tmp_core::{Car, Schedule};
use unicode_width::UnicodeWidthStr;

use super::words::{self, Standing};
use crate::shunting::{ShuntReport, Site, Step};
use crate::write::text::{flow, padded, paragraph};
use crate::write::words::{blocks, heading};
use crate::{Consist, printable};

/// One long name of a track does not widen every row.
const WIDEST_NAME: usize = 20;

/// Writes the answer, each step and the outbound trains, for lines of `width`.
pub fn text(out: &mut impl Write, report: &ShuntReport, width: usize) -> io::Result<()> {
    let head = [heading(report.site.consist())].into_iter().chain(words::premises(report));
    head.chain([report.verdict()]).try_for_each(|line| paragraph(out, &line, width))?;
    let Some(mut step) = report.step(0) else { return Ok(()) };
    paragraph(out, words::HOW_TO_READ, width)?;
    loop {
        writeln!(out)?;
        step_text(out, &step, width)?;
        if !step.advance() {
            break;
        }
    }
    // By now the first lines have scrolled away.
    writeln!(out)?;
    paragraph(out, &report.verdict(), width)
}

/// Writes one step of the switch list: its cuts, and then the tracks or the outbound trains.
pub fn step_text(out: &mut impl Write, step: &Step, width: usize) -> io::Result<()> {
    paragraph(out, &step.title(), width)?;
    cuts(out, step, width)?;
    match step.is_last() {
        true => departures(out, step.site, step.schedule, width),
        false => standing(out, step, width),
    }
}

fn cuts(out: &mut impl Write, step: &Step, width: usize) -> io::Result<()> {
    const TO: &str = "To track";
    let name = |track| printable(&step.site.track_name(track)).into_owned();
    let names = step.changed().iter().map(|&track| name(track).width());
    let name_width = names.fold(TO.len(), usize::max).min(WIDEST_NAME);
    let digits = step.hump().cars.len().to_string().len().max("Cars".len());
    let entry = |cut: &str, cars: &str, track: &str| {
        format!("{cut:>digits$}  {cars:>digits$}  {} ", padded(track, name_width))
    };
    let titles = entry("Cut", "Cars", TO);
    writeln!(out, " {titles} Car (destination)")?;
    for (number, cut) in (1usize..).zip(step.cuts()) {
        let entry = entry(&number.to_string(), &cut.cars.len().to_string(), &name(cut.track));
        let items = [entry].into_iter().chain(named(step.site.consist(), cut.cars));
        flow(out, items, [1, titles.len() + 2], width)?;
    }
    Ok(())
}

fn standing(out: &mut impl Write, step: &Step, width: usize) -> io::Result<()> {
    let Standing { heading, tracks, names_cars } = Standing::after(step);
    writeln!(out, "\n  {heading}")?;
    for track in tracks {
        let line = format!("Track {}: {}", step.site.track_name(track), step.load(track));
        flow(out, line.split(' '), [4, 8], width)?;
        if names_cars && !step.cars_on(track).is_empty() {
            flow(out, named(step.site.consist(), step.cars_on(track)), [6, 6], width)?;
        }
    }
    Ok(())
}

fn departures(
    out: &mut impl Write,
    site: &Site,
    schedule: &Schedule,
    width: usize,
) -> io::Result<()> {
    writeln!(out, "\n{}", words::READY)?;
    for (train, departure) in words::departures(site, schedule) {
        let load = site.load(departure.track, &departure.cars);
        let line = format!("{}: {load}", words::departure(site, train, departure));
        flow(out, line.split(' '), [2, 6], width)?;
        flow(out, named(site.consist(), &departure.cars), [4, 4], width)?;
    }
    Ok(())
}

/// `cars` with commas between, and the destination after each run: `7, 8 (Ems), 9 (Kiel)`.
fn named<'a>(consist: &'a Consist, cars: &'a [Car]) -> impl Iterator<Item = String> + 'a {
    blocks(consist, cars).flat_map(move |(to, block)| {
        block.iter().map(move |car| {
            let number = consist.car_number(*car);
            match (Some(car) == block.last(), Some(car) == cars.last()) {
                (_, true) => format!("{number} ({})", consist.label(to)),
                (true, false) => format!("{number} ({}),", consist.label(to)),
                (false, false) => format!("{number},"),
            }
        })
    })
}
