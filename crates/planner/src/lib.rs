//! The one checked way from a train to an answer, which every front end takes.
//!
//! [`Input`] reads and picks trains and puts the rules on them. A [`Planner`] solves them, and
//! has the verifier check each result before anyone sees it.
//!
//! ```
//! use tmp_planner::{Format, Input, Planner, Source};
//!
//! let mut input = Input::default();
//! input.rules.track_capacity = Some(2);
//! let file = Source::bytes("wagons.csv", "car;destination\n7;Ems\n8;Kiel\n9;Ems\n10;Ems\n");
//! for train in input.load([file]).all()? {
//!     let solved = Planner::new().solve(train)?;
//!     assert_eq!(solved.lower_bound(), 2);
//!     solved.write(std::io::stdout(), Format::Csv)?;
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Get trains from files, bytes or plain [`Values`] | [`Input::load`], [`Input::take`] |
//! | Find the fewest tracks, or whether some number suffices | [`Planner::solve`], [`Planner::decide`] |
//! | Sort on the tracks that a yard has | [`Planner::shunt`], [`YardSpec`], [`read_yard`] |
//! | Plan the moves of a flat yard | [`Planner::switch`] |
//! | Count or list the orders that fit | [`Planner::count`], [`Planner::orders`] |
//! | Work on many trains at once | [`Planner::batch`] |
//! | Treat results of every kind alike | [`Answer`], [`Cost`] |
//! | Write results | [`Solved::write`], [`Shunted::write`], [`Printer`], [`OutputFile`] |
//! | Judge a plan or a schedule from anywhere | [`Claims`] |
//! | Show a schedule from anywhere, and hand the yard over | [`Claims::replay`], [`Answer::inventory`] |
//! | Make seeded trains and sets | [`Recipe`], [`Planner::write_set`] |
//!
//! Results own their data. An [`Error`] or a [`Note`] gives a [`Message`], in which each front end
//! spells the [`Setting`]s in its own way. The crate prints nothing and handles no signals.

mod answer;
mod audit;
mod batch;
mod count;
mod draft;
mod error;
mod format;
mod generate;
mod graph;
mod input;
mod inventory;
mod memory;
mod method;
mod named;
mod note;
mod orders;
mod output;
mod planner;
mod print;
mod progress;
mod shunt;
mod solve;
mod source;
mod switch;
mod verify;

pub use answer::{Answer, StepView};
pub use count::{Count, Counts};
pub use draft::exit_without_drafts;
pub use error::Error;
pub use format::{Format, PlainFormat};
pub use generate::{Recipe, SetSpec, TrainFormat};
pub use graph::Graph;
pub use input::{Input, Loaded, hush_workbook_panics};
pub use inventory::After;
pub use method::Method;
pub use note::Note;
pub use orders::{OrderWriter, Orders};
pub use output::OutputFile;
pub use planner::Planner;
pub use print::Printer;
pub use progress::{Gap, Progress};
pub use shunt::{Shunted, read_yard, yard_picture};
pub use solve::Solved;
pub use source::Source;
pub use switch::{Minimize, Switched};
pub use verify::{Bound, Claims, Saving, ScheduleVerdict, Verdict, Verification};
pub use verify::{MovesSaving, MovesVerdict};

pub use tmp_core::YardState;
pub use tmp_core::{Car, Certificate, Destination, Plan, Stop, StopReason, Track};
pub use tmp_core::{Cost, Measure};
pub use tmp_core::{Departure, Effort, Hump, PullCertificate, Schedule};
pub use tmp_core::{Move, SwitchPlan, Work};
pub use tmp_formats::ClaimKind;
pub use tmp_formats::shunting::{
    Cut, LeadSpec, Load, Outbound, OutboundSpec, Seconds, Site, StaySpec, Step, TimeSpec,
    TrackSpec, YardSpec,
};
pub use tmp_formats::{Consist, InputError, Length, Message, ReadOptions, Setting};
pub use tmp_formats::{Status, Values, YardRules};
pub use tmp_gen::{BlockOrder, Family, YardFiles, YardKind, YardShape, generate_yard};
