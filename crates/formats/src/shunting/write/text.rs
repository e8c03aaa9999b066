//! The switch list, for a terminal or a printer.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::overview::Overview;
use super::{Listing, words};
use crate::printable;
use crate::shunting::{ShuntReport, Step};
use crate::write::cars::named;
use crate::write::text::{flow, padded, paragraph};
use crate::write::words::heading;

/// One long name of a track does not widen every row.
const WIDEST_NAME: usize = 26;

/// Writes the answer, a summary, each step and the yard in the end, for lines of `width`.
pub fn text(out: &mut impl Write, report: &ShuntReport, width: usize) -> io::Result<()> {
    let site = &report.site;
    let head = [heading(site.consist())].into_iter().chain(words::premises(report));
    head.chain([report.verdict()]).try_for_each(|line| paragraph(out, &line, width))?;
    let Some(mut step) = report.step(0) else { return Ok(()) };
    paragraph(out, words::HOW_TO_READ, width)?;
    Overview::new(site, step.schedule).text(out, width)?;
    if site.consist().standing() > 0 && !step.is_idle() {
        Listing::start(site, &site.instance().start()).text(out, width)?;
    }
    loop {
        if !step.is_idle() {
            writeln!(out)?;
            cuts(out, &step, width)?;
        }
        Listing::after(&step).iter().try_for_each(|listing| listing.text(out, width))?;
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
    cuts(out, step, width)?;
    Listing::after(step).iter().try_for_each(|listing| listing.text(out, width))
}

fn cuts(out: &mut impl Write, step: &Step, width: usize) -> io::Result<()> {
    paragraph(out, &step.title(), width)?;
    // With the word, a track's number is not taken for one of the two beside it.
    let name = |track| format!("track {}", printable(&step.site.track_name(track)));
    let names = step.changed().iter().map(|&track| name(track).width());
    let name_width = names.fold(0, usize::max).min(WIDEST_NAME);
    let digits = step.hump().cars.len().to_string().len().max("Cars".len());
    let entry = |cut: &str, cars: &str, track: &str| {
        format!("{cut:>digits$}  {cars:>digits$}  {} ", padded(track, name_width))
    };
    let titles = entry("Cut", "Cars", "To");
    for list in step.cut_lists() {
        if let Some(heading) = &list.heading {
            writeln!(out)?;
            flow(out, heading.split(' '), [2, 4], width)?;
        }
        writeln!(out, " {titles} Car (destination)")?;
        for (number, cut) in list.cuts {
            let entry = entry(&number.to_string(), &cut.cars.len().to_string(), &name(cut.track));
            let items = [entry].into_iter().chain(named(step.site.consist(), cut.cars));
            flow(out, items, [1, titles.len() + 2], width)?;
        }
    }
    Ok(())
}
