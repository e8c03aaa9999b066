//! Exact counts from their residues. A count is at most t!, so passes are added until the product
//! of their moduli is larger: none past 2⁶⁴ up to 20 colours, one prime up to 27, three for 34.

use pulp::Arch;

use super::lanes::{Lanes, Residues, Words};
use super::layers::Layers;
use super::sweep::sweep;
use crate::StopReason;
use crate::run::Control;

type Pass = fn(&Layers, Arch, Control) -> Result<Vec<u128>, StopReason>;

const fn pass<V: Lanes>() -> (u128, Pass) {
    (V::MODULUS, sweep::<V>)
}

const PRIME_PASSES: [(u128, Pass); 3] = [
    pass::<Residues<2_147_483_647>>(),
    pass::<Residues<2_147_483_629>>(),
    pass::<Residues<2_147_483_587>>(),
];

/// The number of rainbow paths to each end node of `layers`.
pub(super) fn rainbow_paths(layers: &Layers, control: Control) -> Result<Vec<u128>, StopReason> {
    if layers.ends().is_empty() {
        return Ok(Vec::new());
    }
    let primes = &PRIME_PASSES[..primes_for(layers.layers().len())];
    // A prime's pass has twice the lanes, and takes about half as long.
    let done = |passes: usize| (2 + passes) as f64 / (2 + primes.len()) as f64;
    let mut counts = sweep::<Words>(layers, Arch::new(), control.stage(0.0, done(0)))?;
    let mut modulus = Words::MODULUS;
    for (index, &(prime, pass)) in primes.iter().enumerate() {
        let residues = pass(layers, Arch::new(), control.stage(done(index), done(index + 1)))?;
        for (count, residue) in counts.iter_mut().zip(residues) {
            *count = lift(*count, modulus, residue, prime);
        }
        modulus = modulus.saturating_mul(prime);
    }
    Ok(counts)
}

fn primes_for(colours: usize) -> usize {
    let mut rest = (1..=colours as u128).product::<u128>() / Words::MODULUS;
    let mut primes = 0;
    while rest > 0 {
        rest /= PRIME_PASSES[primes].0;
        primes += 1;
    }
    primes
}

/// The least number that is `low` modulo `modulus` and `residue` modulo `prime`.
fn lift(low: u128, modulus: u128, residue: u128, prime: u128) -> u128 {
    // Fermat: the inverse is the power prime − 2.
    let inverse = (0..31).rev().fold(1, |power, bit| {
        power * power * if (prime - 2) >> bit & 1 == 1 { modulus % prime } else { 1 } % prime
    });
    low + modulus * ((residue + prime - low % prime) * inverse % prime)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Options, Train};

    #[test]
    fn the_passes_for_each_size_recover_its_largest_count() {
        for colours in 1..=34 {
            let largest: u128 = (1..=colours as u128).product();
            let start = (largest % Words::MODULUS, Words::MODULUS);
            let lifted = PRIME_PASSES[..primes_for(colours)].iter().fold(
                start,
                |(low, modulus), &(prime, _)| {
                    (lift(low, modulus, largest % prime, prime), modulus.saturating_mul(prime))
                },
            );
            assert_eq!(lifted.0, largest);
        }
        assert_eq!([20, 21, 27, 28, 33, 34].map(primes_for), [0, 1, 1, 2, 2, 3]);
    }

    #[test]
    fn portable_and_vector_code_agree_under_every_modulus() {
        let options = Options::new();
        let control = Control::start(&options);
        let train = Train::new((0..14).chain([3, 0, 7, 13, 2, 7])).unwrap();
        let colours: Vec<_> = (0..14).collect();
        let layers = Layers::new(&train, &colours, 14 * train.cars(), control).unwrap();
        let exact = rainbow_paths(&layers, control).unwrap();
        assert_eq!(exact.iter().sum::<u128>(), (1..=14).product());
        assert!(exact.iter().any(|&count| count > 1 << 31));
        for (modulus, pass) in PRIME_PASSES.into_iter().chain([pass::<Words>()]) {
            let expected: Vec<_> = exact.iter().map(|count| count % modulus).collect();
            for arch in [Arch::Scalar, Arch::new()] {
                assert_eq!(pass(&layers, arch, control).unwrap(), expected);
            }
        }
    }
}
