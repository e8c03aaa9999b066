//! One yard, solved and verified through the built program, and held against what is known of it.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use serde::Deserialize;
use tmp_gen::{YardKind, YardShape, generate_yard};

use crate::run::Run;
use crate::tool::Tool;

/// Pulls and cars moved in a hump yard; moves or milliseconds, and 0, in a flat one. Less is better.
pub(crate) type Cost = [u64; 2];

/// The time limits under which a first answer is looked for.
const FIRST_SECONDS: [f64; 5] = [0.0, 0.001, 0.01, 0.1, 1.0];

#[derive(Clone, Copy, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Objective {
    Pulls,
    Moves,
    Time,
}

impl Objective {
    pub(crate) fn usual_in(kind: YardKind) -> Self {
        if kind == YardKind::Hump { Self::Pulls } else { Self::Time }
    }

    pub(crate) fn unit(self) -> &'static str {
        match self {
            Self::Pulls => "pulls",
            Self::Moves => "moves",
            Self::Time => "time",
        }
    }

    pub(crate) fn cell(self, cost: Option<Cost>) -> String {
        match (self, cost) {
            (_, None) => "none".to_owned(),
            (Self::Pulls, Some([pulls, cars])) => format!("{pulls}, {cars}"),
            (Self::Moves, Some([moves, _])) => moves.to_string(),
            (Self::Time, Some([time, _])) => format!("{:.2} s", time as f64 / 1e3),
        }
    }
}

/// The figures of a JSON answer, of its bound, or of a verdict.
#[derive(Deserialize)]
pub(crate) struct Figures {
    pulls: Option<u64>,
    cars_moved: Option<u64>,
    moves: Option<u64>,
    work_seconds: Option<f64>,
}

