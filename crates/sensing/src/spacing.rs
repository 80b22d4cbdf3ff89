use crate::{CountError, Sensor, SpacingError, chance::Chance, numerical::last_where};

/// Taken off before rounding up, so that an exact fit does not cost a robot.
const SLACK: f64 = 1e-9;
/// Stands in for an infinite reach, and keeps every product finite.
const FARTHEST: f64 = 1e200;
/// An infinite gap becomes this many reaches, as the slack is a share of the gap.
const ENDLESS_GAP_IN_REACHES: f64 = 1e6;

/// How far robots may stand from an end and from each other for every point to be seen.
///
/// An *open* length has two ends. A *closed* one is a loop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spacing {
    reach: f64,
    gap: f64,
}

impl Spacing {
    /// The most robots that one length may need, 2⁵². Up to here, floats count exactly.
    pub const MOST_ROBOTS: u64 = 1 << 52;

    /// The spacing at which `sensor` sees every point with at least `probability`.
    pub fn new<S: Sensor + ?Sized>(sensor: &S, probability: f64) -> Result<Self, SpacingError> {
        Chance::target(probability).ok_or(SpacingError::NotAProbability { value: probability })?;
        match (sensor.reach(probability), sensor.gap(probability)) {
            (Some(reach), Some(gap)) if reach != 0.0 || gap != 0.0 => {
                Self::from_distances(reach, gap)
            }
            _ => Err(SpacingError::Unreachable {
                probability,
                best: sensor.rho(0.0),
                position_error: sensor.position_error(),
            }),
        }
    }

    /// A spacing whose `reach >= 0` and `gap > 0` are already known.
    ///
    /// Infinite distances, from a sensor that never fades, are cut to finite ones: a reach to
    /// `1e200`, and a gap to a million reaches, or a million units if the reach is 0.
    pub fn from_distances(reach: f64, gap: f64) -> Result<Self, SpacingError> {
        if !(reach >= 0.0 && gap > 0.0) {
            return Err(SpacingError::BadDistances { reach, gap });
        }
        let reach = reach.abs().min(FARTHEST);
        let endless = ENDLESS_GAP_IN_REACHES * if reach > 0.0 { reach } else { 1.0 };
        let gap = if gap.is_finite() { gap } else { endless };
        Ok(Self { reach, gap: gap.min(2.0 * FARTHEST) })
    }

    /// How far one robot alone sees well enough. It may be 0.
    #[inline]
    pub fn reach(self) -> f64 {
        self.reach
    }

    /// How far apart neighbours may stand. It is positive.
    #[inline]
    pub fn gap(self) -> f64 {
        self.gap
    }

    /// The robots for a length with two ends: `max(1, 1 + ceil((length - 2 reach) / gap - 1e-9))`.
    #[inline]
    pub fn robots_open(self, length: f64) -> Result<u64, CountError> {
        let gaps = (length - 2.0 * self.reach) / self.gap - SLACK;
        if gaps <= (Self::MOST_ROBOTS - 1) as f64 {
            Ok(1 + round_up(gaps))
        } else {
            Err(CountError { length, gap: self.gap })
        }
    }

    /// The robots for a loop: 1 if `length <= 2 reach`, else `max(2, ceil(length / gap - 1e-9))`.
    #[inline]
    pub fn robots_closed(self, length: f64) -> Result<u64, CountError> {
        let gaps = length / self.gap - SLACK;
        if length <= 2.0 * self.reach {
            Ok(1)
        } else if gaps <= Self::MOST_ROBOTS as f64 {
            Ok(round_up(gaps).max(2))
        } else {
            Err(CountError { length, gap: self.gap })
        }
    }

    /// The demand of a piece of the front: [`robots_closed`](Self::robots_closed) if it is a loop,
    /// and otherwise [`robots_open`](Self::robots_open).
    #[inline]
    pub fn robots(self, length: f64, closed: bool) -> Result<u64, CountError> {
        if closed { self.robots_closed(length) } else { self.robots_open(length) }
    }

    /// The greatest length for which [`robots_open`](Self::robots_open) is at most `robots`, to
    /// the last bit. No robots hold no length, not even 0: that gives negative infinity.
    pub fn longest_open(self, robots: u64) -> f64 {
        let estimate = 2.0 * self.reach + (robots as f64 - 1.0 + SLACK) * self.gap;
        longest(robots, estimate, |length| self.robots_open(length))
    }

    /// As [`longest_open`](Self::longest_open), for [`robots_closed`](Self::robots_closed).
    pub fn longest_closed(self, robots: u64) -> f64 {
        let estimate =
            if robots == 1 { 2.0 * self.reach } else { (robots as f64 + SLACK) * self.gap };
        longest(robots, estimate, |length| self.robots_closed(length))
    }

    /// Where robot `index` (from 0) of `robots` stands on an open length, as a fraction of it:
    /// `(reach + index gap) / (2 reach + (robots - 1) gap)`. A lone robot stands in the middle.
    #[inline]
    pub fn place_open(self, index: u64, robots: u64) -> f64 {
        if robots <= 1 {
            return 0.5;
        }
        (self.reach + index as f64 * self.gap) / (2.0 * self.reach + (robots - 1) as f64 * self.gap)
    }

    /// Where robot `index` (from 0) of `robots` stands on a loop, as a fraction of it:
    /// `index / robots`.
    #[inline]
    pub fn place_closed(self, index: u64, robots: u64) -> f64 {
        index as f64 / robots.max(1) as f64
    }
}

/// `max(0, ceil(value))`. On plain x86-64, `f64::ceil` is a library call.
#[inline]
fn round_up(value: f64) -> u64 {
    let value = value.max(0.0);
    let whole = value as i64;
    whole as u64 + u64::from((whole as f64) < value)
}

fn longest(robots: u64, estimate: f64, need: impl Fn(f64) -> Result<u64, CountError>) -> f64 {
    if robots == 0 {
        return f64::NEG_INFINITY;
    }
    let holds = |length| need(length).is_ok_and(|need| need <= robots);
    // The estimate is a few roundings off at most, unless the count is out of range.
    let margin = 4.0 * f64::EPSILON;
    let (low, high) = (estimate * (1.0 - margin), estimate * (1.0 + margin));
    if holds(low) && !holds(high) {
        last_where(low, high, holds)
    } else {
        last_where(0.0, f64::MAX, holds)
    }
}
