//! The switch list, for a terminal or a printer.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::words::{self, named};
use crate::printable;
use crate::shunting::{ShuntReport, Step};
use crate::write::text::{flow, padded, paragraph};
use crate::write::words::{blocks, heading};

/// One long name of a track does not widen every row.
const WIDEST_NAME: usize = 26;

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
    if step.is_last() { departures(out, step, width) } else { standing(out, step, width) }
}

fn cuts(out: &mut impl Write, step: &Step, width: usize) -> io::Result<()> {
    // With the word, a track's number is not taken for one of the two beside it.
    let name = |track| format!("track {}", printable(&step.site.track_name(track)));
    let names = step.changed().iter().map(|&track| name(track).width());
    let name_width = names.fold(0, usize::max).min(WIDEST_NAME);
    let digits = step.hump().cars.len().to_string().len().max("Cars".len());
    let entry = |cut: &str, cars: &str, track: &str| {
        format!("{cut:>digits$}  {cars:>digits$}  {} ", padded(track, name_width))
    };
    let titles = entry("Cut", "Cars", "To");
    writeln!(out, " {titles} Car (destination)")?;
    for (number, cut) in (1usize..).zip(step.cuts()) {
        let entry = entry(&number.to_string(), &cut.cars.len().to_string(), &name(cut.track));
        let items = [entry].into_iter().chain(named(step.site.consist(), cut.cars));
        flow(out, items, [1, titles.len() + 2], width)?;
    }
    Ok(())
}

fn standing(out: &mut impl Write, step: &Step, width: usize) -> io::Result<()> {
    writeln!(out, "\n  {}", words::THEN)?;
    for (line, cars) in words::standing(step) {
        flow(out, line.split(' '), [4, 8], width)?;
        if !cars.is_empty() {
            flow(out, named(step.site.consist(), cars), [6, 6], width)?;
        }
    }
    Ok(())
}

fn departures(out: &mut impl Write, step: &Step, width: usize) -> io::Result<()> {
    let consist = step.site.consist();
    writeln!(out, "\n{}", words::READY)?;
    for (line, cars) in words::ready(step) {
        flow(out, line.split(' '), [2, 6], width)?;
        for (_, block) in blocks(consist, cars) {
            flow(out, named(consist, block), [4, 6], width)?;
        }
    }
    Ok(())
}
