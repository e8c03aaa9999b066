//! The way to the verifier for schedules.

use std::collections::HashMap;
use std::time::Duration;

use itertools::Itertools;
use tmp_brute::{Couplings, ScheduleFault, Shunted, Tracks};
use tmp_core::{Car, Effort, Hump, Obstacle, Schedule, ShuntStatus, Track};
use tmp_formats::shunting::{ClaimedMoves, ClaimedStep, ShuntReport, Site};
use tmp_formats::write::certificate_json;

use crate::audit::{Fault, YardSubject, parse_certificate};
use crate::{Error, Planner};

/// The track that is pulled, and the track of each car as it rolls.
pub(crate) type PlainStep = (Option<usize>, Vec<usize>);

/// Has the verifier carry out schedules in one site.
pub(crate) struct Replay<'a>(pub(crate) YardSubject<'a>);

impl<'a> Replay<'a> {
    pub(crate) fn new(site: &'a Site) -> Self {
        Self(YardSubject::new(site))
    }

    fn start(&self) -> Result<Tracks<'_>, Fault> {
        Tracks::new(&self.0.train, &self.0.yard).map_err(|fault| fault.to_string())
    }

    /// Replays a schedule of our own, and checks the cars that it lists along the way.
    fn schedule(&self, schedule: &Schedule) -> Result<Shunted, Fault> {
        let mut tracks = self.start()?;
        for (step, Hump { pull, cars, to, .. }) in schedule.humps().iter().enumerate() {
            let pull = pull.map(Track::number);
            if cars.iter().map(|car| car.number()).ne(tracks.rolling(pull)) {
                return Err(format!("other cars roll in step {step}"));
            }
            let to = to.iter().map(|track| track.number()).collect_vec();
            tracks.hump(pull, &to).map_err(|fault| fault.to_string())?;
        }
        let (ours, effort) = (schedule.departures(), schedule.effort());
        let replayed = tracks.couple(&YardSubject::couplings(ours));
        let replayed = replayed.map_err(|faults| faults.iter().join("; "))?;
        YardSubject::compare_departures(ours, &replayed.departures, |on| tracks.cars_on(on))?;
        if (effort.pulls, effort.cars_moved) != (replayed.pulls, replayed.cars_moved) {
            return Err("the schedule takes other work".to_owned());
        }
        Ok(replayed)
    }

    /// Replays the steps of a file, and couples each train that stands on the tracks of one of
    /// `couplings` in that order. Gives every fault, up to a step that cannot be carried out.
    pub(crate) fn steps<'c>(
        &self,
        steps: Vec<ClaimedStep>,
        couplings: impl IntoIterator<Item = &'c [usize]>,
    ) -> Result<(Shunted, Vec<PlainStep>), Vec<Fault>> {
        let mut tracks = self.start().map_err(|fault| vec![fault])?;
        let (mut done, mut faults) = (Vec::new(), Vec::new());
        for step in steps {
            match self.step(&mut tracks, step, done.is_empty(), &mut faults) {
                Ok(step) => done.push(step),
                Err(fault) => return Err([faults, vec![fault]].concat()),
            }
        }
        let of_train = |stated: &[usize]| {
            let head = Car::from_number(*tracks.cars_on(*stated.first()?).first()?)?;
            match self.0.site.instance().role_of(head) {
                tmp_core::Role::Outbound(index) => Some((index, stated.to_vec())),
                _ => None,
            }
        };
        match tracks.couple(&couplings.into_iter().filter_map(of_train).collect::<Couplings>()) {
            Ok(replayed) if faults.is_empty() => return Ok((replayed, done)),
            Ok(_) => {}
            Err(last) => faults.extend(last.iter().map(|fault| self.0.explain_end(fault))),
        }
        Err(faults)
    }

    /// Carries out one step. It adds to `faults` those after which the work can go on.
    fn step(
        &self,
        tracks: &mut Tracks,
        ClaimedStep { number, pull, moves, .. }: ClaimedStep,
        is_first: bool,
        faults: &mut Vec<Fault>,
    ) -> Result<PlainStep, Fault> {
        let step = match (is_first, pull) {
            (true, None) => "the first hump".to_owned(),
            (true, Some(_)) => return Err(ScheduleFault::NoFirstHump.to_string()),
            (false, None) => return Err(format!("step {number} names no track to pull")),
            (false, Some(track)) => format!("pull {number} (from track {})", self.0.track(track)),
        };
        let to = match moves {
            ClaimedMoves::InOrder(to) => to,
            ClaimedMoves::ByCar(rows) => self.line_up(tracks, pull, &rows, &step, faults)?,
        };
        let explain = |fault| self.0.explain(&fault, &step);
        faults.extend(tracks.force(pull, &to).map_err(explain)?.into_iter().map(explain));
        Ok((pull, to))
    }

    /// The track of each car as it rolls. The `rows` of `step` should name just those, once each.
    fn line_up(
        &self,
        tracks: &Tracks,
        pull: Option<usize>,
        rows: &[(usize, Car, Track)],
        step: &str,
        faults: &mut Vec<Fault>,
    ) -> Result<Vec<usize>, Fault> {
        let rolling = tracks.rolling(pull);
        let places: HashMap<usize, usize> = rolling.iter().copied().zip(0..).collect();
        let mut given = vec![None; rolling.len()];
        for &(line, car, track) in rows {
            let named = || self.0.cars(&[car.number()]);
            let Some(&place) = places.get(&car.number()) else {
                let holds_it = |&track: &usize| tracks.cars_on(track).contains(&car.number());
                let home = (1..=self.0.yard.tracks.len()).find(holds_it).unwrap_or_default();
                let (car, home) = (named(), self.0.track(home));
                faults
                    .push(format!("line {line}: {step} lists {car}, which stands on track {home}"));
                continue;
            };
            match given[place] {
                None => given[place] = Some((line, track.number())),
                Some((first, _)) => {
                    faults
                        .push(format!("lines {first} and {line}: {step} lists {} twice", named()));
                }
            }
        }
        let lost =
            given.iter().positions(Option::is_none).map(|place| rolling[place]).collect_vec();
        if !lost.is_empty() {
            return Err(format!("{step} has no row for {}", self.0.cars(&lost)));
        }
        Ok(given.into_iter().flatten().map(|(_, track)| track).collect())
    }

    /// The pulls that the JSON `certificate` proves by the cars of the train of index `outbound`.
    pub(crate) fn proved_pulls(&self, outbound: usize, certificate: &str) -> Result<usize, Fault> {
        let certificate = parse_certificate(certificate)?;
        tmp_brute::proved_pulls(&self.0.train, &self.0.yard, outbound, &certificate)
            .map_err(|fault| fault.to_string())
    }
}

