//! Plans as text for a terminal or a printer.

use std::io::{self, Write};

use itertools::Itertools;
use tmp_core::Plan;
use unicode_width::UnicodeWidthStr;

use super::cars::note;
use super::words;
use crate::error::counted;
use crate::{Consist, Report, printable};

/// Writes `items` with spaces between, breaking lines only between two of them.
pub(crate) fn flow(
    out: &mut impl Write,
    items: impl IntoIterator<Item = impl AsRef<str>>,
    indent: [usize; 2],
    width: usize,
) -> io::Result<()> {
    let mut used = 0;
    for item in items {
        let item = printable(item.as_ref());
        if used == 0 {
            write!(out, "{:1$}", "", indent[0])?;
            used = indent[0];
        } else if used + 1 + item.width() > width {
            write!(out, "\n{:1$}", "", indent[1])?;
            used = indent[1];
        } else {
            write!(out, " ")?;
            used += 1;
        }
        write!(out, "{item}")?;
        used += item.width();
    }
    writeln!(out)
}

pub(crate) fn paragraph(out: &mut impl Write, text: &str, width: usize) -> io::Result<()> {
    flow(out, text.split(' '), [0, 2], width)
}

/// `items` with a comma after each but the last.
fn commas(items: impl ExactSizeIterator<Item = String>) -> impl Iterator<Item = String> {
    let count = items.len();
    (1..).zip(items).map(move |(number, item)| if number < count { item + "," } else { item })
}

pub(crate) fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

/// Writes the answer, the hump list, the tracks and the outbound train, for lines of `width`.
pub fn text(out: &mut impl Write, report: &Report, width: usize) -> io::Result<()> {
    let consist = report.consist;
    for line in [words::heading(consist)]
        .into_iter()
        .chain(words::premises(consist))
        .chain([report.verdict()])
    {
        paragraph(out, &line, width)?;
    }
    let Some(plan) = report.fitting_plan() else { return Ok(()) };
    paragraph(out, &words::saving(consist, plan), width)?;

    writeln!(out, "\nHump list")?;
    hump_list(out, consist, plan, width)?;

    writeln!(out)?;
    paragraph(out, &format!("Tracks. {}", words::pull_order(plan)), width)?;
    for (track, cars) in words::standing(plan) {
        flow(
            out,
            format!("Track {track}: {}", words::load(consist, &cars)).split(' '),
            [2, 6],
            width,
        )?;
        for (destination, block) in words::blocks(consist, &cars) {
            let numbers = commas(
                block
                    .iter()
                    .map(|&car| format!("{}{}", consist.car_number(car), note(consist, car))),
            );
            flow(
                out,
                [format!("{}:", consist.label(destination))].into_iter().chain(numbers),
                [4, 6],
                width,
            )?;
        }
    }

    writeln!(out, "\nOutbound train")?;
    let block = |&to| {
        format!("{} ({})", consist.label(to), counted(consist.train().cars_of(to).len(), "car"))
    };
    flow(out, commas(plan.order().iter().map(block)), [2, 2], width)?;
    // By now the first lines have scrolled away.
    if consist.train().cars() > 20 {
        writeln!(out)?;
        paragraph(out, &report.verdict(), width)?;
    }
    Ok(())
}

/// A long list goes in as many columns as fit, to be read down each in turn.
fn hump_list(out: &mut impl Write, consist: &Consist, plan: &Plan, width: usize) -> io::Result<()> {
    /// One long name does not widen every row.
    const WIDEST_CELL: usize = 40;
    let cars = consist.train().cars();
    let widest =
        |texts: &mut dyn Iterator<Item = usize>, title: &str| texts.fold(title.len(), usize::max);
    let numbers =
        consist.train().iter().map(|(car, _)| printable(&consist.car_number(car)).width());
    let number_width = widest(&mut numbers.into_iter(), "Car").min(WIDEST_CELL);
    let label = |car| format!("{}{}", consist.label_of(car), note(consist, car));
    let noted = consist.train().iter().filter(|&(car, _)| consist.note_of(car).is_some());
    let labels = consist.labels().iter().cloned().chain(noted.map(|(car, _)| label(car)));
    let label_width = widest(&mut labels.map(|label| printable(&label).width()), "Destination");
    let (place_width, track_width) =
        (cars.to_string().len().max(3), plan.tracks().to_string().len().max(5));
    let entry = |place: &str, number: &str, track: &str| match consist.has_numbers() {
        true => format!(
            "{place:>place_width$}  {}  {track:>track_width$} ",
            padded(&printable(number), number_width)
        ),
        false => format!("{number:>place_width$}  {track:>track_width$} "),
    };
    let titles = entry("No.", "Car", "Track");
    let full = titles.len() + 1 + label_width;
    let columns = ((width + 1) / (full + 3)).clamp(1, cars.div_ceil(20));
    let height = cars.div_ceil(columns);
    let car_entry = |index: usize| {
        let car = tmp_core::Car::from_index(index);
        (
            entry(
                &car.to_string(),
                &consist.car_number(car),
                &plan.assignment()[index].to_string(),
            ),
            label(car),
        )
    };

    let title_row = vec![(titles.clone(), "Destination".to_owned()); cars.div_ceil(height)];
    for row in [title_row]
        .into_iter()
        .chain((0..height).map(|row| (row..cars).step_by(height).map(car_entry).collect()))
    {
        if let [(entry, label)] = &row[..] {
            flow(out, [entry, label], [2, 7], width)?;
        } else {
            let mut entries = row
                .iter()
                .map(|(entry, label)| padded(&format!("{entry} {}", printable(label)), full));
            writeln!(out, "  {}", entries.join(" | ").trim_end())?;
        }
    }
    Ok(())
}
