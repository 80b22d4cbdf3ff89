//! Exact arithmetic, for the few signs that a float filter cannot decide.
//!
//! Numbers are dyadic rationals. They stay in `f64` until an operation would round, and only then become
//! big integers. Roots of quadratics are compared by repeated squaring.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use geo_types::Coord;
use num_bigint::{BigInt, Sign};

/// A sum or product of floats, held exactly.
#[derive(Clone, Debug)]
pub(crate) enum Exact {
    /// Nothing has rounded yet. Ties on integer grids stay here and allocate nothing.
    Float(f64),
    /// `mantissa * 2^exponent`.
    Big(BigInt, i64),
}

impl Exact {
    pub(crate) fn sign(&self) -> Ordering {
        match self {
            Self::Float(value) => crate::predicates::sign(*value),
            Self::Big(mantissa, _) => mantissa.sign().cmp(&Sign::NoSign),
        }
    }

    pub(crate) fn squared(&self) -> Self {
        self * self
    }

    /// This number over another, to about the precision of a float.
    pub(crate) fn rounded_ratio(&self, divisor: &Self) -> f64 {
        let leading = |number: &Self| {
            let (mantissa, exponent) = number.parts();
            let dropped = mantissa.bits().saturating_sub(62);
            (i64::try_from(mantissa >> dropped).unwrap_or(0) as f64, exponent + dropped as i64)
        };
        let ((above, above_exponent), (below, below_exponent)) = (leading(self), leading(divisor));
        above / below * 2_f64.powi((above_exponent - below_exponent).clamp(-1000, 1000) as i32)
    }

    fn parts(&self) -> (BigInt, i64) {
        match self {
            Self::Big(mantissa, exponent) => (mantissa.clone(), *exponent),
            Self::Float(value) if *value == 0.0 => (BigInt::ZERO, 0),
            Self::Float(value) => {
                let bits = value.to_bits();
                let biased = ((bits >> 52) & 0x7ff) as i64;
                let fraction = (bits & ((1 << 52) - 1)) as i64;
                let size = if biased == 0 { fraction << 1 } else { fraction | (1 << 52) };
                let zeros = size.trailing_zeros();
                let mantissa = if *value < 0.0 { -(size >> zeros) } else { size >> zeros };
                (BigInt::from(mantissa), biased - 1075 + i64::from(zeros))
            }
        }
    }
}

impl From<f64> for Exact {
    fn from(value: f64) -> Self {
        Self::Float(value)
    }
}

impl Add for &Exact {
    type Output = Exact;

    fn add(self, other: Self) -> Exact {
        if let (&Exact::Float(a), &Exact::Float(b)) = (self, other) {
            let sum = a + b;
            if sum - a == b && sum - b == a {
                return Exact::Float(sum);
            }
        }
        let ((a, a_exponent), (b, b_exponent)) = (self.parts(), other.parts());
        let exponent = a_exponent.min(b_exponent);
        Exact::Big((a << (a_exponent - exponent)) + (b << (b_exponent - exponent)), exponent)
    }
}

impl Mul for &Exact {
    type Output = Exact;

    fn mul(self, other: Self) -> Exact {
        if let (&Exact::Float(a), &Exact::Float(b)) = (self, other) {
            let product = a * b;
            // Near underflow the rounding error itself would round to zero.
            if a == 0.0 || b == 0.0 || (product.abs() > 1e-250 && a.mul_add(b, -product) == 0.0) {
                return Exact::Float(product);
            }
        }
        let ((a, a_exponent), (b, b_exponent)) = (self.parts(), other.parts());
        Exact::Big(a * b, a_exponent + b_exponent)
    }
}

impl Neg for &Exact {
    type Output = Exact;

    fn neg(self) -> Exact {
        match self {
            Exact::Float(value) => Exact::Float(-value),
            Exact::Big(mantissa, exponent) => Exact::Big(-mantissa, *exponent),
        }
    }
}

impl Sub for &Exact {
    type Output = Exact;

    fn sub(self, other: Self) -> Exact {
        self + &-other
    }
}

/// A vector of exact numbers.
#[derive(Clone, Debug)]
pub(crate) struct ExactVector(Exact, Exact);

impl ExactVector {
    pub(crate) fn between(from: Coord, to: Coord) -> Self {
        Self::from(to).minus(&Self::from(from))
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        Self(&self.0 - &other.0, &self.1 - &other.1)
    }

    pub(crate) fn dot(&self, other: &Self) -> Exact {
        &(&self.0 * &other.0) + &(&self.1 * &other.1)
    }