impl Figures {
    pub(crate) fn cost(&self, objective: Objective) -> Option<Cost> {
        Some(match objective {
            Objective::Pulls => [self.pulls?, self.cars_moved?],
            Objective::Moves => [self.moves?, 0],
            Objective::Time => [(self.work_seconds? * 1e3).round() as u64, 0],
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Known {
    Nothing,
    Infeasible,
    /// No plan has a lower first figure than `bound`, and none with that of `best` a lower second.
    Between {
        bound: Cost,
        best: Cost,
    },
}

pub(crate) struct Case {
    pub(crate) name: String,
    pub(crate) objective: Objective,
    /// The files and the flags that describe it, for solving and for verifying alike.
    pub(crate) files: Vec<PathBuf>,
    pub(crate) flags: Vec<String>,
    pub(crate) known: Known,
}

/// What `tmp` made of a case.
pub(crate) struct Outcome {
    status: String,
    pub(crate) cost: Option<Cost>,
    pub(crate) bound: Cost,
    pub(crate) seconds: f64,
}

impl Outcome {
    /// Whether it is optimal, or a proof that there is no plan.
    pub(crate) fn is_proved(&self) -> bool {
        ["optimal", "infeasible"].contains(&self.status.as_str())
    }
}

impl Case {
    /// The yard file `NAME.toml` in `folder`, with `NAME.standing.csv`, `NAME.csv` or both.
    pub(crate) fn in_folder(folder: &Path, name: &str, objective: Objective, known: Known) -> Self {
        let file = |ending| Some(folder.join(format!("{name}.{ending}"))).filter(|it| it.exists());
        let mut flags = vec![format!("--yard={}.toml", folder.join(name).display())];
        let (mut cars, standing) = (file("csv"), file("standing.csv"));
        if objective == Objective::Pulls {
            flags.extend(standing.map(|file| format!("--standing={}", file.display())));
        } else {
            cars = standing;
        }
        Self { name: name.to_owned(), objective, files: Vec::from_iter(cars), flags, known }
    }

    /// A generated yard, whose files are `tool.scratch(name)` with their endings.
    pub(crate) fn generated(tool: &Tool, shape: &YardShape, seed: u64) -> Result<Self> {
        let YardShape { kind, cars, tracks, block_order, standing, .. } = shape;
        let name = format!("{kind}-n{cars}-k{tracks}-{block_order}-s{standing}-{seed}");
        for (file, text) in generate_yard(shape, seed)?.named(&name) {
            std::fs::write(tool.scratch(&file), text)?;
        }
        Ok(Self::in_folder(&tool.scratch(""), &name, Objective::usual_in(*kind), Known::Nothing))
    }

    /// The cost of the best plan known.
    pub(crate) fn best(&self) -> Option<Cost> {
        if let Known::Between { best, .. } = self.known { Some(best) } else { None }
    }

    /// Whether its optimum is known, or that it has no plan.
    pub(crate) fn is_closed(&self) -> bool {
        matches!(self.known, Known::Between { bound, best } if bound == best)
            || self.known == Known::Infeasible
    }

    pub(crate) fn is_worse(&self, outcome: &Outcome) -> bool {
        self.best().is_some_and(|best| outcome.cost.is_none_or(|cost| cost > best))
    }

    /// Whether `outcome` lacks a plan or a proof that is known to exist.
    pub(crate) fn falls_short(&self, outcome: &Outcome) -> bool {
        self.is_worse(outcome) || self.is_closed() && !outcome.is_proved()
    }

    pub(crate) fn solve(&self, tool: &Tool, seconds: f64) -> Result<Run> {
        let mut flags = [&self.flags[..], &[format!("--time-limit={seconds}")]].concat();
        let is_flat = self.objective != Objective::Pulls;
        flags.extend(is_flat.then(|| format!("--minimize={}", self.objective.unit())));
        let files: Vec<_> = self.files.iter().map(PathBuf::as_path).collect();
        tool.run(if is_flat { "switch" } else { "shunt" }, &files, &flags)
    }

    pub(crate) fn verify(&self, tool: &Tool, plan: &Path) -> Result<Run> {
        let files: Vec<_> = self.files.iter().map(PathBuf::as_path).chain([plan]).collect();
        tool.run("verify", &files, &self.flags)
    }

    /// Solves it within `seconds`. Fails if a plan does not verify, or contradicts what is known.
    pub(crate) fn run(&self, tool: &Tool, seconds: f64) -> Result<Outcome> {
        #[derive(Deserialize)]
        struct Line {
            status: String,
            #[serde(flatten)]
            figures: Figures,
            lower_bound: Figures,
            seconds: f64,
        }

        let solved = self.solve(tool, seconds)?;
        let line: Line = solved.line().with_context(|| self.name.clone())?;
        let outcome = Outcome {
            status: line.status,
            cost: line.figures.cost(self.objective),
            bound: line.lower_bound.cost(self.objective).unwrap_or_default(),
            seconds: line.seconds,
        };
        let is_refused =
            outcome.cost.is_some() && self.verify(tool, &solved.output)?.code != Some(0);
        let refusal = is_refused.then_some("the verifier refuses the result");
        match refusal.or(self.known.contradiction(&outcome)) {
            Some(fault) => bail!("{}: {fault} ({})", self.name, self.objective.cell(outcome.cost)),
            None => Ok(outcome),
        }
    }

    /// The run with the shortest time limit that gives a plan, if a second is enough.
    pub(crate) fn first_plan(&self, tool: &Tool) -> Result<Option<Outcome>> {
        let mut runs = FIRST_SECONDS.iter().map(|&seconds| self.run(tool, seconds));
        runs.find(|run| !matches!(run, Ok(Outcome { cost: None, .. }))).transpose()
    }
}

impl Known {
    pub(crate) fn contradiction(self, outcome: &Outcome) -> Option<&'static str> {
        let Self::Between { bound, best } = self else {
            let is_impossible = self == Self::Infeasible && outcome.cost.is_some();
            return is_impossible.then_some("it is known to have no plan");
        };
        let is_too_good =
            |cost: Cost| cost[0] < bound[0] || cost[0] <= best[0] && cost[1] < bound[1];
        // Our bound on cars moved speaks only of schedules with no more pulls than ours.
        let covers_best = outcome.cost.is_none_or(|cost| cost[0] >= best[0]);
        if outcome.status == "infeasible" {
            Some("it is called infeasible")
        } else if outcome.cost.is_some_and(is_too_good) {
            Some("the plan is below the known bound")
        } else if outcome.bound[0] > best[0] || covers_best && outcome.bound[1] > best[1] {
            Some("a bound is above the known plan")
        } else {
            None
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Known, Outcome};

    #[test]
    fn a_result_may_beat_the_best_known_but_not_a_bound() {
        let outcome = |cost, bound| Outcome { status: String::new(), cost, bound, seconds: 0.0 };
        let known = Known::Between { bound: [2, 10], best: [3, 20] };
        let is_sound = |cost, bound| known.contradiction(&outcome(Some(cost), bound)).is_none();
        assert!(is_sound([2, 30], [2, 30]) && is_sound([4, 9], [2, 9]));
        assert!(!is_sound([1, 30], [1, 0]) && !is_sound([3, 9], [2, 0]));
        assert!(!is_sound([4, 30], [4, 0]) && !is_sound([3, 21], [3, 21]));

        let infeasible = Outcome { status: "infeasible".to_owned(), ..outcome(None, [0, 0]) };
        assert!(known.contradiction(&infeasible).is_some());
        assert!(Known::Infeasible.contradiction(&infeasible).is_none());
        assert!(Known::Infeasible.contradiction(&outcome(Some([2, 9]), [0, 0])).is_some());
    }
}
