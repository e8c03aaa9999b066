//! Why there is no result.

use std::{fmt, io};

use tmp_brute::NoOptimum;
use tmp_core::StopReason;
use tmp_formats::write::MAX_PICTURE_CARS;
use tmp_formats::{ClaimKind, Consist, InputError, Message, Setting};
use tmp_gen::{GenError, SetError};

/// Why there is no result. It displays as its [`Error::message`], which includes the cause.
///
/// A field `train` holds the train's file and name.
#[derive(Debug)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Error {
    /// A file, a value or a rule is at fault.
    Input(Box<InputError>),
    /// A file cannot be read.
    Read { file: String, cause: io::Error },
    /// A file cannot be written.
    Write { file: String, cause: io::Error },
    /// A file of plans is past its limit, in bytes.
    PlansTooLarge { file: String, limit: u64 },
    /// A set's spec is past its limit, in bytes.
    SpecTooLarge { file: String, limit: u64 },
    /// A set's spec is at fault.
    Spec { file: String, cause: SetError },
    /// A family has no train of that size.
    Generate(GenError),
    /// A family needs to be told the number of destinations.
    NoDestinations(tmp_gen::Family),
    /// The value of a setting is not one of those known.
    UnknownName { setting: Setting, name: String, known: &'static [&'static str] },
    /// A file's extension stands for a format that cannot be written.
    UnknownExtension(String),
    /// A file's extension stands for neither of the [`PlainFormat`](crate::PlainFormat)s.
    NotPlain,
    /// No train has the name that was asked for.
    NoSuchTrain(String),
    /// Trains were to be combined, and some could not be read.
    CannotCombine,
    /// An inventory has no cars, and none arrive.
    EmptyYard { file: String },
    /// A task takes one train, and was given another number.
    NotOneTrain { file: String, task: &'static str, trains: usize },
    /// A task cannot honour the rules of a file's train.
    TaskTakesNoRules { file: String, task: &'static str },
    /// A method cannot honour the train's rules.
    MethodTakesNoRules { train: String, method: crate::Method },
    /// A method cannot count.
    CannotCount(crate::Method),
    /// The solver refuses the train.
    Solver { train: String, cause: tmp_core::Error },
    /// Brute force refuses the train.
    Brute { train: String, cause: NoOptimum },
    /// A yard was given to judge a file of plans, which are for no yard.
    YardForPlans { file: String },
    /// A schedule records no yard, its steps show none, and none was given.
    NoYard { train: String },
    /// A schedule is for a yard with that many standing `cars`, and no inventory was given.
    NoStanding { train: String, cars: usize },
    /// A file has no answer for the train, or several, where just one is needed.
    NotOneClaim { file: String, train: String, claims: usize },
    /// The steps that were to be replayed are not valid.
    Invalid { file: String, faults: Vec<String> },
    /// The steps from which a search was to start are not valid.
    InvalidStart { file: String, faults: Vec<String> },
    /// A file holds another kind of answer than the one that is needed.
    WrongKind { file: String, kind: ClaimKind, needed: &'static str },
    /// There is no inventory at the moment that was asked for, for this cause.
    NoInventory(String),
    /// The file of an inventory has no yard, and none was given.
    NoFlatYard { train: String },
    /// The train has too many cars to draw.
    PictureTooLarge { train: String },
    /// The graph would have more arcs than the limit.
    GraphTooLarge { train: String, arcs: usize, limit: usize },
    /// The run was stopped before it had anything to show.
    Stopped { train: String, reason: StopReason },
    /// The verifier refused a result of ours. This is a bug, and the result is withheld.
    Refused { train: String, fault: String },
}

impl Error {
    /// The place and the cause, for a front end that spells settings in its own way.
    pub fn message(&self) -> Message {
        match self {
            Self::Input(error) => error.message(),
            Self::Read { file, cause } => format!("{file}: cannot read it: {cause}").into(),
            Self::Write { file, cause } => format!("{file}: cannot write it: {cause}").into(),
            Self::PlansTooLarge { file, limit } => {
                format!("{file}: the plan is larger than {} GiB, the limit", limit >> 30).into()
            }
            Self::SpecTooLarge { file, limit } => {
                format!("{file}: a spec is at most {} MiB", limit >> 20).into()
            }
            Self::Spec { file, cause } => format!("{file}: {cause}").into(),
            Self::Generate(cause) => cause.to_string().into(),
            Self::NoDestinations(family) => {
                Message::from(format!("the family {family} needs ")).setting(Setting::Destinations)
            }
            Self::UnknownName { setting, name, known } => Message::from(*setting)
                .text(format!(": \"{name}\" is not one of {}", known.join(", "))),
            Self::UnknownExtension(extension) => Message::from(Setting::Output)
                .text(format!(": tmp writes no .{extension} files; "))
                .text("use .csv for a spreadsheet, or .html to print"),
            Self::NotPlain => Message::from(Setting::Output)
                .text(": this command writes text or JSON, and the extension asks for neither"),
            Self::NoSuchTrain(name) => {
                Message::from(Setting::Train).text(format!(": there is no train \"{name}\""))
            }
            Self::CannotCombine => Message::from(Setting::Combine)
                .text(" needs every train, and not all could be read"),
            Self::EmptyYard { file } => {
                format!("{file}: the yard is empty, so there is nothing to sort").into()
            }
            Self::NotOneTrain { file, task, trains } => {
                Message::from(format!("{file}: {task} takes one train, and there are {trains}"))
                    .text("; give ")
                    .setting_to(Setting::Train, "NAME")
                    .text(" or ")
                    .setting(Setting::Combine)
            }
            Self::TaskTakesNoRules { file, task } => format!(
                "{file}: {task} does not support yard rules; solve, decide, shunt and verify do"
            )
            .into(),
            Self::MethodTakesNoRules { train, method } => Message::from(format!("{train}: "))
                .setting_to(Setting::Method, method)
                .text(" does not support yard rules; auto and brute do"),
            Self::CannotCount(method) => Message::default()
                .setting_to(Setting::Method, method)
                .text(" cannot count; inclusion-exclusion and paper can"),
            Self::Solver { train, cause } => format!("{train}: {cause}").into(),
            Self::Brute { train, cause } => format!("{train}: {cause}").into(),
            Self::YardForPlans { file } => {
                Message::from(format!("{file}: this is a plan for one hump, and "))
                    .setting(Setting::Yard)
                    .text(" and ")
                    .setting(Setting::Tracks)
                    .text(" are for a schedule of pulls")
            }
            Self::NoYard { train } => {
                Message::from(format!("{train}: the schedule does not show its yard; give "))
                    .setting(Setting::Yard)
                    .text(" or ")
                    .setting(Setting::Tracks)
            }
            Self::NoStanding { train, cars } => Message::from(format!(
                "{train}: the schedule begins with cars in the yard ({cars}); "
            ))
            .text("give their inventory with ")
            .setting(Setting::Standing),
            Self::NotOneClaim { file, train, claims } => {
                format!("{file}: it has {claims} answers for {train}, and just one is needed")
                    .into()
            }
            Self::Invalid { file, faults } => {
                format!("{file}: it is not valid: {}", faults.join("; ")).into()
            }
            Self::InvalidStart { file, faults } => Message::from(Setting::Start)
                .text(format!(": {file} is not valid here: {}", faults.join("; "))),
            Self::WrongKind { file, kind, needed } => {
                format!("{file}: this is a {}, and {needed} is needed", kind.noun()).into()
            }
            Self::NoInventory(cause) => Message::from(Setting::After).text(format!(": {cause}")),
            Self::NoFlatYard { train } => Message::from(format!("{train}: give its yard with "))
                .setting(Setting::Yard)
                .text(" or ")
                .setting(Setting::Tracks),
            Self::PictureTooLarge { train } => {
                format!("{train}: a picture shows at most {MAX_PICTURE_CARS} cars").into()
            }
            Self::GraphTooLarge { train, arcs, limit } => {
                format!("{train}: the graph would have up to {arcs} arcs, and the limit is {limit}")
                    .into()
            }
            Self::Stopped { train, reason } => {
                format!("{train}: {reason} before any answer").into()
            }
            Self::Refused { train, fault } => {
                format!("{train}: the verifier refused the result; this is a bug: {fault}").into()
            }
        }
    }

    /// `cause`, of the same kind, with a message that names the `file` being written.
    #[doc(hidden)]
    pub fn in_writing(file: &str, cause: io::Error) -> io::Error {
        io::Error::new(cause.kind(), Self::Write { file: file.to_owned(), cause })
    }

    /// The solver's `error` in the names of `consist`.
    pub(crate) fn of_solver(consist: &Consist, error: tmp_core::Error) -> Self {
        match error {
            tmp_core::Error::Rules(cause) => consist.explain(&cause).into(),
            tmp_core::Error::Stopped(reason) => Self::Stopped { train: consist.title(), reason },
            cause => Self::Solver { train: consist.title(), cause },
        }
    }

    /// Fails if `consist` has rules, which `task` would ignore.
    pub(crate) fn refuse_rules(consist: &Consist, task: &'static str) -> Result<(), Self> {
        match consist.rules().is_empty() {
            true => Ok(()),
            false => Err(Self::TaskTakesNoRules { file: consist.file().to_owned(), task }),
        }
    }
}

impl From<InputError> for Error {
    fn from(error: InputError) -> Self {
        Self::Input(Box::new(error))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}

impl std::error::Error for Error {}
