//! The incumbent, which is the best plan so far, with the best bound beside it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::model::Problem;
use crate::{Certificate, Destination, Plan, Solution, StopReason, Train};

/// What every solver improves. It holds a valid plan from the first moment.
pub(crate) struct Incumbent {
    plan: Plan,
    lower: usize,
    certificate: Option<Certificate>,
    /// The number of tracks to decide; `None` asks for the optimum.
    question: Option<usize>,
}

impl Incumbent {
    pub(crate) fn new(problem: &Problem, question: Option<usize>) -> Self {
        let plan = Plan::placed(problem, &problem.nearest_allowed(&unsplit_order(problem.train())));
        Self { plan, lower: 1, certificate: None, question }
    }

    /// Turns to another question, keeping the plan and the bound.
    pub(crate) fn ask(&mut self, question: Option<usize>) {
        self.question = question;
    }

    pub(crate) fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The proof of [`Self::lower`].
    pub(crate) fn certificate(&self) -> Option<&Certificate> {
        self.certificate.as_ref()
    }

    pub(crate) fn lower(&self) -> usize {
        self.lower
    }

    pub(crate) fn upper(&self) -> usize {
        self.plan.tracks()
    }

    pub(crate) fn question(&self) -> Option<usize> {
        self.question
    }

    /// The number of tracks on which a plan ends the run.
    pub(crate) fn target(&self) -> usize {
        self.question.unwrap_or(self.lower)
    }

    /// The most tracks on which a plan would be news.
    pub(crate) fn worthwhile(&self) -> usize {
        self.question.unwrap_or(self.upper() - 1)
    }

    /// The bound that ends the run.
    pub(crate) fn enough(&self) -> usize {
        self.worthwhile() + 1
    }

    pub(crate) fn is_certified(&self) -> bool {
        self.certificate.is_some()
    }

    pub(crate) fn is_settled(&self) -> bool {
        self.upper() <= self.target() || self.lower > self.target()
    }

    /// Whether it is settled with nothing left to certify. A plan that fits a question needs no bound.
    pub(crate) fn is_proved(&self) -> bool {
        let fits = self.question.is_some_and(|tracks| self.upper() <= tracks);
        fits || self.is_settled() && self.is_certified()
    }

    /// Keeps `order` if it takes fewer tracks.
    pub(crate) fn offer(&mut self, problem: &Problem, order: &[Destination]) {
        if problem.tracks(order) < self.upper() {
            self.plan = Plan::placed(problem, order);
        }
    }

    /// Keeps `plan` unless it takes more tracks.
    pub(crate) fn offer_plan(&mut self, plan: Plan) {
        if plan.tracks() <= self.upper() {
            self.plan = plan;
        }
    }

    /// Keeps a proved `bound` if it is higher, or as high and the first with a certificate.
    pub(crate) fn raise(&mut self, bound: usize, certificate: Option<Certificate>) {
        if (bound, certificate.is_some()) > (self.lower, self.certificate.is_some()) {
            (self.lower, self.certificate) = (bound, certificate);
        }
    }

    pub(crate) fn finish(self, stopped: Option<StopReason>) -> Solution {
        assert!(self.lower <= self.upper(), "a proved bound exceeds a valid plan");
        let stopped = stopped.filter(|_| !self.is_settled());
        Solution {
            plan: self.plan,
            lower_bound: self.lower,
            certificate: self.certificate,
            stopped,
        }
    }
}

/// The best order that splits no destination over two tracks: a colouring of the intervals from
/// each one's first car to its last.
fn unsplit_order(train: &Train) -> Vec<Destination> {
    let mut ends = BinaryHeap::new();
    let mut placed = Vec::with_capacity(train.destinations());
    // Destinations are numbered by first car, so this sweeps the train from the front.
    for destination in 0..train.destinations() {
        let cars = train.positions_of(destination);
        let track = match ends.peek() {
            Some(&Reverse((end, track))) if end < cars[0] => {
                ends.pop();
                track
            }
            _ => ends.len(),
        };
        ends.push(Reverse((cars[cars.len() - 1], track)));
        placed.push((track, Destination::from_index(destination)));
    }
    placed.sort_unstable();
    placed.into_iter().map(|(_, destination)| destination).collect()
}
