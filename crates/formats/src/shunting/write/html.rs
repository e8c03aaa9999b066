//! Schedules as one page that needs no other file and prints well.

use std::io::{self, Write};

use itertools::Itertools;
use tmp_core::Car;

use super::picture::{CAPTION, NOT_DRAWN, Picture};
use super::words::{self, Standing};
use crate::Consist;
use crate::shunting::{ShuntReport, Step};
use crate::write::html::STYLE;
use crate::write::picture::{escape, stack};
use crate::write::words::{blocks, heading};

const SWITCH_LIST_STYLE: &str = "\
h2 { border-top: 2px solid #111; padding-top: .4em }
h3 { font-size: 1em; margin: 1em 0 .3em; break-after: avoid }
table { margin-bottom: .8em }
th { font-weight: bold }
td span { display: inline-block }
.cuts tbody td:first-child::before { content: \"\\2610\"; float: left; margin-right: .6em }";

/// Writes one page with the switch list and the pictures of each of `reports`.
pub fn html(out: &mut impl Write, reports: &[&ShuntReport]) -> io::Result<()> {
    let files = reports.iter().map(|report| report.site.consist().file());
    let title = escape(&files.unique().take(3).join(", "));
    writeln!(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")?;
    writeln!(out, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
    writeln!(out, "<title>Switch list: {title}</title>")?;
    writeln!(out, "<style>\n{STYLE}\n{SWITCH_LIST_STYLE}\n</style>\n</head>\n<body>")?;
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
        step_html(out, &step)?;
        if let Some(picture) = &picture {
            picture.yard(&step).chunks(1).try_for_each(|panel| stack(out, picture.width, panel))?;
        }
        if !step.advance() {
            return Ok(());
        }
    }
}

/// Writes one step of the switch list as a piece of HTML with no styles of its own: a table of its
/// cuts, and one of the tracks or the outbound trains. [`Step::title`] is its heading.
pub fn step_html(out: &mut impl Write, step: &Step) -> io::Result<()> {
    let (site, consist) = (step.site, step.site.consist());
    writeln!(
        out,
        "<table class=\"cuts\">\n<thead><tr><th class=\"n\">Cut</th><th class=\"n\">Cars</th>\
         <th>To track</th><th>Car (destination)</th></tr></thead>"
    )?;
    for (number, cut) in (1usize..).zip(step.cuts()) {
        let (cars, track) = (cut.cars.len(), escape(&site.track_name(cut.track)));
        write!(out, "<tr><td class=\"n\">{number}</td><td class=\"n\">{cars}</td>")?;
        write!(out, "<td class=\"w\"><b>{track}</b></td>")?;
        end_row(out, consist, cut.cars)?;
    }
    writeln!(out, "</table>")?;
    if step.is_last() { departures(out, step) } else { standing(out, step) }
}

fn standing(out: &mut impl Write, step: &Step) -> io::Result<()> {
    let Standing { heading, tracks, names_cars } = Standing::after(step);
    writeln!(out, "<h3>{heading}</h3>\n<table>")?;
    for track in tracks {
        let name = format!("Track {}", step.site.track_name(track));
        begin_row(out, &name, &step.load(track).to_string())?;
        end_row(out, step.site.consist(), if names_cars { step.cars_on(track) } else { &[] })?;
    }
    writeln!(out, "</table>")
}

fn departures(out: &mut impl Write, step: &Step) -> io::Result<()> {
    writeln!(out, "<h3>{}</h3>\n<table>", words::READY)?;
    for (train, departure) in words::departures(step.site, step.schedule) {
        let load = step.load(departure.track).to_string();
        begin_row(out, &words::departure(step.site, train, departure), &load)?;
        end_row(out, step.site.consist(), &departure.cars)?;
    }
    writeln!(out, "</table>")
}

fn begin_row(out: &mut impl Write, name: &str, load: &str) -> io::Result<()> {
    write!(out, "<tr><td class=\"w\"><b>{}</b><br>{load}</td>", escape(name))
}

/// The last cell of a row: `cars`, with the destination after each run.
fn end_row(out: &mut impl Write, consist: &Consist, cars: &[Car]) -> io::Result<()> {
    let runs = blocks(consist, cars).map(|(to, block)| {
        let numbers = escape(&block.iter().map(|&car| consist.car_number(car)).join(", "));
        format!("{numbers}&nbsp;({})", escape(consist.label(to)))
    });
    writeln!(out, "<td>{}</td></tr>", runs.format(", "))
}
