//! The formats in which results are written.

use std::path::Path;

use tmp_formats::Consist;
use tmp_formats::write::MAX_PICTURE_CARS;

use crate::Error;
use crate::named::named;

named! {
    /// A format for plans.
    Format for Format {
        /// For a terminal or a printer.
        #[default]
        Text = "text",
        /// One object a line.
        Json = "json",
        /// A row a car, for a spreadsheet.
        Csv = "csv",
        /// The picture.
        Svg = "svg",
        /// One page with the picture and the lists.
        Html = "html",
        /// A solution file of the INFORMS RAS 2024 competition. Only the moves of a flat yard have
        /// one; any other answer writes nothing.
        Ras = "ras",
    }
}

named! {
    /// A format for counts, orders and verdicts.
    PlainFormat for Format {
        /// For a terminal.
        #[default]
        Text = "text",
        /// One value a line.
        Json = "json",
    }
}

impl Format {
    /// The format that the extension of `path` stands for; text if it stands for none.
    ///
    /// # Errors
    /// If it promises a format that cannot be written, such as `.xlsx`.
    pub fn of_path(path: &Path) -> Result<Self, Error> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match &*extension {
            "json" | "jsonl" | "ndjson" => Ok(Self::Json),
            "csv" => Ok(Self::Csv),
            "svg" => Ok(Self::Svg),
            "html" | "htm" => Ok(Self::Html),
            "xlsx" | "xls" | "ods" | "pdf" | "png" | "tsv" => {
                Err(Error::UnknownExtension(extension))
            }
            _ => Ok(Self::Text),
        }
    }

    /// Checks, before any time is spent on `train`, that this format can show its plan.
    ///
    /// # Errors
    /// If the format is only a picture, and the train is too long to draw.
    #[doc(hidden)]
    pub fn admit(self, train: &Consist) -> Result<(), Error> {
        if self == Self::Svg && train.train().cars() > MAX_PICTURE_CARS {
            return Err(Error::PictureTooLarge { train: train.title() });
        }
        Ok(())
    }
}

impl PlainFormat {
    /// As [`Format::of_path`].
    ///
    /// # Errors
    /// If the extension promises any other format.
    pub fn of_path(path: &Path) -> Result<Self, Error> {
        match Format::of_path(path) {
            Ok(Format::Text) => Ok(Self::Text),
            Ok(Format::Json) => Ok(Self::Json),
            _ => Err(Error::NotPlain),
        }
    }
}
