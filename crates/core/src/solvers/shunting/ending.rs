//! How the cars could stand in the end, which is the same question in a flat yard.

use itertools::Itertools;

use super::housing::{self, Placement};
use super::job::Job;
use crate::{Car, Destination, Instance, Obstacle};

/// The cars on each track in one valid end, unless a greedy choice of tracks finds none.
///
/// # Errors
/// If the yard is plainly too small.
pub(crate) fn some_end(instance: &Instance) -> Result<Option<Vec<Vec<Car>>>, Obstacle> {
    let job = Job::new(instance);
    housing::check(&job)?;
    let sorted = |part: usize| {
        let blocks = &job.groups[part].blocks;
        let all = (0..blocks.len()).map(Destination::from_index).collect_vec();
        let order = job.parts[part].problem().nearest_allowed(&all);
        order.iter().flat_map(|to| &blocks[to.index()]).copied().collect()
    };
    Ok(Placement::new(&job, sorted).cars)
}
