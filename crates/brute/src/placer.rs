//! Placing one destination under rules, no worse than any real plan can. `docs/certificates.md`
//! has the argument.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::{Load, MAX_CELLS, ProofFault, Rules};

/// The end of a partial plan: the tracks before the open one, its last car, and its load.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct End {
    pub(crate) closed: usize,
    pub(crate) position: usize,
    pub(crate) load: usize,
}

pub(crate) struct Placer<'a> {
    pub(crate) train: &'a [usize],
    rules: &'a Rules,
    /// By destination: each of its cars, with the total size of its cars up to that one.
    pub(crate) cars: BTreeMap<usize, Vec<(usize, usize)>>,
    /// The size of a track.
    pub(crate) room: usize,
    /// Under a length, by car: for each free room, the most of it that some of its destination's
    /// cars from that one on fill.
    fills: Vec<Vec<u32>>,
}

impl<'a> Placer<'a> {
    pub(crate) fn new(
        train: &'a [usize],
        rules: &'a Rules,
        load: Option<Load>,
    ) -> Result<Self, ProofFault> {
        let capacity = rules.most_cars(train.len());
        let (room, sizes) = match (load, &rules.track_length) {
            (None, _) => (0, vec![0; train.len()]),
            (Some(Load::Cars), _) if (1..train.len()).contains(&capacity) => {
                (capacity, vec![1; train.len()])
            }
            (Some(Load::Length(cells)), _) if cells.saturating_mul(train.len()) > MAX_CELLS => {
                return Err(ProofFault::TooLarge);
            }
            (Some(Load::Length(cells)), Some((limit @ 1.., lengths)))
                if lengths.len() == train.len() && lengths.iter().all(|car| car <= limit) =>
            {
                let size = |&car| (u128::from(car) * cells as u128 / u128::from(*limit)) as usize;
                (cells, lengths.iter().map(size).collect())
            }
            _ => return Err(ProofFault::NoSuchLimit),
        };
        let mut cars: BTreeMap<usize, Vec<(usize, usize)>> = BTreeMap::new();
        for ((car, &destination), size) in (1..).zip(train).zip(&sizes) {
            let own = cars.entry(destination).or_default();
            own.push((car, own.last().map_or(0, |last| last.1) + size));
        }
        let mut fills = Vec::new();
        if matches!(load, Some(Load::Length(_))) {
            fills.resize(train.len() + 1, Vec::new());
            for own in cars.values() {
                let mut most = vec![0; room + 1];
                for &(car, _) in own.iter().rev() {
                    let size = sizes[car - 1];
                    for free in (size..=room).rev() {
                        most[free] = most[free].max(most[free - size] + size as u32);
                    }
                    fills[car] = most.clone();
                }
            }
        }
        Ok(Self { train, rules, cars, room, fills })
    }

    pub(crate) fn destination(&self, car: usize) -> Result<usize, ProofFault> {
        self.train.get(car.wrapping_sub(1)).copied().ok_or(ProofFault::NoSuchCar(car))
    }

    /// Places `destination` behind `end`.
    pub(crate) fn place(&self, end: End, destination: usize) -> End {
        let cars = &self.cars[&destination];
        let passed = cars.partition_point(|car| car.0 <= end.position);
        if passed == cars.len() {
            return self.place(End { closed: end.closed + 1, position: 0, load: 0 }, destination);
        }
        let ((last, total), free) = (cars[cars.len() - 1], self.room - end.load);
        if passed == 0 && total <= free {
            return End { closed: end.closed, position: last, load: end.load + total };
        }
        // The open track takes all that it can, and the rest pours over new tracks without waste.
        let behind = total - passed.checked_sub(1).map_or(0, |index| cars[index].1);
        let fills = self.fills.get(cars[passed].0);
        let taken = fills.map_or(behind.min(free), |most| most[free] as usize);
        let opened = (total - taken).div_ceil(self.room.max(1)).max(1);
        let load = total - taken - (opened - 1) * self.room;
        let earliest = if opened == 1 { passed.saturating_sub(1) } else { 0 };
        let position = cars[cars.partition_point(|car| car.1 < load).max(earliest)].0;
        End { closed: end.closed + opened, position, load }
    }

    /// The destinations of `cars`, if they all differ and a rule puts each before the next.
    pub(crate) fn chain(&self, cars: &[usize]) -> Result<Vec<usize>, ProofFault> {
        let chain: Vec<_> =
            cars.iter().map(|&car| self.destination(car)).collect::<Result<_, _>>()?;
        let mut ruled = vec![false; chain.len()];
        let index: HashMap<_, _> = chain.iter().zip(0..).collect();
        for rule in &self.rules.orders {
            let mut earlier = HashSet::new();
            for &at in rule.iter().filter_map(|destination| index.get(destination)) {
                ruled[at] |= at > 0 && earlier.contains(&(at - 1));
                earlier.insert(at);
            }
        }
        // A repeated destination has only its last place in `index`.
        match (0..chain.len()).find(|&at| index[&chain[at]] != at || at > 0 && !ruled[at]) {
            Some(at) => Err(ProofFault::NotRuled(cars[at])),
            None => Ok(chain),
        }
    }

    /// Pairs of destinations of which a rule puts the first before the second.
    pub(crate) fn precedences(&self) -> Vec<(usize, usize)> {
        let pairs = |rule: &Vec<usize>| {
            let present: Vec<_> = rule.iter().filter(|to| self.cars.contains_key(to)).collect();
            present.windows(2).map(|pair| (*pair[0], *pair[1])).collect::<Vec<_>>()
        };
        self.rules.orders.iter().flat_map(pairs).collect()
    }
}
