//! What the verifier says about one plan.

use std::io::{self, Write};

use serde::Serialize;
use tmp_formats::{Consist, YardRules, printable};

use crate::{MovesVerdict, PlainFormat, ScheduleVerdict};

/// What the verifier says about one plan and its bound. The fields are those of its JSON. For a
/// schedule, `tracks` is `None` and the bounds are on pulls.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether the plan is valid; `None` for a record that holds a bound and no plan.
    pub valid: Option<bool>,
    /// The tracks that a valid plan uses.
    pub tracks: Option<usize>,
    /// What the certificate proves.
    pub proved_lower_bound: Option<usize>,
    /// What the plan says.
    pub claimed_lower_bound: Option<usize>,
    /// Why the plan is wrong: the first of its faults.
    pub plan_fault: Option<String>,
    /// All the faults of a schedule, up to a step that cannot be carried out. Of a plan for one
    /// hump, only the first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub faults: Vec<String>,
    /// Why the bound is wrong.
    pub bound_fault: Option<String>,
    /// The rules that the plan was held to.
    #[serde(skip_serializing_if = "YardRules::is_empty")]
    pub rules: YardRules,
    /// The rest, if it is on a schedule of pulls.
    #[serde(flatten)]
    pub schedule: Option<ScheduleVerdict>,
    /// The rest, if it is on the moves of a flat yard.
    #[serde(flatten)]
    pub moves: Option<MovesVerdict>,
    /// The train's file.
    pub file: String,
    /// The train's name.
    pub train: Option<String>,
    #[serde(skip)]
    title: String,
}

impl Verdict {
    /// A verdict on `consist` that says nothing yet.
    pub(super) fn new(consist: &Consist) -> Self {
        Self {
            valid: None,
            tracks: None,
            proved_lower_bound: None,
            claimed_lower_bound: None,
            plan_fault: None,
            faults: Vec::new(),
            bound_fault: None,
            rules: YardRules::default(),
            schedule: None,
            moves: None,
            file: consist.file().to_owned(),
            train: consist.name().map(str::to_owned),
            title: consist.title(),
        }
    }

    pub(super) fn missing(consist: &Consist, plans: &str) -> Self {
        let mut verdict = Self::new(consist);
        verdict.refuse(vec![format!("{plans} has no plan for this train")]);
        verdict
    }

    /// Enters `faults`, of which there is at least one.
    pub(super) fn refuse(&mut self, faults: Vec<String>) {
        (self.valid, self.plan_fault, self.faults) = (Some(false), faults.first().cloned(), faults);
    }

    /// The lines that follow `heading` if there are faults.
    pub(super) fn fault_lines(&self, heading: &str) -> Option<Vec<String>> {
        match &self.faults[..] {
            [] => None,
            [fault] => Some(vec![format!("{heading}: invalid: {fault}.")]),
            faults => {
                let head = format!("{heading}: invalid: it has {} faults.", faults.len());
                let each = (1..).zip(faults).map(|(number, it)| format!("  {number}. {it}."));
                Some([head].into_iter().chain(each).collect())
            }
        }
    }

    /// Whether neither the plan nor the bound is at fault.
    pub fn holds(&self) -> bool {
        self.plan_fault.is_none() && self.bound_fault.is_none()
    }

    /// Writes it as a few lines of text, or one of JSON.
    pub fn write(&self, mut out: impl Write, format: PlainFormat) -> io::Result<()> {
        if format == PlainFormat::Json {
            return writeln!(out, "{}", serde_json::to_string(self)?);
        }
        writeln!(out, "{}", printable(&self.title))?;
        let on_moves = self.moves.as_ref().map(|moves| moves.lines(self));
        if let Some(lines) = self.schedule.as_ref().map(|it| it.lines(self)).or(on_moves) {
            return lines.iter().try_for_each(|line| writeln!(out, "  {}", printable(line)));
        }
        if !self.rules.is_empty() {
            writeln!(out, "  Rules: {}.", printable(&self.rules.to_string()))?;
        }
        writeln!(out, "  Plan: {}.", printable(&self.on_plan()))?;
        writeln!(out, "  Lower bound: {}.", printable(&self.on_bound()))
    }

    fn on_plan(&self) -> String {
        match (&self.plan_fault, self.tracks) {
            (Some(fault), _) => format!("invalid: {fault}"),
            (None, Some(1)) => "valid, on 1 track".to_owned(),
            (None, Some(tracks)) => format!("valid, on {tracks} tracks"),
            (None, None) => "none given".to_owned(),
        }
    }

    fn on_bound(&self) -> String {
        match (&self.bound_fault, self.proved_lower_bound, self.claimed_lower_bound) {
            (Some(fault), ..) => format!("rejected: {fault}"),
            (None, Some(proved), _) if Some(proved) == self.tracks => {
                format!("{proved}, proved; the plan is optimal")
            }
            (None, Some(proved), _) => format!("{proved}, proved"),
            (None, None, Some(claimed)) => {
                format!("{claimed}, not checked: there is no certificate")
            }
            (None, None, None) => "not checked: none is given".to_owned(),
        }
    }
}
