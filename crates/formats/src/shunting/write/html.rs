//! Schedules as one page that needs no other file and prints well.

use std::io::{self, Write};

use super::overview::Overview;
use super::picture::{NOT_DRAWN, Picture};
use super::{Listing, words};
use crate::shunting::{ShuntReport, Step};
use crate::write::cars::spans;
use crate::write::drawing::{escape, stack};
use crate::write::html::{PAPER_WIDTH, STYLE, begin_page};
use crate::write::words::heading;

pub(crate) const SWITCH_LIST_STYLE: &str = "\
h2 { border-top: 2px solid #111; padding-top: .4em }
h3 { font-size: 1em; margin: 1em 0 .3em; break-after: avoid }
dl { margin: 0 }
dl div { break-inside: avoid }
dl div:not(:has(dd)):has(+ .part) { break-after: avoid }
dt { font-weight: bold; margin-top: .5em; break-after: avoid }
dd, .part { margin: 0 0 .2em 1.5em }
.cuts tbody td:first-child::before { content: \"\\2610\"; float: left; margin-right: .6em }
.overview { margin: .5em 0 }
.overview td:not(:last-child) { overflow-wrap: normal }
.sheet { break-before: page }
@media print { .overview, .premise { font-size: 8pt; line-height: 1.2 } .cuts { line-height: 1.2 } td { padding: .1em .7em } }";

/// Writes one page with the switch list and the pictures of each of `reports`.
pub fn html(out: &mut impl Write, reports: &[&ShuntReport]) -> io::Result<()> {
    let files = reports.iter().map(|report| report.site.consist().file());
    begin_page(out, "Switch list", files, &[STYLE, SWITCH_LIST_STYLE])?;
    for report in reports {
        writeln!(out, "<section>\n<h1>{}</h1>", escape(&heading(report.site.consist())))?;
        writeln!(out, "<p><b>{}</b></p>", escape(&report.verdict()))?;
        words::premises(report).try_for_each(|line| premise(out, &line))?;
        report.step(0).map_or(Ok(()), |first| steps(out, first))?;
        writeln!(out, "</section>")?;
    }
    writeln!(out, "</body>\n</html>")
}

pub(crate) fn premise(out: &mut impl Write, text: &str) -> io::Result<()> {
    writeln!(out, "<p class=\"premise\">{}</p>", escape(text))
}

fn steps(out: &mut impl Write, mut step: Step) -> io::Result<()> {
    let (site, picture) = (step.site, Picture::for_all_steps(&step, PAPER_WIDTH));
    premise(out, words::HOW_TO_READ)?;
    if picture.is_none() {
        premise(out, NOT_DRAWN)?;
    }
    Overview::new(site, step.schedule).html(out)?;
    if site.consist().standing() > 0 && !step.is_idle() {
        Listing::start(site, &site.instance().start()).html(out)?;
    }
    let (has_sheets, mut needs_key) = (step.cut_lists().len() > 1, true);
    loop {
        if !step.is_idle() {
            // The summary, each inbound train and the pulls go to different hands.
            let class = if has_sheets && step.number() <= 1 { " class=\"sheet\"" } else { "" };
            writeln!(out, "<h2{class}>{}</h2>", escape(&step.title()))?;
            cuts(out, &step)?;
        }
        let picture = picture.as_ref().filter(|_| !step.is_idle());
        if let Some(picture) = picture {
            writeln!(out, "<h3>{}</h3>", words::THEN)?;
            let mut panels = picture.changes(&step);
            if std::mem::take(&mut needs_key) {
                premise(out, &picture.caption())?;
                panels.extend(picture.legend(step.schedule));
            }
            panels.chunks(1).try_for_each(|panel| stack(out, picture.width, panel))?;
        }
        if picture.is_none() || step.is_last() {
            Listing::after(&step).iter().try_for_each(|listing| listing.html(out))?;
        }
        if !step.advance() {
            return Ok(());
        }
    }
}

/// Writes one step of the switch list as a piece of HTML with no styles of its own: a table of its
/// cuts, and a list of the tracks or the outbound trains. [`Step::title`] is its heading. Each car
/// is a `<span>`, which a line should not break, and a note on it is a `<mark>`.
pub fn step_html(out: &mut impl Write, step: &Step) -> io::Result<()> {
    cuts(out, step)?;
    Listing::after(step).iter().try_for_each(|listing| listing.html(out))
}

fn cuts(out: &mut impl Write, step: &Step) -> io::Result<()> {
    for (index, list) in step.cut_lists().into_iter().enumerate() {
        if let Some(heading) = &list.heading {
            // The first shares its sheet with the step's own heading.
            let class = if index > 0 { " class=\"sheet\"" } else { "" };
            writeln!(out, "<h3{class}>{}</h3>", escape(heading))?;
        }
        // The head is repeated on each printed sheet, and so tells which list goes on there.
        let name = match (step.number(), &list.heading) {
            (_, Some(_)) => format!("inbound train {}", index + 1),
            (0, None) => "the first hump".to_owned(),
            (pull, None) => format!("pull {pull}"),
        };
        writeln!(
            out,
            "<table class=\"cuts\">\n<thead><tr><th class=\"n\">Cut</th><th class=\"n\">Cars</th>\
             <th>To</th><th>Car (destination) in {name}</th></tr></thead>"
        )?;
        for (number, cut) in list.cuts {
            let (count, track) = (cut.cars.len(), escape(&step.site.track_name(cut.track)));
            write!(out, "<tr><td class=\"n\">{number}</td><td class=\"n\">{count}</td>")?;
            write!(out, "<td class=\"w\">track <b>{track}</b></td>")?;
            writeln!(out, "<td>{}</td></tr>", spans(step.site.consist(), cut.cars))?;
        }
        writeln!(out, "</table>")?;
    }
    Ok(())
}
