//! What every kind of answer can tell and show.

use std::any::Any;
use std::fmt::Debug;
use std::io::{self, Write};
use std::sync::Arc;

use tmp_core::{Cost, StopReason, YardState};
use tmp_formats::shunting::Site;
pub(crate) use tmp_formats::write::Layout;
use tmp_formats::write::summary::Row;
use tmp_formats::{Consist, Message, Status};

use crate::{After, Error, Format, Note};

/// The width of text that no terminal limits.
pub(crate) const USUAL_WIDTH: usize = Layout::ALONE.width;

/// A verified result of any kind, which a [`Printer`](crate::Printer) can write. Only this crate
/// has such. A `dyn Answer` can be cast to [`Any`], and so back to its own type.
///
/// ```
/// use tmp_planner::{Answer, Input, Measure, Planner, Source, YardSpec};
///
/// let train = Input::default().load([Source::bytes("t.txt", "1 2 1")]).one("example")?;
/// let (planner, yard) = (Planner::new(), YardSpec::with_tracks(2)?);
/// let answers: [&dyn Answer; 2] =
///     [&planner.solve(train.clone())?, &planner.shunt(train, &yard, None)?];
/// assert_eq!(answers.map(|it| it.bound().get(Measure::Pulls)), [None, Some(1)]);
/// assert_eq!(answers.map(|it| it.steps()), [1, 2]);
/// # Ok::<(), tmp_planner::Error>(())
/// ```
pub trait Answer: Writers + Any + Debug + Send + Sync {
    /// The cars, with their rules.
    fn consist(&self) -> &Arc<Consist>;

    /// The cars in their yard, unless it is a plan for one hump, which has none.
    fn site(&self) -> Option<&Site>;

    /// What it amounts to.
    fn status(&self) -> Status;

    /// Why the run ended early, if it did.
    fn stopped(&self) -> Option<StopReason>;

    /// The same answer, as the best of a run that went on and then ended early for `reason`.
    #[doc(hidden)]
    fn stopped_by(&self, reason: StopReason) -> Arc<dyn Answer>;

    /// What it takes, if anything was found. Of two answers to one question, the lesser is better.
    fn cost(&self) -> Option<Cost>;

    /// The proved lower bounds on that cost.
    fn bound(&self) -> Cost;

    /// The answer, and what it rests on, in a sentence or two.
    fn verdict(&self) -> Message;

    /// All of it in `format`, with text 80 columns wide.
    fn render(&self, format: Format) -> String;

    /// The number of steps that can be shown, from step 0. There are none if nothing was found.
    fn steps(&self) -> usize;

    /// The step of that `number`, for a screen with `width` pixels. `None` past the last.
    fn view(&self, number: usize, width: usize) -> Option<StepView>;

    /// Where the cars are after the step of that `number`. `None` past the last, and with no yard.
    fn state_after(&self, _number: usize) -> Option<YardState> {
        None
    }

    /// The cars in the yard `after` a step or the departure, as CSV that the next run can take as
    /// its standing cars. It names each car's outbound train, so that the same trains are formed.
    ///
    /// # Errors
    /// If there is no such step, or the engine then holds cars.
    fn inventory(&self, after: After) -> Result<String, Error> {
        crate::inventory::of(self, after)
    }

    /// Its verdict, unless it is proved optimal. That must not pass unseen where the result goes to
    /// a file, or is written as bare rows.
    fn caveat(&self) -> Option<Note> {
        let (train, verdict) = (self.consist().title(), self.verdict().to_string());
        (self.status() != Status::Optimal).then_some(Note::Caveat { train, verdict })
    }
}

/// One step of an [`Answer`], as a screen shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StepView {
    /// What the crew does, as plain text.
    pub title: String,
    /// One `<svg>` element.
    pub picture: String,
    /// Its lists, as a piece of HTML. A plan for one hump has none apart from its whole text.
    pub html: Option<String>,
}

/// The writers of one kind of answer. It is not exported, which seals [`Answer`].
pub trait Writers {
    /// Its row in the table of a batch.
    fn row(&self) -> Row;

    /// Writes `answers`. A picture or a page gets all at once, and any other format one at a time.
    fn write_all(
        out: &mut impl Write,
        answers: &[&Self],
        format: Format,
        layout: Layout,
    ) -> io::Result<()>
    where
        Self: Sized;
}

/// Whether `answer` leaves nothing to write in `format`: rows without a plan.
pub(crate) fn is_blank(answer: &dyn Answer, format: Format) -> bool {
    match format {
        Format::Csv => answer.cost().is_none(),
        Format::Ras => answer.status() == Status::Unknown,
        _ => false,
    }
}

/// Writes `answer` and nothing more.
pub(crate) fn write_alone<A: Answer>(
    answer: &A,
    mut out: impl Write,
    format: Format,
) -> io::Result<()> {
    if !is_blank(answer, format) {
        let layout = Layout { with_notes: answer.consist().has_notes(), ..Layout::ALONE };
        A::write_all(&mut out, &[answer], format, layout)?;
    }
    out.flush()
}

/// What one of our writers writes.
pub(crate) fn to_text(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).expect("memory takes any bytes");
    String::from_utf8(bytes).expect("every format is UTF-8")
}
