//! The least work on the tracks that a yard has.

mod audit;
mod print;

use std::io::{self, Write};
use std::sync::Arc;
use std::time::Instant;

use tmp_core::{Effort, PullCertificate, Schedule, Shunting, StopReason};
use tmp_formats::shunting::write::step_svg_within;
use tmp_formats::shunting::{MAX_YARD_BYTES, ShuntReport, Site, Step, YardSpec};
use tmp_formats::{Consist, Status};

use crate::{Error, Format, Input, Method, Planner, Printer, Source};
pub(crate) use audit::{Replay, first_effort};

/// A train in its yard, with its best schedule and its bounds. The verifier has passed it, and it
/// cannot be changed. Clones share their data.
#[derive(Clone, Debug)]
pub struct Shunted(Arc<ShuntReport>);

/// Reads a yard file.
///
/// # Errors
/// If `source` cannot be read, or is no yard.
pub fn read_yard(source: Source) -> Result<YardSpec, Error> {
    let (file, bytes) = source.read(MAX_YARD_BYTES as u64)?;
    Ok(YardSpec::read(&file, &bytes)?)
}

impl Input {
    /// Also reads the cars' lengths, if a track of `yard` has a length.
    #[must_use]
    pub fn for_yard(mut self, yard: &YardSpec) -> Self {
        self.reading.lengths |= yard.needs_lengths();
        self
    }
}

impl Planner {
    /// Finds the schedule with the fewest pulls in `yard`, and then the fewest cars moved. With
    /// `pulls` given, here or else in `yard`, it moves the fewest cars in at most that many. A run that is stopped returns
    /// the best schedule so far. The method is always [`Method::Auto`].
    ///
    /// The train's orders hold within each outbound train, and its track limits hold for every
    /// track but the first.
    ///
    /// ```
    /// use tmp_planner::{Input, Planner, Source, YardSpec};
    ///
    /// let yard = YardSpec::with_tracks(2)?;
    /// let mut input = Input::default().for_yard(&yard);
    /// input.rules.add_order("1,2,3")?;
    /// let train = input.load([Source::bytes("t.txt", "3 2 1")]).one("shunt")?;
    ///
    /// let shunted = Planner::new().shunt(train, &yard, None)?;
    /// assert_eq!(shunted.effort().map(|work| (work.pulls, work.cars_moved)), Some((2, 3)));
    /// # Ok::<(), tmp_planner::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the yard or the rules do not go with the train. A yard that is too small is no error:
    /// the status is then [`Status::Infeasible`].
    pub fn shunt(
        &self,
        train: impl Into<Arc<Consist>>,
        yard: &YardSpec,
        pulls: Option<usize>,
    ) -> Result<Shunted, Error> {
        let (site, pulls) = (Site::new(train, yard)?, pulls.or(yard.pulls()));
        let (shunting, seconds) = self.search_yard(&site, pulls)?;
        let mut report = ShuntReport::new(site, shunting);
        (report.pulls_asked, report.seconds) = (pulls, seconds);
        audit::check(&report)
            .map_err(|fault| Error::Refused { train: report.site.consist().title(), fault })?;
        Ok(Shunted(Arc::new(report)))
    }

    /// The solver's answer, and the seconds that it took.
    fn search_yard(&self, site: &Site, pulls: Option<usize>) -> Result<(Shunting, f64), Error> {
        let options = self.clone().method(Method::Auto).search_options().rules(site.solver_rules());
        let started = Instant::now();
        let shunting =
            tmp_core::shunt(site.consist().train(), site.instance().yard(), pulls, &options)
                .map_err(|error| Error::of_solver(site.consist(), error))?;
        Ok((shunting, started.elapsed().as_secs_f64()))
    }
}

impl Shunted {
    /// The train, with its rules.
    pub fn consist(&self) -> &Arc<Consist> {
        self.site().consist()
    }

    /// The train in its yard, which has the names of tracks and outbound trains.
    pub fn site(&self) -> &Site {
        &self.0.site
    }

    /// What it amounts to.
    pub fn status(&self) -> Status {
        self.0.status()
    }

    /// The best schedule, unless the status is infeasible or unknown. Its departures are those of
    /// [`Site::outbound`], in that order.
    pub fn schedule(&self) -> Option<&Schedule> {
        self.0.schedule()
    }

    /// The pulls and the cars moved of that schedule.
    pub fn effort(&self) -> Option<Effort> {
        self.schedule().map(Schedule::effort)
    }

    /// No schedule has fewer pulls. None moves fewer cars within [`Shunted::pulls_asked`], or else
    /// within the pulls of this one.
    pub fn lower_bound(&self) -> Effort {
        self.0.shunting.lower_bound
    }

    /// A proof of a bound on pulls, which may be below [`Shunted::lower_bound`].
    pub fn certificate(&self) -> Option<&PullCertificate> {
        self.0.shunting.certificate.as_ref()
    }

    /// Why there is no schedule, if that is proved, in the user's names and units.
    pub fn obstacle(&self) -> Option<String> {
        self.0.obstacle()
    }

    /// Why the run ended early, if it did.
    pub fn stopped(&self) -> Option<StopReason> {
        self.0.shunting.stopped
    }

    /// The same answer, as the best of a run that went on and then ended early for `reason`.
    #[must_use]
    pub fn kept_until(mut self, reason: StopReason) -> Self {
        Arc::make_mut(&mut self.0).shunting.stopped = Some(reason);
        self
    }

    /// The most pulls that were allowed.
    pub fn pulls_asked(&self) -> Option<usize> {
        self.0.pulls_asked
    }

    /// The solver's time, without reading and checking.
    pub fn seconds(&self) -> f64 {
        self.0.seconds
    }

    /// The answer, and what it rests on, in a sentence or two.
    pub fn verdict(&self) -> String {
        self.0.verdict()
    }

    /// Step 0 is the first hump, and step s the s-th pull. `None` past the last.
    pub fn step(&self, number: usize) -> Option<Step<'_>> {
        self.0.step(number)
    }

    /// That step alone: its switch list as text, its picture as SVG, or its lists as a piece of
    /// HTML. `None` past the last step, and for any other format.
    pub fn render_step(&self, number: usize, format: Format) -> Option<String> {
        print::step(&self.step(number)?, format)
    }

    /// The picture of that step, as SVG that is wrapped for a screen with `width` pixels.
    pub fn picture(&self, number: usize, width: usize) -> Option<String> {
        let step = self.step(number)?;
        Some(crate::print::to_text(|out| step_svg_within(out, &step, width)))
    }

    /// The form that the writers of `tmp-formats` take.
    pub fn report(&self) -> &ShuntReport {
        &self.0
    }

    /// Writes it alone. A [`Printer`] writes a batch, and text of another width.
    pub fn write(&self, out: impl Write, format: Format) -> io::Result<()> {
        Printer::new(out, format).only(self.clone())
    }

    /// What [`Shunted::write`] writes.
    pub fn render(&self, format: Format) -> String {
        crate::print::to_text(|out| self.write(out, format))
    }
}
