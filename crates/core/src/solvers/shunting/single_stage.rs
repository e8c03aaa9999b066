//! Each outbound train as a problem of one stage. Its tracks there are the routes that it needs.

use super::job::Job;
use super::routes::most_routes;
use crate::run::Control;
use crate::solvers::{Incumbent, auto};
use crate::{Error, Plan, PullCertificate, StopReason};

pub(super) struct Stages<'a> {
    job: &'a Job<'a>,
    /// By outbound train.
    incumbents: Vec<Incumbent>,
}

impl<'a> Stages<'a> {
    pub(super) fn new(job: &'a Job<'a>) -> Self {
        Self {
            job,
            incumbents: job
                .parts
                .iter()
                .map(|part| Incumbent::new(&part.problem(), None))
                .collect(),
        }
    }

    /// Spends about `work` on finding each outbound train's fewest routes.
    pub(super) fn solve(&mut self, work: u64, control: Control) -> Result<(), StopReason> {
        let share = work / self.incumbents.len() as u64;
        (0..self.incumbents.len()).try_for_each(|part| self.run(part, None, share, control))
    }

    /// For an outbound train that may need fewer pulls than its plan does: the routes of one fewer.
    fn question(&self, part: usize) -> Option<usize> {
        let incumbent = &self.incumbents[part];
        let fewer = self.pulls_for(incumbent.upper()).checked_sub(1)?;
        most_routes(self.job.rooms.len()).nth(fewer).filter(|&routes| routes >= incumbent.lower())
    }

    /// Whether more work could change the pulls that some outbound train needs.
    pub(super) fn is_open(&self) -> bool {
        (0..self.incumbents.len()).any(|part| self.question(part).is_some())
    }

    /// Spends about `work` on what [`Self::is_open`], and says whether it settled anything.
    pub(super) fn sharpen(&mut self, work: u64, control: Control) -> Result<bool, StopReason> {
        let open: Vec<_> = (0..self.incumbents.len())
            .filter_map(|part| Some((part, self.question(part)?)))
            .collect();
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
        let problem = self.job.parts[part].problem();
        match auto(&problem, &mut self.incumbents[part], control.silent(), Some(work)) {
            Err(Error::Stopped(reason)) => Err(reason),
            _ => Ok(()),
        }
    }

    /// The plan of `part` on the fewest routes known to suffice.
    pub(super) fn plan(&self, part: usize) -> &Plan {
        self.incumbents[part].plan()
    }

    /// The routes that `part` is proved to need.
    pub(super) fn needed(&self, part: usize) -> usize {
        self.incumbents[part].lower()
    }

    /// The fewest pulls that give `routes` routes. A yard of one track has been turned away.
    fn pulls_for(&self, routes: usize) -> usize {
        most_routes(self.job.rooms.len().max(2)).take_while(|&most| most < routes).count()
    }

    /// The pulls that the hardest outbound train is proved to need.
    pub(super) fn pulls(&self) -> usize {
        self.incumbents.iter().map(|incumbent| self.pulls_for(incumbent.lower())).max().unwrap_or(0)
    }

    /// The strongest proof at hand of a bound on pulls.
    pub(super) fn certificate(&self) -> Option<PullCertificate> {
        let proofs = self.incumbents.iter().enumerate().filter_map(|(outbound, incumbent)| {
            Some((outbound, incumbent.certificate()?, self.pulls_for(incumbent.lower())))
        });
        let (outbound, certificate, pulls) = proofs.rev().max_by_key(|proof| proof.2)?;
        Some(PullCertificate { outbound, certificate: certificate.clone(), pulls })
    }
}