/// The work of the best schedule that we find in `time`, if we find one. It is replayed, so that no
/// verdict rests on the solver.
pub(crate) fn effort_within(
    site: &Site,
    pulls: Option<usize>,
    time: Duration,
) -> Result<Option<Effort>, Error> {
    let pulls = pulls.map(|pulls| pulls.min(tmp_core::Yard::MAX_PULLS));
    let (shunting, _) = Planner::new().time_limit(time).search_yard(site, pulls, None)?;
    let schedule =
        shunting.schedule.filter(|schedule| Replay::new(site).schedule(schedule).is_ok());
    Ok(schedule.map(|schedule| schedule.effort()))
}

/// Checks a result of our own before anyone sees it.
pub(super) fn check(report: &ShuntReport) -> Result<(), Fault> {
    let (replay, shunting) = (Replay::new(&report.site), &report.shunting);
    let bound = shunting.lower_bound;
    if let Some(proof) = &shunting.certificate {
        let proved = replay.proved_pulls(proof.outbound, &certificate_json(&proof.certificate))?;
        if proved < proof.pulls {
            return Err(format!("the certificate proves only {proved} pulls"));
        }
    }
    let is_allowed = |pulls| report.pulls_asked.is_none_or(|asked| pulls <= asked);
    let follows = match (&shunting.schedule, shunting.status) {
        (Some(schedule), status) => {
            let Shunted { pulls, cars_moved, .. } = replay.schedule(schedule)?;
            let meets_bounds = cars_moved == bound.cars_moved
                && (pulls == bound.pulls || report.pulls_asked.is_some());
            is_allowed(pulls)
                && bound.pulls <= pulls
                && bound.cars_moved <= cars_moved
                && (status == ShuntStatus::Feasible
                    || status == ShuntStatus::Optimal && meets_bounds)
        }
        (None, ShuntStatus::Infeasible) => match shunting.obstacle {
            Some(Obstacle::TooFewPulls { needed, .. }) => {
                !is_allowed(needed) || needed > tmp_core::Yard::MAX_PULLS
            }
            ref obstacle => obstacle.is_some(),
        },
        (None, status) => status == ShuntStatus::Unknown,
    };
    if follows { Ok(()) } else { Err("its status does not follow from its bounds".to_owned()) }
}

