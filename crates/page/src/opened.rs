//! What a file is that the user has dropped, chosen or pasted.

use serde::{Deserialize, Serialize};
use tmp_planner::{Input, Setting, read_yard};

use crate::upload::{Files, Upload};
use crate::wording::Remark;
use crate::yard::YardForm;

#[derive(Deserialize)]
pub(crate) struct Opening {
    file: Upload,
    /// What the user has said that it is, by where they put it.
    meant: Option<Meant>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Meant {
    Inbound,
    Standing,
    Yard,
    Plan,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(crate) enum Opened {
    /// Cars, or a file whose fault is told when it is read as such.
    List {
        has_tracks: bool,
    },
    Yard {
        yard: Box<YardForm>,
    },
}

impl Opening {
    pub(crate) fn open(&self, files: &Files) -> Result<Opened, Remark> {
        if self.meant == Some(Meant::Yard) || looks_like_a_yard(files.bytes(&self.file)) {
            let yard = read_yard(files.source(&self.file))?;
            return Ok(Opened::Yard { yard: Box::new(YardForm::of(&yard)) });
        }
        let mut input = Input::default();
        input.reading.inventory = true;
        let columns = input.load([files.source(&self.file)]).preview.columns;
        let mut settings = columns.iter().filter_map(|column| Some(column.role?.setting()));
        Ok(Opened::List { has_tracks: settings.any(|setting| setting == Setting::TrackColumn) })
    }
}

/// Whether a line begins a yard's tracks or trains, in any way that TOML has and with any slip.
fn looks_like_a_yard(bytes: &[u8]) -> bool {
    // Leaving out all but the signs and the letters makes the encoding of no account.
    let is_telling = |byte: &u8| byte.is_ascii_graphic() || *byte == b'\n';
    let text: String = bytes.iter().copied().filter(is_telling).map(char::from).collect();
    let beginnings = ["[[track]]", "[track]", "track=[", "[[outbound]]"];
    text.lines().any(|line| beginnings.iter().any(|beginning| line.starts_with(beginning)))
}
