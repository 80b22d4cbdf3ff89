//! What routes add up to.

use sweep_plan::{Routes, Waypoint};

#[derive(Clone, Copy)]
pub(crate) struct Totals {
    pub legs: u64,
    pub start: f64,
    pub end: f64,
    pub distance: f64,
    pub top_speed: f64,
}

impl Totals {
    pub const NONE: Self = Self {
        legs: 0,
        start: f64::INFINITY,
        end: f64::NEG_INFINITY,
        distance: 0.0,
        top_speed: 0.0,
    };

    pub fn of(route: &[Waypoint], rounding: f64) -> Self {
        let (Some(first), Some(last)) = (route.first(), route.last()) else { return Self::NONE };
        let mut totals = Self { start: first.time(), end: last.time(), ..Self::NONE };
        for leg in route.windows(2) {
            let (length, duration) = (leg[0].distance_to(&leg[1]), leg[1].time() - leg[0].time());
            totals.legs += 1;
            totals.distance += length;
            // The speed of a very short leg is mostly rounding.
            if length > 100.0 * rounding {
                totals.top_speed = totals.top_speed.max(length / duration);
            }
        }
        totals
    }

    pub fn and(self, other: Self) -> Self {
        Self {
            legs: self.legs + other.legs,
            start: self.start.min(other.start),
            end: self.end.max(other.end),
            distance: self.distance + other.distance,
            top_speed: self.top_speed.max(other.top_speed),
        }
    }

    pub fn agree_with(&self, routes: &Routes) -> bool {
        let size = self.start.abs().max(self.end.abs());
        self.start > self.end
            || ((self.start - routes.start()).abs() <= 1e-6 * size
                && (self.end - routes.end()).abs() <= 1e-6 * size
                && (self.distance - routes.distance()).abs() <= 1e-6 * self.distance)
    }
}
