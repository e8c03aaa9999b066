//! The way to the verifier, which takes plain numbers, and back to the user's names.

use tmp_brute::{Outbound, PlanFault};
use tmp_core::{Car, Destination, Plan};
use tmp_formats::write::certificate_json;
use tmp_formats::{Consist, Length, Report, in_plain_words};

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
    if let Some(certificate) = &report.certificate {
        let proved = subject.proved_bound(&certificate_json(certificate))?;
        if proved < report.lower_bound {
            return Err(format!("the certificate proves only {proved} tracks"));
        }
    }
    Ok(())
}
