//! Moves as one page that needs no other file and prints well.

use std::io::{self, Write};

use itertools::Itertools;
use tmp_core::Move;

use super::picture::{CAPTION, NOT_DRAWN, Picture};
use super::words::{self, TITLES};
use crate::shunting::write::Listing;
use crate::shunting::write::html::{SWITCH_LIST_STYLE, premise};
use crate::switching::amount::clock;
use crate::switching::{Scene, SwitchReport};
use crate::write::cars::spans;
use crate::write::drawing::{escape, stack};
use crate::write::html::{PAPER_WIDTH, STYLE, begin_page};
use crate::write::words::heading;

const MOVES_STYLE: &str = "\
summary { cursor: pointer; margin-top: 1.5em; font-weight: bold }
@media print { details:not([open]) { display: none } }";

/// Writes one page with the switch list and the pictures of each of `reports`. The picture of each
/// single move is folded away, and is printed only if it has been opened.
pub fn html(out: &mut impl Write, reports: &[&SwitchReport]) -> io::Result<()> {
    let files = reports.iter().map(|report| report.site.consist().file());
    begin_page(out, "Switch list", files, &[STYLE, SWITCH_LIST_STYLE, MOVES_STYLE])?;
    for report in reports {
        writeln!(out, "<section>\n<h1>{}</h1>", escape(&heading(report.site.consist())))?;
        writeln!(out, "<p><b>{}</b></p>", escape(&report.verdict().to_string()))?;
        words::premises(report).try_for_each(|line| premise(out, &line))?;
        report.scene(0).map_or(Ok(()), |start| plan(out, &start))?;
        writeln!(out, "</section>")?;
    }
    writeln!(out, "</body>\n</html>")
}

fn plan(out: &mut impl Write, start: &Scene) -> io::Result<()> {
    let (mut picture, mut scene) = (Picture::new(start, PAPER_WIDTH), start.clone());
    let (width, legend) = (picture.width, picture.legend(start));
    let mut draw = |out: &mut _, scene: &Scene| stack(out, width, &[picture.snug_yard(scene)]);
    premise(out, words::HOW_TO_READ)?;
    draw(out, start)?;
    legend.map_or(Ok(()), |legend| stack(out, width, &[legend]))?;
    if start.is_last() {
        return closing(out, start);
    }
    Listing::start(start.site, start.state()).html(out)?;

    writeln!(out, "<h2>Moves</h2>")?;
    begin_table(out, start)?;
    while let Some(made) = scene.advance() {
        row(out, &scene, made)?;
    }
    writeln!(out, "</table>")?;
    closing(out, &scene)?;
    draw(out, &scene)?;

    if !Picture::can_draw_all(start) {
        return writeln!(out, "<p>{NOT_DRAWN}</p>");
    }
    writeln!(out, "<details>\n<summary>The yard after each move</summary>\n<p>{CAPTION}</p>")?;
    scene = start.clone();
    while scene.advance().is_some() {
        writeln!(out, "<h3>{}</h3>", escape(&scene.title()))?;
        draw(out, &scene)?;
    }
    writeln!(out, "</details>")
}

/// Writes one scene as a piece of HTML with no styles of its own: the row of its move, and a list
/// of the tracks or the outbound trains. [`Scene::title`] is its heading. Each car is a `<span>`,
/// which a line should not break.
pub fn scene_html(out: &mut impl Write, scene: &Scene) -> io::Result<()> {
    if let Some(made) = scene.last_move() {
        begin_table(out, scene)?;
        row(out, scene, made)?;
        writeln!(out, "</table>")?;
    }
    match scene.number() {
        _ if scene.is_last() => closing(out, scene),
        0 => Listing::start(scene.site, scene.state()).html(out),
        _ => Listing::then(scene.site, scene.state()).html(out),
    }
}

fn begin_table(out: &mut impl Write, scene: &Scene) -> io::Result<()> {
    let titles = TITLES.into_iter().chain(scene.milliseconds().map(|_| "Done at"));
    let titles = titles.map(|title| format!("<th>{title}</th>")).format("");
    writeln!(out, "<table class=\"cuts\">\n<thead><tr>{titles}</tr></thead>")
}

fn row(out: &mut impl Write, scene: &Scene, made: Move) -> io::Result<()> {
    let [number, track, work, cut] = words::cells(scene, made).map(|cell| escape(&cell));
    write!(out, "<tr><td class=\"n\">{number}</td><td class=\"w\"><b>{track}</b></td>")?;
    write!(out, "<td class=\"w\"><b>{work}</b></td><td class=\"w\">{cut}</td>")?;
    let (count, cars) = words::held(scene);
    write!(out, "<td>{count} {}</td>", spans(scene.site.consist(), cars))?;
    if let Some(time) = scene.milliseconds() {
        write!(out, "<td class=\"n\">{}</td>", clock(time))?;
    }
    writeln!(out, "</tr>")
}

fn closing(out: &mut impl Write, end: &Scene) -> io::Result<()> {
    let listings = Listing::end(end.site, end.plan.departures(), end.state());
    listings.iter().try_for_each(|listing| listing.html(out))
}