#[cfg(test)]
mod tests {
    use tmp_core::{
        Certificate, Destination, Instance, OutboundTrain, Rules, Shunting, Train, Yard,
    };
    use tmp_formats::shunting::YardSpec;
    use tmp_formats::{Consist, Values};

    use super::*;

    fn site(yard: &str) -> Site {
        let consist = Consist::from_values(&Values::new(["C", "B", "A"])).unwrap().0;
        Site::new(consist, &YardSpec::read("yard.toml", yard.as_bytes()).unwrap()).unwrap()
    }

    /// The first hump alone, as a solver might give it that had lost sight of the rules.
    fn hump(to: &[usize]) -> Option<Schedule> {
        let all = (0..to.len()).map(Destination::from_index);
        let yard = &Yard::new(2).form(OutboundTrain::new(all).tracks(2));
        let instance = Instance::new(&Train::new(0..to.len()).unwrap(), yard, &Rules::new());
        let to = to.iter().copied().map(Track::from_index).collect();
        Some(Schedule::new(&instance.unwrap(), [(None, to)]).unwrap())
    }

    const ORDERED: &str = "track = [{}, {}]\noutbound = [{order = ['A', 'B', 'C']}]";

    fn refusal(yard: &str, corrupt: impl FnOnce(&mut Shunting)) -> Fault {
        let mut shunting = Planner::new().search_yard(&site(ORDERED), None, None).unwrap().0;
        assert_eq!(check(&ShuntReport::new(site(ORDERED), shunting.clone())), Ok(()));
        corrupt(&mut shunting);
        check(&ShuntReport::new(site(yard), shunting)).unwrap_err()
    }

    #[test]
    fn a_corrupted_status_or_proof_is_refused() {
        type Corruption = fn(&mut Shunting);
        let corruptions: [(&str, Corruption); 8] = [
            ("does not follow", |it| it.lower_bound.pulls -= 1),
            ("does not follow", |it| it.lower_bound.cars_moved -= 1),
            ("does not follow", |it| {
                (it.status, it.lower_bound.pulls) = (ShuntStatus::Feasible, 3)
            }),
            ("does not follow", |it| it.status = ShuntStatus::Infeasible),
            ("does not follow", |it| it.schedule = None),
            ("does not follow", |it| (it.status, it.schedule) = (ShuntStatus::Infeasible, None)),
            ("proves only 2", |it| it.certificate.as_mut().unwrap().pulls = 3),
            ("proves only 0", |it| {
                it.certificate.as_mut().unwrap().certificate = Certificate::Weights(vec![(0, 1)])
            }),
        ];
        for (cause, corrupt) in corruptions {
            let fault = refusal(ORDERED, corrupt);
            assert!(fault.contains(cause), "{fault}");
        }
    }

    #[test]
    fn a_schedule_that_breaks_any_rule_is_refused() {
        let train = |keys| format!("outbound = [{{destinations = ['A', 'B', 'C'], {keys}}}]");
        let stay = "\nstay = {others = true}";
        for (tracks, rest, to, cause) in [
            ("{}, {}", String::new(), &[0, 0][..], "other cars roll"),
            ("{capacity = 2}, {}", String::new(), &[0, 0, 0], "its capacity is 2"),
            ("{closed = true}, {}", String::new(), &[0, 0, 0], "is closed"),
            ("{}, {}", String::new(), &[0, 0, 1], "stand on tracks [1, 2]"),
            ("{}, {}", train("first = ['A']"), &[0, 0, 0], "must stand before"),
            ("{}, {}", train("last = ['C'], tracks = 2"), &[0, 1, 1], "must stand before"),
            ("{}, {}", train("on = ['2']"), &[0, 0, 0], "may not end on track 1"),
            ("{}, {}", train("max_cars = 2") + stay, &[0, 0, 0], "may not share a track"),
            ("{}, {}", stay.to_owned(), &[0, 0, 0], "other trains are formed"),
        ] {
            let fault = refusal(&format!("track = [{tracks}]\n{rest}"), |it| {
                (it.schedule, it.certificate) = (hump(to), None);
                it.lower_bound = Effort::default();
            });
            assert!(fault.contains(cause), "{fault}");
        }
    }
}
