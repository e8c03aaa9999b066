//! Trains whose labels are their destinations' numbers.

use std::io::{self, Write};

use itertools::Itertools;
use tmp_core::Train;

/// Writes `train` as TOML.
pub fn train_toml(out: &mut impl Write, train: &Train) -> io::Result<()> {
    writeln!(out, "cars = [")?;
    for line in &train.iter().chunks(16) {
        writeln!(
            out,
            "    {},",
            line.format_with(", ", |(_, to), f| f(&format_args!("\"{to}\"")))
        )?;
    }
    writeln!(out, "]")
}

/// Writes `train` as a JSON array.
pub fn train_json(out: &mut impl Write, train: &Train) -> io::Result<()> {
    writeln!(out, "[\"{}\"]", train.iter().map(|(_, to)| to).format("\", \""))
}

/// Writes `train` as labels on one line.
pub fn train_list(out: &mut impl Write, train: &Train) -> io::Result<()> {
    writeln!(out, "{}", train.iter().map(|(_, to)| to).format(" "))
}

/// Writes `train` in the format of Falsafain and Tamannaei's benchmark, with its CRLF line ends.
pub fn train_published(out: &mut impl Write, train: &Train) -> io::Result<()> {
    write!(out, "n = {}\r\nt = {}\r\nInbound Train:\r\n", train.cars(), train.destinations())?;
    train.iter().try_for_each(|(car, to)| write!(out, "{car} -> {to}\r\n"))
}
