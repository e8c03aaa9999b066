//! The switch list of a flat yard, for a terminal or a printer.

use std::io::{self, Write};

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::words::{self, TITLES};
use crate::printable;
use crate::shunting::write::Listing;
use crate::switching::{Scene, SwitchReport};
use crate::write::cars::named;
use crate::write::text::{flow, padded, paragraph};
use crate::write::words::heading;

/// One long name of a track or a car does not widen every row.
const WIDEST_CELL: usize = 26;
/// With less room than this beside a move, the engine's cars get lines of their own.
const NARROWEST_HELD: usize = 30;

/// Writes the answer, the yard as it stands, each move and the outbound trains, for lines of `width`.
pub fn text(out: &mut impl Write, report: &SwitchReport, width: usize) -> io::Result<()> {
    let (site, verdict) = (&report.site, report.verdict().to_string());
    let head = [heading(site.consist())].into_iter().chain(words::premises(report));
    head.chain([verdict.clone()]).try_for_each(|line| paragraph(out, &line, width))?;
    let Some(mut scene) = report.scene(0) else { return Ok(()) };
    if !scene.is_last() {
        paragraph(out, words::HOW_TO_READ, width)?;
        Listing::start(site, scene.state()).text(out, width)?;
        writeln!(out)?;
        moves(out, &mut scene, width)?;
    }
    let end = Listing::end(site, scene.plan.departures(), scene.state());
    end.iter().try_for_each(|listing| listing.text(out, width))?;
    // By now the first lines have scrolled away.
    writeln!(out)?;
    paragraph(out, &verdict, width)
}

/// Writes a row for each move, and so brings `scene` to its end.
fn moves(out: &mut impl Write, scene: &mut Scene, width: usize) -> io::Result<()> {
    let [titles @ .., last_title] = TITLES.map(str::to_owned);
    let mut rows = vec![(titles, vec![last_title])];
    while let Some(made) = scene.advance() {
        let cells = words::cells(scene, made).map(|cell| printable(&cell).into_owned());
        let (count, cars) = words::held(scene);
        rows.push((cells, [count].into_iter().chain(named(scene.site.consist(), cars)).collect()));
    }
    let widest = |column: usize| rows.iter().map(|row| row.0[column].width()).fold(0, usize::max);
    let widths = [0, 1, 2, 3].map(|column| widest(column).min(WIDEST_CELL));
    let indent = widths.iter().map(|width| width + 2).sum::<usize>() + 1;
    for ([number, cells @ ..], held) in &rows {
        let cells = cells.iter().zip(&widths[1..]).map(|(cell, &width)| padded(cell, width));
        let entry = format!("{number:>0$}  {1} ", widths[0], cells.format("  "));
        if indent + NARROWEST_HELD <= width {
            flow(out, [&entry].into_iter().chain(held), [1, indent], width)?;
        } else {
            writeln!(out, " {}", entry.trim_end())?;
            flow(out, held, [widths[0] + 5; 2], width)?;
        }
    }
    Ok(())
}
