//! Each outbound train as a problem of one stage. Its tracks there are the routes that it needs.
//!
//! Cars that share a route keep the order of the instance's table, so this holds for standing cars
//! too.

use super::job::Job;
use super::routes::most_routes;
use crate::model::Problem;
use crate::run::Control;
use crate::solvers::{Incumbent, auto};
use crate::{Car, Error, Plan, PullCertificate, StopReason};

pub(super) struct SingleStage<'a> {
    job: &'a Job<'a>,
    /// By outbound train.
    incumbents: Vec<Incumbent>,
}

/// Spends about `work` on `problem`, and reports no progress.
pub(super) fn improve(
    problem: &Problem,
    incumbent: &mut Incumbent,
    work: u64,
    control: Control,
) -> Result<(), StopReason> {
    match auto(problem, incumbent, control.silent(), Some(work)) {
        Err(Error::Stopped(reason)) => Err(reason),
        _ => Ok(()),
    }
}

impl<'a> SingleStage<'a> {
    pub(super) fn new(job: &'a Job<'a>) -> Self {
        let incumbents = job.parts.iter().map(|part| Incumbent::new(&part.problem(), None));
        Self { job, incumbents: incumbents.collect() }
    }

    /// Spends about `work` on finding each outbound train's fewest routes.
    pub(super) fn solve(&mut self, work: u64, control: Control) -> Result<(), StopReason> {
        let count = self.incumbents.len();
        (0..count).try_for_each(|part| self.run(part, None, work / count as u64, control))
    }

    /// For an outbound train that may need fewer pulls than its plan does: the routes of one fewer.
    fn question(&self, part: usize) -> Option<usize> {
        let fewer = self.pulls_for(part, self.wanted(part)).checked_sub(1)?;
        self.most_routes(part).nth(fewer).filter(|&routes| routes >= self.needed(part))
    }

    /// Whether more work could change the pulls that some outbound train needs.
    pub(super) fn is_open(&self) -> bool {
        (0..self.incumbents.len()).any(|part| self.question(part).is_some())
    }

    /// Spends about `work` on what [`Self::is_open`], and says whether it settled anything.
    pub(super) fn sharpen(&mut self, work: u64, control: Control) -> Result<bool, StopReason> {
        let parts = 0..self.incumbents.len();
        let open: Vec<_> = parts.filter_map(|part| Some((part, self.question(part)?))).collect();
        for &(part, routes) in &open {
            self.run(part, Some(routes), work / open.len() as u64, control)?;
        }
        Ok(open.iter().any(|&(part, routes)| self.question(part) != Some(routes)))
    }

    fn run(
        &mut self,
        part: usize,
        question: Option<usize>,
        work: u64,
        control: Control,
    ) -> Result<(), StopReason> {
        self.incumbents[part].ask(question);
        improve(&self.job.parts[part].problem(), &mut self.incumbents[part], work, control)
    }

    /// The plan of `part` on the fewest routes known to suffice.
    pub(super) fn plan(&self, part: usize) -> &Plan {
        self.incumbents[part].plan()
    }

    /// The cars of `part` in the final order of that plan.
    pub(super) fn sorted(&self, part: usize) -> Vec<Car> {
        let cars = self.job.parts[part].cars;
        self.plan(part).outbound().iter().map(|own| cars[own.index()]).collect()
    }

    /// The routes that are known to suffice for `group`. Cars that stay count as needing one.
    pub(super) fn wanted(&self, group: usize) -> usize {
        self.incumbents.get(group).map_or(1, Incumbent::upper)
    }

    /// The routes that `group` is proved to need.
    pub(super) fn needed(&self, group: usize) -> usize {
        self.incumbents.get(group).map_or(1, Incumbent::lower)
    }

    /// The most routes that 0, 1, 2, … pulls give all homes of `part`. A yard of one track has been
    /// turned away.
    fn most_routes(&self, part: usize) -> impl Iterator<Item = usize> {
        let homes = self.job.groups[part].most_homes;
        most_routes(self.job.open.len().max(2)).map(move |routes| routes.saturating_mul(homes))
    }

    fn pulls_for(&self, part: usize, routes: usize) -> usize {
        self.most_routes(part).take_while(|&most| most < routes).count()
    }

    /// The pulls that the hardest outbound train is proved to need.
    pub(super) fn pulls(&self) -> usize {
        let parts = 0..self.incumbents.len();
        parts.map(|part| self.pulls_for(part, self.needed(part))).max().unwrap_or(0)
    }

    /// The strongest proof at hand of a bound on pulls.
    pub(super) fn certificate(&self) -> Option<PullCertificate> {
        let proofs = self.incumbents.iter().enumerate().filter_map(|(part, incumbent)| {
            Some((part, incumbent.certificate()?, self.pulls_for(part, incumbent.lower())))
        });
        let (part, certificate, pulls) = proofs.rev().max_by_key(|proof| proof.2)?;
        let outbound = self.job.parts[part].formation.outbound();
        Some(PullCertificate { outbound, certificate: certificate.clone(), pulls })
    }
}
