//! From spans to an order of destinations: an Euler tour in linear time.
//!
//! Idle edges are never listed. A *link* joins the end of one span to the start of the next over
//! a stretch of idle edges, and two links that share a slot can trade successors.

use super::circle::Circle;
use crate::Destination;

/// Chains one span a destination on `tracks` tracks; no load may be higher.
///
/// The error holds the destinations that are not connected to slot 1.
pub(super) fn tour(
    circle: &Circle,
    choice: &[u32],
    tracks: usize,
) -> Result<Vec<Destination>, Vec<usize>> {
    const NONE: u32 = u32::MAX;
    let (t, last_slot) = (choice.len(), circle.positions());
    let mut events = vec![(NONE, NONE); last_slot + 1];
    // Each track that no span enters across the break gets a stand-in span over position 0.
    let mut nodes = t + tracks;
    for (destination, &span) in choice.iter().enumerate() {
        let gap = circle.gaps[span as usize];
        events[gap.from as usize].0 = destination as u32;
        events[gap.to as usize].1 = destination as u32;
        nodes -= usize::from(!gap.wraps());
    }

    // Link each start to a waiting end. `ended` lists the links by the slot that they leave.
    let mut waiting: Vec<usize> = (t..nodes).collect();
    let mut ended: Vec<_> = (t..nodes).map(|node| (node, 1)).collect();
    let mut next = vec![(0, last_slot); nodes];
    for (slot, &(ends, starts)) in events.iter().enumerate() {
        if ends != NONE {
            waiting.push(ends as usize);
            ended.push((ends as usize, slot));
        }
        if starts != NONE {
            next[waiting.pop().expect("the loads fit the tracks")] = (starts as usize, slot);
        }
    }
    for (node, stand_in) in waiting.into_iter().zip(t..) {
        next[node].0 = stand_in;
    }

    let mut cycles = Sets::new(nodes);
    for (node, &(successor, _)) in next.iter().enumerate() {
        cycles.join(node, successor);
    }
    // `open` is the link that reaches farthest, so it meets every link that any earlier one meets.
    let mut open = ended[0].0;
    for &(node, slot) in &ended[1..] {
        if slot <= next[open].1 && cycles.join(open, node) {
            next.swap(open, node);
        }
        if next[node].1 > next[open].1 {
            open = node;
        }
    }

    let main = cycles.find(t);
    let stranded: Vec<_> = (0..t).filter(|&node| cycles.find(node) != main).collect();
    if !stranded.is_empty() {
        return Err(stranded);
    }
    let walk = std::iter::successors(Some(t), |&node| Some(next[node].0));
    Ok(walk.filter(|&node| node < t).take(t).map(Destination::from_index).collect())
}

/// An order for any choice of spans. One track above the highest load, every slot is connected.
pub(super) fn order_of(circle: &Circle, choice: &[u32]) -> Vec<Destination> {
    let load = circle.whole_loads(choice).into_iter().fold(1, i32::max) as usize;
    tour(circle, choice, load)
        .or_else(|_| tour(circle, choice, load + 1))
        .expect("idle edges connect every slot")
}

/// Disjoint sets.
pub(super) struct Sets(Vec<u32>);

impl Sets {
    pub(super) fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    pub(super) fn find(&mut self, mut member: usize) -> usize {
        while self.0[member] as usize != member {
            self.0[member] = self.0[self.0[member] as usize];
            member = self.0[member] as usize;
        }
        member
    }

    /// Whether the two were apart.
    pub(super) fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b) as u32;
        a != b
    }
}
