//! The options that a message can name.

/// Declares [`Setting`] with the flag and the keyword of each variant.
macro_rules! settings {
    ($($(#[$doc:meta])* $name:ident = $flag:literal, $keyword:literal;)*) => {
        /// An option that a [`Message`](crate::Message) can name. Each front end has its own
        /// spelling of it: a flag, a keyword or a menu.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Setting {
            $($(#[$doc])* $name,)*
        }

        impl Setting {
            /// Its flag on the command line, such as `--destination-column`.
            pub fn flag(self) -> &'static str {
                match self {
                    $(Self::$name => $flag,)*
                }
            }

            /// Its name as an identifier, such as `destination_column`.
            pub fn keyword(self) -> &'static str {
                match self {
                    $(Self::$name => $keyword,)*
                }
            }
        }
    };
}

settings! {
    /// The form of a text file.
    InputFormat = "--input-format", "input_format";
    /// The encoding of a text file.
    Encoding = "--encoding", "encoding";
    /// The sheet of a workbook.
    Sheet = "--sheet", "sheet";
    /// The column of destinations.
    DestinationColumn = "--destination-column", "destination_column";
    /// The column that tells trains apart.
    TrainColumn = "--train-column", "train_column";
    /// The column of car numbers.
    CarColumn = "--car-column", "car_column";
    /// The column that gives the arrival order.
    PositionColumn = "--position-column", "position_column";
    /// The column of cars in a row's cut.
    CountColumn = "--count-column", "count_column";
    /// The column of car lengths.
    LengthColumn = "--length-column", "length_column";
    /// The column of dates, which makes a train of each day.
    DateColumn = "--date-column", "date_column";
    /// A table's first row is a car.
    NoHeader = "--no-header", "no_header";
    /// The row of a table's header.
    HeaderRow = "--header-row", "header_row";
    /// Rows that are no cars.
    SkipRows = "--skip-rows", "skip_rows";
    /// Rows that are cars, whatever they look like.
    KeepRows = "--keep-rows", "keep_rows";
    /// What to do with the cars in hidden rows.
    HiddenRows = "--hidden-rows", "hidden_rows";
    /// Cars with no destination are left out.
    SkipBlank = "--skip-blank", "skip_blank";
    /// Letter case and spacing keep labels apart.
    ExactLabels = "--exact-labels", "exact_labels";
    /// The trains to take from a batch.
    Train = "--train", "train";
    /// All trains are humped as one.
    Combine = "--combine", "combine";
    /// Destinations that leave in a given order.
    Order = "--order", "order";
    /// The solver.
    Method = "--method", "method";
    /// The file to write.
    Output = "--output", "output";
    /// The format to write.
    Format = "--format", "format";
    /// The number of tracks.
    Tracks = "--tracks", "tracks";
    /// The most cars on a track.
    TrackCapacity = "--track-capacity", "track_capacity";
    /// The length of a track.
    TrackLength = "--track-length", "track_length";
    /// The yard's tracks and outbound trains.
    Yard = "--yard", "yard";
    /// The key `tracks` of an outbound train in a yard.
    TrainTracks = "`tracks`", "`tracks`";
    /// The key `on` of an outbound train in a yard.
    On = "`on`", "`on`";
    /// The key `max_cars` of an outbound train in a yard.
    MaxCars = "`max_cars`", "`max_cars`";
    /// A yard's table of the cars that may stay.
    Stay = "[stay]", "`stay`";
    /// A yard's table for the lead.
    Lead = "[lead]", "`lead`";
    /// The schedule or the plan to start from.
    Start = "--start", "start";
    /// What a flat yard's plan keeps low.
    Minimize = "--minimize", "minimize";
    /// The most pulls.
    Pulls = "--pulls", "pulls";
    /// The time that a search may take.
    TimeLimit = "--time-limit", "time_limit";
    /// The memory that a search may take.
    MemoryLimit = "--memory-limit", "memory_limit";
    /// The number of destinations of a generated train.
    Destinations = "--destinations", "destinations";
    /// An inventory's column of the tracks on which cars stand.
    TrackColumn = "--track-column", "track_column";
    /// An inventory's column of outbound trains.
    OutboundColumn = "--outbound-column", "outbound_column";
    /// The column of notes on cars.
    NoteColumn = "--note-column", "note_column";
    /// The inventory of the cars that stand in the yard.
    Standing = "--standing", "standing";
    /// The moment at which an inventory is taken.
    After = "--after", "after";
}
