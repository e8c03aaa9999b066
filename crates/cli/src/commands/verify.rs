//! `tmp verify`. The plan and the bound are judged apart, each by `tmp-brute`.

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Result, bail, ensure};
use itertools::Itertools;
use serde::Serialize;
use tmp_core::Destination;
use tmp_formats::{Claim, Consist, YardRules, printable, read_plans};

use crate::args::{PlainFormat, VerifyArgs};
use crate::audit::Subject;
use crate::exit::{self, Exit};
use crate::input::{self, Loaded, is_standard};

/// The plans of a batch can be much larger than its trains.
const MAX_PLAN_BYTES: u64 = 4 << 30;

#[derive(Default, Serialize)]
struct Verdict<'a> {
    /// `None` for a record that holds a bound and no plan.
    valid: Option<bool>,
    tracks: Option<usize>,
    proved_lower_bound: Option<usize>,
    claimed_lower_bound: Option<usize>,
    plan_fault: Option<String>,
    bound_fault: Option<String>,
    /// Those that the plan was held to.
    #[serde(skip_serializing_if = "YardRules::is_empty")]
    rules: YardRules,
    file: &'a str,
    train: Option<&'a str>,
}

pub(crate) fn run(args: &VerifyArgs) -> Result<Exit> {
    let inputs = args.files.iter().chain([&args.plan]).cloned().collect_vec();
    ensure!(
        inputs.iter().filter(|path| is_standard(path)).count() < 2,
        "standard input can be read only once"
    );
    let name = args.plan.to_string_lossy();
    let bytes = input::bytes(&args.plan, MAX_PLAN_BYTES)?;
    ensure!(
        bytes.len() as u64 <= MAX_PLAN_BYTES,
        "{name}: the plan is larger than {} GiB, the limit",
        MAX_PLAN_BYTES >> 30
    );
    let claims = read_plans(&name, &bytes)?;
    let lengths =
        claims.iter().flat_map(|claim| &claim.rules).any(|rules| rules.track_length.is_some());
    let Loaded { trains, mut exit } =
        args.input.load(&args.files, &args.rules.parse()?, lengths)?;
    let (mut sink, format) = args.output.open(&inputs)?;

    let mut unused = vec![true; claims.len()];
    let by_name = claims
        .iter()
        .enumerate()
        .map(|(index, claim)| (claim.train.as_deref(), index))
        .into_group_map();
    for consist in &trains {
        let mut own = plans_of(consist, &claims, &by_name);
        if own.is_empty() && trains.len() == 1 && claims.len() == 1 && exit == Exit::Answered {
            own.push(0);
        }
        own.iter().for_each(|&index| unused[index] = false);
        let verdicts = match own.is_empty() {
            true => vec![Ok(Verdict::missing(consist, &name))],
            false => own.iter().map(|&index| Verdict::of(consist, &claims[index])).collect(),
        };
        for verdict in verdicts {
            match verdict {
                Err(error) => exit = exit.max(exit::report(&error)),
                Ok(verdict) => {
                    if verdict.plan_fault.is_some() || verdict.bound_fault.is_some() {
                        exit = exit.max(Exit::No);
                    }
                    match format {
                        PlainFormat::Json => {
                            writeln!(sink, "{}", serde_json::to_string(&verdict)?)?
                        }
                        PlainFormat::Text => verdict.write(&mut sink, &consist.title())?,
                    }
                }
            }
        }
    }
    if !trains.is_empty() {
        sink.commit()?;
        if let others @ 1.. = unused.into_iter().filter(|&unused| unused).count() {
            exit::note(format_args!(
                "{name}: not checked, being for other trains: {others} of its plans"
            ));
        }
    }
    Ok(exit)
}

/// The claims with the name of `consist`. Of those, the ones for its path if there are any, or else
/// for its file name, or else all if they are for one file: files get moved and renamed.
fn plans_of(
    consist: &Consist,
    claims: &[Claim],
    by_name: &HashMap<Option<&str>, Vec<usize>>,
) -> Vec<usize> {
    let scan = || claims.iter().positions(|claim| claim.names(consist)).collect();
    let named = by_name.get(&consist.name()).cloned().unwrap_or_else(scan);
    let file = |&index: &usize| claims[index].file.as_deref().map(Path::new);
    let with = |test: &dyn Fn(&Path) -> bool| {
        named.iter().copied().filter(|index| file(index).is_some_and(test)).collect_vec()
    };
    let path = Path::new(consist.file());
    let same_path = Some(with(&|other| other == path)).filter(|found| !found.is_empty());
    match same_path {
        Some(found) => found,
        None if named.iter().map(file).all_equal() => named,
        None => with(&|other| other.file_name() == path.file_name()),
    }
}

impl<'a> Verdict<'a> {
    fn new(consist: &'a Consist) -> Self {
        Self { file: consist.file(), train: consist.name(), ..Self::default() }
    }

    fn missing(consist: &'a Consist, plans: &str) -> Self {
        Self {
            valid: Some(false),
            plan_fault: Some(format!("{plans} has no plan for this train")),
            ..Self::new(consist)
        }
    }

