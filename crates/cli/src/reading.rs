//! The flags that say how a file is read.

use std::num::NonZeroUsize;

use clap::{Args, ValueEnum};
use tmp_formats::{Form, HiddenRows, ReadOptions, RowSet};

#[derive(Args)]
pub(crate) struct ReadArgs {
    /// The column of destinations or blocks
    #[arg(long, value_name = "COLUMN")]
    destination_column: Option<String>,
    /// The column that tells trains apart
    #[arg(long, value_name = "COLUMN")]
    train_column: Option<String>,
    /// The column of car numbers
    #[arg(long, value_name = "COLUMN")]
    car_column: Option<String>,
    /// The column that gives the arrival order
    #[arg(long, value_name = "COLUMN")]
    position_column: Option<String>,
    /// The column that makes a row a cut of several cars
    #[arg(long, value_name = "COLUMN")]
    count_column: Option<String>,
    /// The column of car lengths
    #[arg(long, value_name = "COLUMN")]
    length_column: Option<String>,
    /// The column of dates, to make a train of each day's cars
    #[arg(long, value_name = "COLUMN")]
    date_column: Option<String>,
    /// The inventory's column of the tracks on which cars stand
    #[arg(long, value_name = "COLUMN")]
    track_column: Option<String>,
    /// The inventory's column of outbound trains
    #[arg(long, value_name = "COLUMN")]
    outbound_column: Option<String>,
    /// The column of notes to print beside each car
    #[arg(long, value_name = "COLUMN")]
    note_column: Option<String>,
    /// The sheet of a workbook, by name or number
    #[arg(long)]
    sheet: Option<String>,
    /// The table's first row is a car
    #[arg(long)]
    no_header: bool,
    /// The row of the table's header [default: detected]
    #[arg(long, value_name = "ROW", conflicts_with = "no_header")]
    header_row: Option<NonZeroUsize>,
    /// Rows that are no cars, such as 7,12-14,30-
    #[arg(long, value_name = "ROWS")]
    skip_rows: Vec<RowSet>,
    /// Rows that are cars, whatever they look like
    #[arg(long, value_name = "ROWS")]
    keep_rows: Vec<RowSet>,
    /// What to do with the cars in a sheet's hidden or filtered rows
    #[arg(long, value_enum, value_name = "ACTION")]
    hidden_rows: Option<Hidden>,
    /// Leave out rows with no destination
    #[arg(long)]
    skip_blank: bool,
    /// Keep apart labels that differ only in letter case or spacing
    #[arg(long)]
    exact_labels: bool,
    /// The form of a text file [default: detected]
    #[arg(long, value_enum, value_name = "FORM")]
    input_format: Option<InputFormat>,
    /// The encoding of a text file, such as windows-1250 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum InputFormat {
    List,
    Words,
    Lines,
    Table,
    Toml,
    Json,
    Published,
}

#[derive(Clone, Copy, ValueEnum)]
enum Hidden {
    Keep,
    Skip,
}

impl ReadArgs {
    pub(crate) fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.form = self.input_format.map(|format| match format {
            InputFormat::List => Form::List,
            InputFormat::Words => Form::Words,
            InputFormat::Lines => Form::Lines,
            InputFormat::Table => Form::Table,
            InputFormat::Toml => Form::Toml,
            InputFormat::Json => Form::Json,
            InputFormat::Published => Form::Published,
        });
        options.encoding.clone_from(&self.encoding);
        options.sheet.clone_from(&self.sheet);
        options.destination_column.clone_from(&self.destination_column);
        options.train_column.clone_from(&self.train_column);
        options.car_column.clone_from(&self.car_column);
        options.position_column.clone_from(&self.position_column);
        options.count_column.clone_from(&self.count_column);
        options.length_column.clone_from(&self.length_column);
        options.date_column.clone_from(&self.date_column);
        options.track_column.clone_from(&self.track_column);
        options.outbound_column.clone_from(&self.outbound_column);
        options.note_column.clone_from(&self.note_column);
        options.no_header = self.no_header;
        options.header_row = self.header_row.map(NonZeroUsize::get);
        options.skip_rows = self.skip_rows.iter().cloned().collect();
        options.keep_rows = self.keep_rows.iter().cloned().collect();
        options.hidden_rows = self.hidden_rows.map(|action| match action {
            Hidden::Keep => HiddenRows::Keep,
            Hidden::Skip => HiddenRows::Skip,
        });
        options.skip_blank = self.skip_blank;
        options.exact_labels = self.exact_labels;
        options
    }
}
