//! Plans as text for a terminal or a printer.

use std::io::{self, Write};

use itertools::Itertools;
use tmp_core::Plan;
use unicode_width::UnicodeWidthStr;

use super::words;
use crate::error::counted;
use crate::{Consist, Report, Status, printable};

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
            format!("Track {track}: {}", words::fullness(consist, &cars)).split(' '),
            [2, 6],
            width,
        )?;
        for (destination, block) in words::blocks(consist, &cars) {
            let numbers = commas(block.iter().map(|&car| consist.car_number(car).into_owned()));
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
    let label_width =
        widest(&mut consist.labels().iter().map(|label| printable(label).width()), "Destination");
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
            consist.label_of(car),
        )
    };

    let title_row = vec![(titles.clone(), "Destination"); cars.div_ceil(height)];
    for row in [title_row]
        .into_iter()
        .chain((0..height).map(|row| (row..cars).step_by(height).map(car_entry).collect()))
    {
        if let [(entry, label)] = &row[..] {
            flow(out, [&**entry, label], [2, 7], width)?;
        } else {
            let mut entries = row
                .iter()
                .map(|(entry, label)| padded(&format!("{entry} {}", printable(label)), full));
            writeln!(out, "  {}", entries.join(" | ").trim_end())?;
        }
    }
    Ok(())
}

/// A table with a row for each train of a batch, written as the results come.
#[derive(Clone, Debug)]
pub struct Summary {
    with_file: bool,
    name_width: usize,
    width: usize,
    statuses: Vec<Status>,
}

impl Summary {
    /// Writes the head of the table for `trains`, for lines of `width`.
    pub fn begin(out: &mut impl Write, trains: &[Consist], width: usize) -> io::Result<Self> {
        Self::begin_for(out, &trains.iter().collect_vec(), width)
    }

    /// As [`Summary::begin`], for trains that are kept apart.
    pub fn begin_for(out: &mut impl Write, trains: &[&Consist], width: usize) -> io::Result<Self> {
        let with_file = !trains.iter().map(|train| train.file()).all_equal()
            || trains.iter().any(|train| train.name.is_none());
        let mut summary = Self { with_file, name_width: 0, width, statuses: Vec::new() };
        summary.name_width =
            trains.iter().map(|train| summary.name(train).width()).fold(5, usize::max);
        if let Some(train) = trains.first().filter(|_| !with_file) {
            paragraph(
                out,
                &format!("{}: {}", train.file(), counted(trains.len(), "train")),
                width,
            )?;
        }
        for line in trains.iter().filter_map(|train| train.reading.as_ref()).unique() {
            paragraph(out, line, width)?;
        }
        summary.line(
            out,
            "Train",
            ["Cars", "Dest.", "Tracks", "Bound"].map(String::from),
            "Status",
        )?;
        Ok(summary)
    }

    fn name(&self, consist: &Consist) -> String {
        printable(&super::train_cell(consist, self.with_file)).into_owned()
    }

    fn line(
        &self,
        out: &mut impl Write,
        name: &str,
        numbers: [String; 4],
        status: &str,
    ) -> io::Result<()> {
        let numbers = numbers.iter().map(|number| format!("{number:>6}")).join(" ");
        writeln!(out, "{} {numbers}  {status}", padded(name, self.name_width))
    }

    /// Writes the row for `report`.
    pub fn row(&mut self, out: &mut impl Write, report: &Report) -> io::Result<()> {
        let train = report.consist.train();
        let tracks = report.fitting_plan().map_or("-".to_owned(), |plan| plan.tracks().to_string());
        let numbers = [
            train.cars().to_string(),
            train.destinations().to_string(),
            tracks,
            report.lower_bound.to_string(),
        ];
        let stopped = report.stopped.map_or(String::new(), |reason| format!(", {reason}"));
        self.statuses.push(report.status());
        self.line(
            out,
            &self.name(report.consist),
            numbers,
            &format!("{}{stopped}", report.status()),
        )
    }

    /// Writes the totals.
    pub fn end(self, out: &mut impl Write) -> io::Result<()> {
        let count = |status| self.statuses.iter().filter(|&&other| other == status).count();
        let counts = self
            .statuses
            .iter()
            .unique_by(|&&status| status as u8)
            .map(|&status| format!("{} {status}", count(status)));
        let totals = [counted(self.statuses.len(), "train")].into_iter().chain(counts).join(", ");
        writeln!(out)?;
        paragraph(out, &format!("{totals}. Add --detail for the hump lists."), self.width)
    }
}
