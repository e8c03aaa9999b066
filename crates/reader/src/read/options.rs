//! What the user can tell the reader.

use std::ops::RangeInclusive;
use std::str::FromStr;

use crate::error::quoted;
use crate::{ErrorKind, InputError, Role, Setting};

/// A form of text file, for where a file does not tell its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// Labels between commas, semicolons or tabs, on any number of lines.
    List,
    /// Labels between spaces, on any number of lines.
    Words,
    /// One label a line.
    Lines,
    /// Rows and columns.
    Table,
    /// `cars = [...]`, or a `[destinations]` table.
    Toml,
    /// An array of labels or of records, or the TOML shape.
    Json,
    /// The format of Falsafain and Tamannaei's benchmark.
    Published,
}

impl Form {
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "list" => Self::List,
            "words" => Self::Words,
            "lines" => Self::Lines,
            "table" => Self::Table,
            "toml" => Self::Toml,
            "json" => Self::Json,
            "published" => Self::Published,
            _ => return None,
        })
    }
}

/// What to do with the cars in a sheet's hidden or filtered rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HiddenRows {
    /// Read them like the others.
    Keep,
    /// Leave them out.
    Skip,
}

/// How to read a file. The default works everything out, or says what it needs to be told.
///
/// A column is a header, a number counting from 1, or `none` to read no such column. `#2` is
/// column 2 even if another has the header `2`. A row is a line of a text file, a row of a sheet or a JSON record, counting from 1.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The form of a text file.
    pub form: Option<Form>,
    /// The encoding of a text file without a byte-order mark, such as `windows-1250`.
    pub encoding: Option<String>,
    /// The sheet of a workbook, by name or by number.
    pub sheet: Option<String>,
    /// The column of destinations.
    pub destination_column: Option<String>,
    /// The column that tells trains apart.
    pub train_column: Option<String>,
    /// The column of car numbers.
    pub car_column: Option<String>,
    /// The column that gives the arrival order.
    pub position_column: Option<String>,
    /// The column of cars in a row's cut.
    pub count_column: Option<String>,
    /// The column of car lengths.
    pub length_column: Option<String>,
    /// The column of dates, to make a train of each day's cars.
    pub date_column: Option<String>,
    /// An inventory's column of the tracks on which cars stand.
    pub track_column: Option<String>,
    /// An inventory's column of outbound trains.
    pub outbound_column: Option<String>,
    /// The column of notes on cars.
    pub note_column: Option<String>,
    /// The train whose rows the preview shows, if the table has it; otherwise it shows the first.
    pub preview_train: Option<String>,
    /// Whether the cars stand in a yard. A table with a track column is then one list of standing
    /// cars, or none if it has only a header. Without that column it is read as usual.
    pub inventory: bool,
    /// Whether these options serve an inventory and inbound lists at once, so that a file may lack
    /// a column that they name, or be in UTF-8 whatever `encoding` says.
    #[doc(hidden)]
    pub is_shared: bool,
    /// Whether a table's lengths are needed. If not, faults in them do not matter.
    pub lengths: bool,
    /// Whether a table's first row is a car.
    pub no_header: bool,
    /// The row of a table's header. The rows above it are titles.
    pub header_row: Option<usize>,
    /// Rows to leave out, whatever they hold.
    pub skip_rows: RowSet,
    /// Rows that are cars, with their cells taken as they stand.
    pub keep_rows: RowSet,
    /// What to do with cars in hidden rows, which are otherwise an error.
    pub hidden_rows: Option<HiddenRows>,
    /// Whether to leave out cars with no destination, which are otherwise an error.
    pub skip_blank: bool,
    /// Whether letter case and spacing keep labels apart.
    pub exact_labels: bool,
}

impl ReadOptions {
    /// The options for an inventory that is read beside inbound lists. What is given by number or
    /// by sheet describes those lists, and would lose the wrong rows here.
    #[doc(hidden)]
    pub fn for_inventory(&self) -> Self {
        let by_header =
            |column: &Option<String>| column.clone().filter(|it| column_number(it).is_none());
        Self {
            destination_column: by_header(&self.destination_column),
            car_column: by_header(&self.car_column),
            position_column: by_header(&self.position_column),
            count_column: by_header(&self.count_column),
            length_column: by_header(&self.length_column),
            note_column: by_header(&self.note_column),
            track_column: self.track_column.clone(),
            outbound_column: self.outbound_column.clone(),
            encoding: self.encoding.clone(),
            inventory: true,
            is_shared: true,
            lengths: self.lengths,
            hidden_rows: self.hidden_rows,
            skip_blank: self.skip_blank,
            exact_labels: self.exact_labels,
            ..Self::default()
        }
    }

