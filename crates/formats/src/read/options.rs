//! What the user can tell the reader.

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
    /// An array of labels, or the TOML shape.
    Json,
    /// The format of Falsafain and Tamannaei's benchmark.
    Published,
}

/// How to read a file. The default works everything out, or says what it needs to be told.
///
/// A column is a header, a number counting from 1, or `none` to read no such column.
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
    /// Whether a table's lengths are needed. If not, faults in them do not matter.
    pub lengths: bool,
    /// Whether a table's first row is a car.
    pub no_header: bool,
    /// Whether to leave out cars with no destination, which are otherwise an error.
    pub skip_blank: bool,
    /// Whether letter case and spacing keep labels apart.
    pub exact_labels: bool,
}
