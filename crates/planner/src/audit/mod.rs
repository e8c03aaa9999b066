//! The way to the verifier, which takes plain numbers, and back to the user's names.

mod flat;
mod yard;

use tmp_brute::{Outbound, PlanFault};
use tmp_core::{Car, Destination, Plan};
use tmp_formats::write::certificate_json;
use tmp_formats::{Consist, Length, Report, in_plain_words};

pub(crate) use flat::FlatSubject;
pub(crate) use yard::YardSubject;

/// What is wrong with a plan or a proof, in the user's own names.
pub(crate) type Fault = String;

/// A train and its rules as the verifier sees them. A destination is its index.
pub(crate) struct Subject<'a> {
    consist: &'a Consist,
    pub(crate) train: Vec<usize>,
    pub(crate) rules: tmp_brute::Rules,
}

impl<'a> Subject<'a> {
    pub(crate) fn new(consist: &'a Consist) -> Self {
        let (train, named) = (consist.train(), consist.rules());
        let lengths = || {
            train
                .iter()
                .filter_map(|(car, _)| consist.length(car))
                .map(Length::millionths)
                .collect()
        };
        let indices = |order: &Vec<String>| {
            order.iter().filter_map(|name| consist.find(name)).map(Destination::index).collect()
        };
        let mut rules = tmp_brute::Rules::default();
        rules.track_capacity = named.track_capacity;
        rules.track_length = named.track_length.map(|track| (track.millionths(), lengths()));
        rules.orders = named.orders.iter().map(indices).collect();
        Self { consist, train: train.iter().map(|(_, to)| to.index()).collect(), rules }
    }

    /// Replays `assignment`.
    pub(crate) fn replay(&self, assignment: &[usize]) -> Result<Outbound, Fault> {
        tmp_brute::replay(&self.train, assignment, &self.rules)
            .map_err(|fault| self.explain(&fault, assignment))
    }

    pub(crate) fn replay_plan(&self, plan: &Plan) -> Result<Outbound, Fault> {
        self.replay(&plan.assignment().iter().map(|track| track.number()).collect::<Vec<_>>())
    }

    /// The bound that the JSON `certificate` proves.
    pub(crate) fn proved_bound(&self, certificate: &str) -> Result<usize, Fault> {
        let certificate = parse_certificate(certificate)?;
        tmp_brute::proved_bound(&self.train, &certificate, &self.rules)
            .map_err(|fault| fault.to_string())
    }

    fn explain(&self, fault: &PlanFault, assignment: &[usize]) -> String {
        let label = |index: usize| self.consist.label(Destination::from_index(index));
        let cars = |numbers: &[usize]| {
            numbers.iter().copied().filter_map(Car::from_number).collect::<Vec<_>>()
        };
        let on_track = |number: usize| {
            format!(
                "car {} on track {}",
                self.consist.car_number(cars(&[number])[0]),
                assignment[number - 1]
            )
        };
        match *fault {
            PlanFault::Split { destination, before, ref between, after } => format!(
                "destination {} is split: between {} and {} {} {}",
                label(destination),
                on_track(before),
                on_track(after),
                if between.len() == 1 { "stands" } else { "stand" },
                self.consist.name_cars(&cars(between)),
            ),
            PlanFault::TrackZero { car } => format!("{}: tracks count from 1", on_track(car)),
            PlanFault::TooLong { track, length, limit } => format!(
                "the cars on track {track} have a length of {}, and a track takes {}",
                Length::from_millionths(length.try_into().unwrap_or(u64::MAX)),
                Length::from_millionths(limit),
            ),
            PlanFault::OutOfOrder { first, second } => {
                format!("{} must leave before {}", label(first), label(second))
            }
            _ => fault.to_string(),
        }
    }
}

/// Reads a certificate from `json`. A fault leaves out the parser's line and column, which are not
/// those of the user's file.
pub(crate) fn parse_certificate(json: &str) -> Result<tmp_brute::Certificate, Fault> {
    serde_json::from_str(json).map_err(|error| {
        if error.is_syntax() {
            // The text is JSON already, so only the shape of a choice can be amiss.
            return "a `load` is \"cars\" or {\"length\": R}, and a certificate or one of its steps \
                    is an object with one key"
                .to_owned();
        }
        let message = error.to_string();
        in_plain_words(message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause))
    })
}

/// Checks a result of our own before anyone sees it.
pub(crate) fn check(report: &Report) -> Result<(), Fault> {
    let subject = Subject::new(report.consist);
    let outbound = subject.replay_plan(&report.plan)?;
    if outbound.tracks != report.plan.tracks() {
        return Err(format!("the plan uses {} tracks", outbound.tracks));
    }
    if report.plan.order().iter().map(|to| to.index()).ne(outbound.order) {
        return Err("the plan has another order".to_owned());
    }
    if report.lower_bound > outbound.tracks {
        return Err("the plan beats its own bound".to_owned());
    }
    if let Some(certificate) = &report.certificate {
        let proved = subject.proved_bound(&certificate_json(certificate))?;
        if proved < report.lower_bound {
            return Err(format!("the certificate proves only {proved} tracks"));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use tmp_core::{Certificate, Options, Train};
    use tmp_formats::Values;

    use super::*;

    fn plan_for(labels: &str) -> Plan {
        tmp_core::solve(&Train::new(labels.chars()).unwrap(), &Options::new()).unwrap().plan
    }

    #[test]
    fn a_corrupted_result_is_refused() {
        let consist = Consist::from_values(&Values::new(["A", "B", "A", "C"])).unwrap().0;
        let mut good = Report::new(&consist, plan_for("ABAC"), 2);
        good.certificate = Some(Certificate::Weights(vec![(0, 1), (2, 1)]));
        assert_eq!(check(&good), Ok(()));
        let refused = |cause: &str, corrupt: &dyn Fn(&mut Report)| {
            let mut report = good.clone();
            corrupt(&mut report);
            let fault = check(&report).expect_err(cause);
            assert!(fault.contains(cause), "{fault}");
        };
        refused("is split", &|it| it.plan = plan_for("AABC"));
        refused("the plan has 3 cars", &|it| it.plan = plan_for("ABA"));
        refused("beats its own bound", &|it| (it.lower_bound, it.certificate) = (3, None));
        refused("proves only 1", &|it| it.certificate = Some(Certificate::Weights(vec![(0, 1)])));
        refused("no position 9", &|it| it.certificate = Some(Certificate::Weights(vec![(9, 1)])));

        let (mut ruled, mut rules) = (consist.clone(), tmp_formats::YardRules::default());
        rules.track_capacity = Some(1);
        ruled.add_rules(&rules);
        let mut report = good;
        report.consist = &ruled;
        assert!(check(&report).unwrap_err().contains("its capacity is 1"));
    }
}