    /// Sets an option from its `value` as the command line takes it; a switch takes none. Rows
    /// are added to those that are already skipped or kept.
    ///
    /// # Errors
    /// If the value does not suit the setting, or the setting is not one of reading.
    pub fn set(&mut self, setting: Setting, value: Option<&str>) -> Result<(), InputError> {
        let fault = |cause: String| ErrorKind::Value.error(cause).in_setting(setting);
        let text = || value.ok_or_else(|| fault("a value is missing".to_owned()));
        let not = |wanted: &str| fault(format!("{} is not {wanted}", quoted(value.unwrap_or(""))));
        let owned = || text().map(|text| Some(text.to_owned()));
        let rows = || text()?.parse::<RowSet>().map_err(|error| fault(error.to_string()));
        let switch =
            || value.map_or(Ok(true), |text| text.parse().map_err(|_| not("true or false")));
        match setting {
            Setting::InputFormat => {
                self.form = Some(Form::named(text()?).ok_or_else(|| not("a form of text"))?)
            }
            Setting::Encoding => self.encoding = owned()?,
            Setting::Sheet => self.sheet = owned()?,
            Setting::DestinationColumn => self.destination_column = owned()?,
            Setting::TrainColumn => self.train_column = owned()?,
            Setting::CarColumn => self.car_column = owned()?,
            Setting::PositionColumn => self.position_column = owned()?,
            Setting::CountColumn => self.count_column = owned()?,
            Setting::LengthColumn => self.length_column = owned()?,
            Setting::DateColumn => self.date_column = owned()?,
            Setting::TrackColumn => self.track_column = owned()?,
            Setting::OutboundColumn => self.outbound_column = owned()?,
            Setting::NoteColumn => self.note_column = owned()?,
            Setting::NoHeader => self.no_header = switch()?,
            Setting::HeaderRow => {
                let row = text()?.parse().ok().filter(|&row| row > 0);
                self.header_row = Some(row.ok_or_else(|| not("a row, counting from 1"))?);
            }
            Setting::SkipRows => self.skip_rows.0.extend(rows()?.0),
            Setting::KeepRows => self.keep_rows.0.extend(rows()?.0),
            Setting::HiddenRows => {
                self.hidden_rows = Some(match text()? {
                    "keep" => HiddenRows::Keep,
                    "skip" => HiddenRows::Skip,
                    _ => return Err(not("keep or skip")),
                });
            }
            Setting::SkipBlank => self.skip_blank = switch()?,
            Setting::ExactLabels => self.exact_labels = switch()?,
            _ => return Err(fault("this is not an option of reading".to_owned())),
        }
        Ok(())
    }
}

/// The number of the column that a user called `2` or `#2`.
pub(super) fn column_number(name: &str) -> Option<usize> {
    name.trim().strip_prefix('#').unwrap_or(name.trim()).parse().ok()
}

/// What a user must say to mean `column`, among those with the headers `names`.
pub(super) fn column_reference<'a>(
    mut names: impl Iterator<Item = &'a str>,
    column: usize,
) -> String {
    let number = (column + 1).to_string();
    if names.any(|name| name == number) { format!("#{number}") } else { number }
}

impl Role {
    /// The column that the user named for it.
    pub(super) fn named(self, options: &ReadOptions) -> Option<&str> {
        match self {
            Self::Destination => &options.destination_column,
            Self::Train => &options.train_column,
            Self::Car => &options.car_column,
            Self::Position => &options.position_column,
            Self::Count => &options.count_column,
            Self::Length => &options.length_column,
            Self::Date => &options.date_column,
            Self::Track | Self::Outbound if !options.inventory => &None,
            Self::Track => &options.track_column,
            Self::Outbound => &options.outbound_column,
            Self::Note => &options.note_column,
        }
        .as_deref()
    }
}

/// Rows by number. It parses from text such as `7,12-14,30-`, and collects from numbers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RowSet(Vec<RangeInclusive<usize>>);

impl RowSet {
    /// Whether it holds `row`.
    pub fn contains(&self, row: usize) -> bool {
        self.0.iter().any(|range| range.contains(&row))
    }

    /// Whether it holds no row.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl FromIterator<usize> for RowSet {
    fn from_iter<I: IntoIterator<Item = usize>>(rows: I) -> Self {
        Self(rows.into_iter().map(|row| row..=row).collect())
    }
}

/// The union of several sets.
impl FromIterator<RowSet> for RowSet {
    fn from_iter<I: IntoIterator<Item = Self>>(sets: I) -> Self {
        Self(sets.into_iter().flat_map(|set| set.0).collect())
    }
}

/// Text that is not a [`RowSet`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{} is not a list of rows: count from 1, as in 7,12-14,30-", quoted(.0))]
pub struct RowSetError(String);

impl FromStr for RowSet {
    type Err = RowSetError;

    fn from_str(text: &str) -> Result<Self, RowSetError> {
        let number = |text: &str| text.trim().parse::<usize>().ok().filter(|&row| row > 0);
        let range = |part: &str| {
            let range = match part.trim().split_once('-') {
                None => number(part)?..=number(part)?,
                Some((first, "")) => number(first)?..=usize::MAX,
                Some((first, last)) => number(first)?..=number(last)?,
            };
            (!range.is_empty()).then_some(range)
        };
        let ranges = text.split(',').map(range).collect::<Option<_>>();
        ranges.map(Self).ok_or_else(|| RowSetError(text.to_owned()))
    }
}
