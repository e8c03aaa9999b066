//! Trains whose optimum is above the weight bound, by construction.
//!
//! Put an even number c of *joints* on the circle, with two cars between neighbours and joint 0
//! at the break. A permutation sends each joint at most half way round, and each of its arrows is
//! the span of a destination of two cars. These spans load every position equally, with some K.
//! With weight 1 on those 2c cars, each is its destination's only lightest span, so the weight
//! bound is exactly K and no other choice fits K tracks. The permutation has several cycles, so
//! this choice is disconnected, and the optimum is K + 1.
//!
//! Further cars go inside their destination's span, and further destinations are lone cars at
//! joints. Neither changes the argument.

use crate::dice::Dice;

pub(crate) fn stubborn(n: usize, t: usize, dice: &mut Dice) -> Vec<usize> {
    let half = t.min(n - t) / 2;
    let joints = 2 * half;
    let distance = |from: usize, to: usize| (to + joints - from) % joints;

    // Opposite joints share a class, so half of a class lies within half the circle. No arrow
    // leaves its class.
    let classes: Vec<_> =
        (0..half).map(|pair| if pair < 2 { pair } else { dice.below(2) }).collect();
    let mut next = vec![0; joints];
    for class in 0..2 {
        let members: Vec<_> = (0..joints).filter(|joint| classes[joint % half] == class).collect();
        for (place, &joint) in members.iter().enumerate() {
            next[joint] = members[(place + members.len().div_ceil(4)) % members.len()];
        }
        for _ in 0..8 * members.len() {
            let [a, b] = [(); 2].map(|()| members[dice.below(members.len())]);
            if [distance(a, next[b]), distance(b, next[a])].iter().all(|d| (1..=half).contains(d)) {
                next.swap(a, b);
            }
        }
    }

    // Joint j owns the places 4j to 4j + 3: at the joint, a start, between, and an end.
    let mut cars = Vec::with_capacity(n);
    for (joint, &end) in next.iter().enumerate() {
        cars.push((4 * joint + 1, joint));
        cars.push((4 * ((end + joints - 1) % joints) + 3, joint));
    }
    cars.extend((joints..t).map(|lone| (4 * dice.below(joints), lone)));
    while cars.len() < n {
        let joint = dice.below(joints);
        cars.push((4 * ((joint + dice.below(distance(joint, next[joint]))) % joints) + 2, joint));
    }
    let mut cars = dice.shuffled(cars);
    cars.sort_by_key(|&(place, _)| place);
    cars.into_iter().map(|(_, label)| label).collect()
}