    pub(crate) fn cross(&self, other: &Self) -> Exact {
        &(&self.0 * &other.1) - &(&self.1 * &other.0)
    }
}

impl From<Coord> for ExactVector {
    fn from(vector: Coord) -> Self {
        Self(vector.x.into(), vector.y.into())
    }
}

/// The number `(whole + factor * sqrt(radicand)) / divisor`, where the divisor is positive.
pub(crate) struct Surd {
    whole: Exact,
    factor: Exact,
    radicand: Exact,
    divisor: Exact,
}

impl Surd {
    pub(crate) fn ratio(numerator: Exact, divisor: Exact) -> Self {
        Self::new(numerator, 0.0.into(), 0.0.into(), divisor)
    }

    /// The root at which `a t² + b t + c` falls through zero.
    pub(crate) fn falling_root(a: Exact, b: Exact, c: Exact) -> Self {
        if a.sign().is_eq() {
            return Self::ratio(c, -&b);
        }
        let twice_a = &a + &a;
        let discriminant = &b.squared() - &(&twice_a * &(&c + &c));
        Self::new(-&b, (-1.0).into(), discriminant, twice_a)
    }

    fn new(whole: Exact, factor: Exact, radicand: Exact, divisor: Exact) -> Self {
        if divisor.sign().is_lt() {
            return Self { whole: -&whole, factor: -&factor, radicand, divisor: -&divisor };
        }
        Self { whole, factor, radicand, divisor }
    }

    pub(crate) fn plus(mut self, amount: f64) -> Self {
        self.whole = &self.whole + &(&self.divisor * &amount.into());
        self
    }

    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        // The sign of (x + y sqrt(p)) - z sqrt(q).
        let x = &(&self.whole * &other.divisor) - &(&other.whole * &self.divisor);
        let y = &self.factor * &other.divisor;
        let z = &other.factor * &self.divisor;
        let (p, q) = (&self.radicand, &other.radicand);
        let right = if q.sign().is_eq() { Ordering::Equal } else { z.sign() };
        sign_of_sum(sign_with_root(&x, &y, p), right.reverse(), || {
            let whole = &(&x.squared() + &(&y.squared() * p)) - &(&z.squared() * q);
            sign_with_root(&whole, &(&(&x + &x) * &y), p)
        })
    }
}

/// The sign of `x + y sqrt(radicand)`.
fn sign_with_root(x: &Exact, y: &Exact, radicand: &Exact) -> Ordering {
    let root = if radicand.sign().is_eq() { Ordering::Equal } else { y.sign() };
    sign_of_sum(x.sign(), root, || (&x.squared() - &(&y.squared() * radicand)).sign())
}

/// The sign of a sum, from its terms' signs and, where they differ, the order of their sizes.
fn sign_of_sum(first: Ordering, second: Ordering, sizes: impl FnOnce() -> Ordering) -> Ordering {
    match (first, second) {
        (Ordering::Greater, Ordering::Less) => sizes(),
        (Ordering::Less, Ordering::Greater) => sizes().reverse(),
        _ => first.then(second),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_what_floats_round_away() {
        let (big, small) = (Exact::from(1e300), Exact::from(-5e-324));
        assert!((&(&big + &small) - &big).sign().is_lt());
        assert!(small.squared().sign().is_gt());
        let tenth = Exact::from(0.1);
        assert!((&(&tenth * &10.0.into()) - &1.0.into()).sign().is_gt());
        let sum = &(&tenth + &tenth) + &tenth;
        assert!((&(&tenth * &3.0.into()) - &sum).sign().is_eq());
    }

    #[test]
    fn orders_roots_as_floats_do_and_sees_their_ties() {
        let mut roots = Vec::new();
        for a in [-3.0, -1.0, 0.0, 2.0] {
            for b in [-6.0, -2.0, 4.0] {
                for c in [-2.0, 0.0, 1.0, 3.0] {
                    let discriminant: f64 = b * b - 4.0 * a * c;
                    if discriminant >= 0.0 {
                        let value =
                            if a == 0.0 { -c / b } else { (-b - discriminant.sqrt()) / (2.0 * a) };
                        let root = Surd::falling_root(a.into(), b.into(), c.into());
                        roots.push((value + c, root.plus(c)));
                    }
                }
            }
        }
        for (x, exact_x) in &roots {
            for (y, exact_y) in &roots {
                let expected = if (x - y).abs() < 1e-12 { Ordering::Equal } else { x.total_cmp(y) };
                assert_eq!(exact_x.compare(exact_y), expected, "{x} against {y}");
            }
        }
    }
}
