//! Maximising a concave function that has kinks, by Shor's r-algorithm.
//!
//! It follows a subgradient until the function falls, and then shrinks space along the difference
//! of the two subgradients, which points across the ridge just crossed.

/// What is left of space across a ridge. Shor advises a half to a quarter.
const SHRINK: f64 = 0.45;
/// A line search that ends after one stride overshot, so strides shorten by this.
const SHORTEN: f64 = 0.95;
/// A line search lengthens its strides by this from the third on, to cross a long slope soon.
const LENGTHEN: f64 = 1.25;
/// A stride that moves no coordinate by this much changes no bound.
const SMALLEST_STRIDE: f64 = 1e-4;
/// Past this many coordinates the matrix costs more than the evaluations that it saves, and the
/// ascent only shortens its strides.
pub(crate) const MOST_SHAPED: usize = 400;

/// An ascent that the caller drives: evaluate at [`Ascent::point`], then [`Ascent::advance`].
pub(crate) struct Ascent {
    point: Vec<f64>,
    /// By coordinate, the length of a first stride.
    scales: Vec<f64>,
    /// The shrinking so far, as a square matrix by rows; empty past [`MOST_SHAPED`].
    shape: Vec<f64>,
    direction: Vec<f64>,
    /// The subgradient at which this line search began.
    began: Vec<f64>,
    stride: f64,
    strides: u32,
}

impl Ascent {
    pub(crate) fn new(point: Vec<f64>, scales: Vec<f64>) -> Self {
        let n = point.len();
        let mut shape = vec![0.0; if n <= MOST_SHAPED { n * n } else { 0 }];
        shape.iter_mut().step_by(n + 1).zip(&scales).for_each(|(cell, &scale)| *cell = scale);
        let (direction, began) = (vec![0.0; n], vec![0.0; n]);
        Self { point, scales, shape, direction, began, stride: 1.0, strides: 0 }
    }

    pub(crate) fn point(&self) -> &[f64] {
        &self.point
    }

    /// The work of one [`Self::advance`].
    pub(crate) fn cost(&self) -> usize {
        self.shape.len() / 2 + self.point.len()
    }

    /// Moves on from the point whose subgradient is `slope`, and says whether it could.
    pub(crate) fn advance(&mut self, slope: &[f64]) -> bool {
        if dot(slope, &self.direction) > 0.0 {
            self.stride *= if self.strides >= 2 { LENGTHEN } else { 1.0 };
        } else {
            self.stride *= if self.strides == 1 { SHORTEN } else { 1.0 };
            if !self.turn(slope) {
                return false;
            }
        }
        self.strides += 1;
        for (x, step) in self.point.iter_mut().zip(&self.direction) {
            *x += self.stride * step;
        }
        self.direction.iter().any(|step| (self.stride * step).abs() >= SMALLEST_STRIDE)
    }

    /// Begins a line search, unless `slope` is flat.
    fn turn(&mut self, slope: &[f64]) -> bool {
        let across: Vec<_> = slope.iter().zip(&self.began).map(|(now, then)| now - then).collect();
        if self.strides > 0
            && !self.shape.is_empty()
            && let Some((unit, image)) = self.steepest(&across)
        {
            for (row, moved) in self.shape.chunks_exact_mut(unit.len()).zip(image) {
                let by = (SHRINK - 1.0) * moved;
                row.iter_mut().zip(&unit).for_each(|(cell, along)| *cell += by * along);
            }
        }
        let Some((_, direction)) = self.steepest(slope) else { return false };
        (self.direction, self.strides) = (direction, 0);
        self.began.copy_from_slice(slope);
        true
    }

    /// The unit vector along `slope` in the shrunk space, and the same vector in the real one.
    fn steepest(&self, slope: &[f64]) -> Option<(Vec<f64>, Vec<f64>)> {
        let scaled = |vector: &[f64]| vector.iter().zip(&self.scales).map(|(x, s)| x * s).collect();
        let rows = || self.shape.chunks_exact(slope.len());
        let mut unit = vec![0.0; slope.len()];
        if self.shape.is_empty() {
            unit = scaled(slope);
        } else {
            for (row, &weight) in rows().zip(slope).filter(|(_, weight)| **weight != 0.0) {
                unit.iter_mut().zip(row).for_each(|(sum, cell)| *sum += weight * cell);
            }
        }
        let length = Some(dot(&unit, &unit).sqrt()).filter(|length| length.is_normal())?;
        unit.iter_mut().for_each(|x| *x /= length);
        let image = match self.shape.is_empty() {
            true => scaled(&unit),
            false => rows().map(|row| dot(row, &unit)).collect(),
        };
        Some((unit, image))
    }
}

/// Four running sums, so that the additions need not wait for each other.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        (0..4).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How far from its peak, at 1, 2, 3, …, the ascent of −Σ steepness^i · |xᵢ − i| ends.
    fn miss(coordinates: usize, steepness: f64) -> f64 {
        let mut ascent = Ascent::new(vec![0.0; coordinates], vec![1.0; coordinates]);
        let off = |ascent: &Ascent| -> Vec<f64> {
            (1..).zip(ascent.point()).map(|(peak, x)| f64::from(peak) - x).collect()
        };
        for _ in 0..2000 {
            let slope = (0..).zip(off(&ascent)).map(|(i, off)| off.signum() * steepness.powi(i));
            if !ascent.advance(&slope.collect::<Vec<_>>()) {
                break;
            }
        }
        off(&ascent).into_iter().map(f64::abs).fold(0.0, f64::max)
    }

    #[test]
    fn it_climbs_a_narrow_ridge() {
        assert!(miss(8, 2.0) < 0.05);
    }

    #[test]
    fn it_climbs_without_its_matrix() {
        assert!(miss(MOST_SHAPED + 1, 1.0) < 0.05);
    }
}
