//! Plans as one page that needs no other file and prints well.

use std::io::{self, Write};

use itertools::Itertools;
use tmp_core::{Destination, Plan};

use super::cars::{note_html, number_html};
use super::drawing::{colour, escape, stack};
use super::picture::{MAX_PICTURE_CARS, Picture};
use super::words;
use crate::{Consist, Report};

/// The pixels between the margins of [`STYLE`] on A4. A wider picture would print its type too small.
pub(crate) const PAPER_WIDTH: usize = 718;

pub(crate) const STYLE: &str = "\
body { font: 14px/1.4 Helvetica, Arial, sans-serif; color: #111; background: #fff; max-width: 1130px; margin: 1.5em auto; padding: 0 1em; overflow-wrap: anywhere }
h1 { font-size: 1.4em; margin-bottom: .3em }
h2 { font-size: 1.15em; margin: 1.3em 0 .4em; break-after: avoid }
p { margin: .2em 0 }
svg { display: block; max-width: 100%; height: auto; break-inside: avoid }
table { border-collapse: collapse }
th, td { border-bottom: 1px solid #bbb; padding: .15em .7em; text-align: left; vertical-align: top }
th, .n, .w { white-space: nowrap }
tr { break-inside: avoid }
.n { text-align: right }
i { display: inline-block; width: .8em; height: .8em; margin-right: .4em; border: 1px solid #333; print-color-adjust: exact }
span { display: inline-block }
mark { background: none; font-weight: bold; font-style: italic; color: #a00 }
section + section { break-before: page; margin-top: 3em }
@page { margin: 12mm 10mm 14mm; @bottom-right { content: \"Page \" counter(page) \" of \" counter(pages); font: 8pt Helvetica, Arial, sans-serif } }
@media print { body { margin: 0; padding: 0; font-size: 10pt } }";

/// Writes a page up to its body: its `kind`, the `files` that it is about, and its `styles`.
pub(crate) fn begin_page<'a>(
    out: &mut impl Write,
    kind: &str,
    files: impl Iterator<Item = &'a str>,
    styles: &[&str],
) -> io::Result<()> {
    let (files, styles) = (escape(&files.unique().take(3).join(", ")), styles.join("\n"));
    writeln!(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")?;
    writeln!(out, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
    writeln!(out, "<title>{kind}: {files}</title>\n<style>\n{styles}\n</style>\n</head>\n<body>")
}

/// Writes one page with the picture and the lists of each of `reports`.
pub fn html(out: &mut impl Write, reports: &[Report]) -> io::Result<()> {
    begin_page(out, "Hump list", reports.iter().map(|report| report.consist.file()), &[STYLE])?;
    for report in reports {
        let consist = report.consist;
        writeln!(out, "<section>\n<h1>{}</h1>", escape(&words::heading(consist)))?;
        writeln!(out, "<p><b>{}</b></p>", escape(&report.verdict()))?;
        for line in report
            .fitting_plan()
            .map(|plan| words::saving(consist, plan))
            .into_iter()
            .chain(words::premises(consist))
        {
            writeln!(out, "<p>{}</p>", escape(&line))?;
        }
        if let Some(plan) = report.fitting_plan() {
            picture(out, consist, plan)?;
            lists(out, consist, plan)?;
        }
        writeln!(out, "</section>")?;
    }
    writeln!(out, "</body>\n</html>")
}

fn picture(out: &mut impl Write, consist: &Consist, plan: &Plan) -> io::Result<()> {
    if consist.train().cars() > MAX_PICTURE_CARS {
        return writeln!(out, "<p>A train of more than {MAX_PICTURE_CARS} cars is not drawn.</p>");
    }
    writeln!(out, "<h2>Plan</h2>")?;
    let picture = Picture::new(consist, plan);
    picture.panels().chunks(1).try_for_each(|panel| stack(out, picture.width, panel))
}

fn lists(out: &mut impl Write, consist: &Consist, plan: &Plan) -> io::Result<()> {
    let name = |to: Destination| {
        format!("<i style=\"background:{}\"></i>{}", colour(to), escape(consist.label(to)))
    };
    writeln!(out, "<h2>Hump list</h2>\n<table>")?;
    writeln!(
        out,
        "<thead><tr><th class=\"n\">No.</th><th>Car</th><th class=\"n\">Track</th><th>Destination</th></tr></thead>"
    )?;
    for ((car, to), track) in consist.train().iter().zip(plan.assignment()) {
        let (number, name) =
            (escape(&consist.car_number(car)), name(to) + &note_html(consist, car));
        writeln!(
            out,
            "<tr><td class=\"n\">{car}</td><td class=\"w\">{number}</td><td class=\"n\"><b>{track}</b></td><td>{name}</td></tr>"
        )?;
    }
    writeln!(out, "</table>\n<h2>Tracks</h2>\n<p>{}</p>\n<table>", words::pull_order(plan))?;
    writeln!(out, "<thead><tr><th class=\"n\">Track</th><th>Load</th><th>Cars</th></tr></thead>")?;
    for (track, cars) in words::standing(plan) {
        let mut blocks = words::blocks(consist, &cars).map(|(to, block)| {
            format!(
                "{}: {}",
                name(to),
                block.iter().map(|&car| number_html(consist, car)).join(", ")
            )
        });
        let (load, blocks) = (words::load(consist, &cars), blocks.join("<br>"));
        writeln!(
            out,
            "<tr><td class=\"n\"><b>{track}</b></td><td class=\"w\">{load}</td><td>{blocks}</td></tr>"
        )?;
    }
    let mut outbound = plan
        .order()
        .iter()
        .map(|&to| format!("{} ({})", name(to), consist.train().cars_of(to).len()));
    writeln!(out, "</table>\n<h2>Outbound train</h2>\n<p>{}</p>", outbound.join(", "))
}
