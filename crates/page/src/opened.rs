//! What a file is that the user has dropped, chosen or pasted.

use serde::{Deserialize, Serialize};
use tmp_formats::switching::RasProblem;
use tmp_planner::{Claims, Input, Setting, YardSpec, read_yard};

use crate::question::Goal;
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
    /// A problem of the RAS 2024 competition has the cars too.
    Yard {
        yard: Box<YardForm>,
        has_cars: bool,
    },
    Plan {
        goal: Goal,
    },
}

impl Opening {
    pub(crate) fn open(&self, files: &Files) -> Result<Opened, Remark> {
        let (source, bytes) = (|| files.source(&self.file), files.bytes(&self.file));
        let opened = |yard: &YardSpec, has_cars| Opened::Yard {
            yard: Box::new(YardForm::of(yard)),
            has_cars,
        };
        if let Some(problem) = RasProblem::read(&self.file.name, bytes) {
            return Ok(opened(&problem?.yard, true));
        }
        if self.meant == Some(Meant::Yard) || looks_like_a_yard(bytes) {
            return Ok(opened(&read_yard(source())?, false));
        }
        let is_meant = self.meant == Some(Meant::Plan);
        match Claims::read(source()).map(|claims| Goal::of(claims.kind())) {
            // An inventory with positions and tracks reads as such a plan too.
            Ok(Goal::Fewest) if is_meant => {
                return Err(Remark::plain(
                    "this plan is for one hump, and has no steps to compare",
                ));
            }
            Err(error) if is_meant => return Err(error.into()),
            Ok(Goal::Fewest) | Err(_) => {}
            Ok(goal) => return Ok(Opened::Plan { goal }),
        }
        let mut input = Input::default();
        input.reading.inventory = true;
        let columns = input.load([source()]).preview.columns;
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
