//! Schedules as one page that needs no other file and prints well.

use std::fmt::Display;
use std::io::{self, Write};

use itertools::Itertools;
use tmp_core::Car;

use super::picture::{CAPTION, NOT_DRAWN, Picture};
use super::words;
use crate::Consist;
use crate::shunting::{ShuntReport, Step};
use crate::write::drawing::{escape, stack};
use crate::write::html::{STYLE, begin_page};
use crate::write::words::{blocks, heading};

const SWITCH_LIST_STYLE: &str = "\
h2 { border-top: 2px solid #111; padding-top: .4em }
h3 { font-size: 1em; margin: 1em 0 .3em; break-after: avoid }
dl { margin: 0 }
dl div { break-inside: avoid }
dt { font-weight: bold; margin-top: .5em; break-after: avoid }
dd { margin: 0 0 .2em 1.5em }
span { display: inline-block }
.cuts tbody td:first-child::before { content: \"\\2610\"; float: left; margin-right: .6em }";

/// Writes one page with the switch list and the pictures of each of `reports`.
pub fn html(out: &mut impl Write, reports: &[&ShuntReport]) -> io::Result<()> {
    let files = reports.iter().map(|report| report.site.consist().file());
    begin_page(out, "Switch list", files, &[STYLE, SWITCH_LIST_STYLE])?;
    for report in reports {
        writeln!(out, "<section>\n<h1>{}</h1>", escape(&heading(report.site.consist())))?;
        writeln!(out, "<p><b>{}</b></p>", escape(&report.verdict()))?;
        words::premises(report).try_for_each(|line| writeln!(out, "<p>{}</p>", escape(&line)))?;
        report.step(0).map_or(Ok(()), |first| steps(out, first))?;
        writeln!(out, "</section>")?;
    }
    writeln!(out, "</body>\n</html>")
}

fn steps(out: &mut impl Write, mut step: Step) -> io::Result<()> {
    let picture = Picture::for_all_steps(&step);
    let remark = if picture.is_some() { CAPTION } else { NOT_DRAWN };
    writeln!(out, "<p>{} {remark}</p>", words::HOW_TO_READ)?;
    if let Some(picture) = &picture
        && let Some(legend) = picture.legend(&step)
    {
        stack(out, picture.width, &[legend])?;
    }
    loop {
        writeln!(out, "<h2>{}</h2>", escape(&step.title()))?;
        cuts(out, &step)?;
        if let Some(picture) = &picture {
            writeln!(out, "<h3>{}</h3>", words::THEN)?;
            picture.yard(&step).chunks(1).try_for_each(|panel| stack(out, picture.width, panel))?;
        }
        if picture.is_none() || step.is_last() {
            afterwards(out, &step)?;
        }
        if !step.advance() {
            return Ok(());
        }
    }
}

/// Writes one step of the switch list as a piece of HTML with no styles of its own: a table of its
/// cuts, and a list of the tracks or the outbound trains. [`Step::title`] is its heading. Each car
/// is a `<span>`, which a line should not break.
pub fn step_html(out: &mut impl Write, step: &Step) -> io::Result<()> {
    cuts(out, step)?;
    afterwards(out, step)
}

fn cuts(out: &mut impl Write, step: &Step) -> io::Result<()> {
    // The head is repeated on each printed sheet, and so tells which step goes on there.
    let name = match step.number() {
        0 => "the first hump".to_owned(),
        pull => format!("pull {pull}"),
    };
    writeln!(
        out,
        "<table class=\"cuts\">\n<thead><tr><th class=\"n\">Cut</th><th class=\"n\">Cars</th>\
         <th>To</th><th>Car (destination) in {name}</th></tr></thead>"
    )?;
    for (number, cut) in (1usize..).zip(step.cuts()) {
        let (count, track) = (cut.cars.len(), escape(&step.site.track_name(cut.track)));
        write!(out, "<tr><td class=\"n\">{number}</td><td class=\"n\">{count}</td>")?;
        write!(out, "<td class=\"w\">track <b>{track}</b></td>")?;
        writeln!(out, "<td>{}</td></tr>", spans(step.site.consist(), cut.cars))?;
    }
    writeln!(out, "</table>")
}

/// What stands on the tracks, or in the end each outbound train with a line for each destination.
fn afterwards(out: &mut impl Write, step: &Step) -> io::Result<()> {
    let consist = step.site.consist();
    writeln!(out, "<h3>{}</h3>\n<dl>", if step.is_last() { words::READY } else { words::THEN })?;
    if step.is_last() {
        for (line, cars) in words::ready(step) {
            writeln!(out, "<div>\n<dt>{}</dt>", escape(&line))?;
            for (_, block) in blocks(consist, cars) {
                writeln!(out, "<dd>{}</dd>", spans(consist, block))?;
            }
            writeln!(out, "</div>")?;
        }
    } else {
        for (line, cars) in words::standing(step) {
            writeln!(out, "<dt>{}</dt>\n<dd>{}</dd>", escape(&line), spans(consist, cars))?;
        }
    }
    writeln!(out, "</dl>")
}

fn spans<'a>(consist: &'a Consist, cars: &'a [Car]) -> impl Display + 'a {
    let span = |car: String| format!("<span>{}</span>", escape(&car));
    words::named(consist, cars).map(span).format(" ")
}