    /// Judges `claim` under the rules of the train and those that the claim records.
    fn of(consist: &'a Consist, claim: &Claim) -> Result<Self> {
        let mut ruled = std::borrow::Cow::Borrowed(consist);
        if let Some(rules) = &claim.rules {
            ruled.to_mut().add_rules(rules);
        }
        // Fails if a length is missing.
        ruled.solver_rules()?;
        let mut subject = Subject::new(&ruled);

        let mut verdict = Self { rules: ruled.rules().clone(), ..Self::new(consist) };
        match check_plan(&ruled, &subject, claim) {
            Ok(tracks) => (verdict.valid, verdict.tracks) = (tracks.map(|_| true), tracks),
            Err(fault) => {
                (verdict.valid, verdict.plan_fault) = (Some(false), Some(fault.to_string()))
            }
        }
        // A bound for shorter tracks than the user's own is no bound for theirs.
        let given = consist.rules();
        subject.rules.track_capacity = given.track_capacity.or(subject.rules.track_capacity);
        if let (Some((limit, _)), Some(length)) =
            (&mut subject.rules.track_length, given.track_length)
        {
            *limit = length.millionths();
        }
        let is_optimal = claim.status.as_deref() == Some("optimal");
        verdict.claimed_lower_bound = claim.lower_bound.or(verdict.tracks.filter(|_| is_optimal));
        verdict.bound_fault =
            verdict.check_bound(&subject, claim).err().map(|fault| format!("{fault:#}"));
        Ok(verdict)
    }

    fn check_bound(&mut self, subject: &Subject, claim: &Claim) -> Result<()> {
        let claimed = self.claimed_lower_bound.unwrap_or(0);
        if let Some(certificate) = claim.certificate() {
            let proved = subject
                .proved_bound(certificate)
                .map_err(|fault| fault.context("the certificate is wrong"))?;
            self.proved_lower_bound = Some(proved);
            ensure!(
                proved >= claimed,
                "it claims {claimed}, and the certificate proves only {proved}"
            );
        }
        match (claim.status.as_deref(), self.tracks, claim.tracks_asked) {
            (_, Some(tracks), _) if claimed > tracks => {
                bail!("it claims {claimed}, and its own plan uses {tracks}")
            }
            (Some("optimal"), Some(tracks), _) if claimed < tracks => {
                bail!("it claims to be optimal on {tracks} tracks with a bound of {claimed}")
            }
            (Some("infeasible"), _, Some(asked)) if claimed <= asked => {
                bail!("it claims that {asked} tracks are too few with a bound of {claimed}")
            }
            _ => Ok(()),
        }
    }

    fn write(&self, out: &mut impl Write, title: &str) -> io::Result<()> {
        let plan = match (&self.plan_fault, self.tracks) {
            (Some(fault), _) => format!("invalid: {fault}"),
            (None, Some(1)) => "valid, on 1 track".to_owned(),
            (None, Some(tracks)) => format!("valid, on {tracks} tracks"),
            (None, None) => "none given".to_owned(),
        };
        let bound = match (&self.bound_fault, self.proved_lower_bound, self.claimed_lower_bound) {
            (Some(fault), ..) => format!("rejected: {fault}"),
            (None, Some(proved), _) if Some(proved) == self.tracks => {
                format!("{proved}, proved; the plan is optimal")
            }
            (None, Some(proved), _) => format!("{proved}, proved"),
            (None, None, Some(claimed)) => {
                format!("{claimed}, not checked: there is no certificate")
            }
            (None, None, None) => "not checked: none is given".to_owned(),
        };
        writeln!(out, "{}", printable(title))?;
        if !self.rules.is_empty() {
            writeln!(out, "  Rules: {}.", printable(&self.rules.to_string()))?;
        }
        writeln!(out, "  Plan: {}.\n  Lower bound: {}.", printable(&plan), printable(&bound))
    }
}

/// The tracks of the plan in `claim`, if it has one, after checking all that it says about it.
fn check_plan(consist: &Consist, subject: &Subject, claim: &Claim) -> Result<Option<usize>> {
    if let Some(mismatch) = claim.mismatch(consist) {
        bail!(mismatch);
    }
    let train = consist.train();
    for (noun, said, real) in [
        ("cars", claim.cars, train.cars()),
        ("destinations", claim.destinations, train.destinations()),
    ] {
        if let Some(said) = said.filter(|&said| said != real) {
            bail!("it is for {said} {noun}, and the train has {real}");
        }
    }
    let Some(assignment) = &claim.assignment else {
        ensure!(
            !matches!(claim.status.as_deref(), Some("optimal" | "feasible"))
                && claim.tracks.is_none(),
            "it has no assignment"
        );
        return Ok(None);
    };
    let outbound = subject.replay(assignment)?;
    if let Some(said) = claim.tracks.filter(|&said| said != outbound.tracks) {
        bail!("it says {said} tracks, and uses {}", outbound.tracks);
    }
    if let Some(asked) = claim.tracks_asked.filter(|&asked| asked < outbound.tracks) {
        bail!("it is for {asked} tracks, and uses {}", outbound.tracks);
    }
    if let Some(order) = &claim.order {
        let said = order.iter().map(|label| consist.find(label).map(Destination::index));
        ensure!(
            said.eq(outbound.order.into_iter().map(Some)),
            "its `order` is not the one in which the destinations leave"
        );
    }
    Ok(Some(outbound.tracks))
}
