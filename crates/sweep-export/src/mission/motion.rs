//! How long an autopilot takes over a mission.
//!
//! ArduPilot plans each leg as a jerk-limited S-curve from rest to rest. Unless a waypoint has a
//! hold, it starts the next leg's curve while the last one still slows down, so the two overlap by
//! up to the shorter of their ramps. That is why a short leg costs about two seconds even in a
//! straight line, and a corner between long legs next to nothing. This follows that scheme. Its
//! constants were fitted to the flights in `fixtures/flights`, which the tests replay.

use super::path::Place;
use crate::shapes::norm;

/// ArduPilot's default speeds up and down, in metres a second.
const CLIMB: f64 = 2.5;
const DESCENT: f64 = 1.5;

/// ArduPilot flies the last `FINAL_HEIGHT` metres of a landing at `TOUCHDOWN` metres a second.
const FINAL_HEIGHT: f64 = 10.0;
const TOUCHDOWN: f64 = 0.5;

/// ArduPilot keeps a hold in 16 bits.
const MAX_HOLD: f64 = 65_535.0;

/// How a kind of vehicle moves.
#[derive(Clone, Copy)]
pub(super) struct Vehicle {
    /// In m/s².
    pub(super) acceleration: f64,
    /// The seconds in which the acceleration builds up, which give the jerk.
    rise: f64,
    /// The seconds that each ramp takes beyond that, since the jerk builds up too.
    lag: f64,
    /// The share of the overlap that a U-turn loses, or `None` if it stops at every waypoint.
    turn_loss: Option<f64>,
    /// How far it was seen to stray from its path, in metres.
    pub(super) strays: f64,
    /// Its autopilot ignores a lower speed.
    pub(super) least_speed: f64,
}

impl Vehicle {
    pub(super) const COPTER: Self = Self {
        acceleration: 2.15,
        rise: 2.15,
        lag: 0.5,
        turn_loss: Some(0.03),
        strays: 1.4,
        least_speed: 0.2,
    };
    pub(super) const ROVER: Self = Self {
        acceleration: 1.1,
        rise: 1.1,
        lag: 0.5,
        turn_loss: Some(0.3),
        strays: 3.9,
        least_speed: 0.05,
    };
    /// Its missions tell it to stop at each waypoint. No flight of one was measured.
    pub(super) const DJI: Self = Self { rise: 0.0, lag: 0.0, turn_loss: None, ..Self::COPTER };
}

/// A vehicle at a mission's speed.
#[derive(Clone, Copy)]
pub(super) struct Motion {
    pub(super) vehicle: Vehicle,
    pub(super) speed: f64,
}

/// One leg, from rest to rest.
#[derive(Clone, Copy)]
struct Leg {
    seconds: f64,
    /// The seconds of speeding up, and again of slowing down.
    ramp: f64,
    /// A unit vector.
    direction: [f64; 3],
}

impl Motion {
    /// The seconds from rest to the mission's speed, which is also what a stop costs.
    pub(super) fn full_ramp(self) -> f64 {
        self.ramp(self.speed)
    }

    fn ramp(self, speed: f64) -> f64 {
        let Vehicle { acceleration, rise, lag, .. } = self.vehicle;
        let steady = speed / acceleration;
        lag + if steady < rise { 2.0 * (steady * rise).sqrt() } else { steady + rise }
    }

    fn leg(self, from: &Place, to: &Place) -> Leg {
        let (step, up) = (to.point - from.point, to.altitude - from.altitude);
        let length = norm(step).hypot(up);
        let speed = match up {
            0.0 => self.speed,
            ..0.0 => DESCENT,
            _ => CLIMB,
        };
        let direction = [step.x, step.y, up].map(|part| part / length.max(f64::MIN_POSITIVE));
        // The two ramps to a peak speed cover `peak * ramp(peak)` together.
        if length >= speed * self.ramp(speed) {
            return Leg {
                seconds: length / speed + self.ramp(speed),
                ramp: self.ramp(speed),
                direction,
            };
        }
        let (mut low, mut high) = (0.0, speed.min((length * self.vehicle.acceleration).sqrt()));
        for _ in 0..20 {
            let peak = f64::midpoint(low, high);
            if peak * self.ramp(peak) > length { high = peak } else { low = peak }
        }
        Leg { seconds: 2.0 * self.ramp(high), ramp: self.ramp(high), direction }
    }

    fn overlap(self, before: &Leg, after: &Leg) -> f64 {
        let cosine: f64 = before.direction.iter().zip(after.direction).map(|(a, b)| a * b).sum();
        let half_turn_sine = ((1.0 - cosine) / 2.0).max(0.0).sqrt();
        let share = self.vehicle.turn_loss.map_or(0.0, |loss| 1.0 - loss * half_turn_sine);
        before.ramp.min(after.ramp) * share
    }
}

pub(super) fn take_off_seconds(altitude: f64) -> f64 {
    altitude / CLIMB
}

pub(super) fn landing_seconds(altitude: f64) -> f64 {
    (altitude - FINAL_HEIGHT).max(0.0) / DESCENT + altitude.min(FINAL_HEIGHT) / TOUCHDOWN
}

/// A mission as it is put together, with the times that are predicted for it.
pub(super) struct Flight {
    motion: Motion,
    /// Never empty.
    pub(super) stops: Vec<Stop>,
    last_leg: Option<Leg>,
}

#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub(super) place: Place,
    /// When the vehicle passes, or comes to rest if it holds. The first stop's is 0.
    pub(super) arrives: f64,
    pub(super) hold: f64,
}

impl Flight {
    pub(super) fn new(motion: Motion, start: Place) -> Self {
        Self { motion, stops: vec![Stop { place: start, arrives: 0.0, hold: 0.0 }], last_leg: None }
    }

    pub(super) fn last(&self) -> &Stop {
        &self.stops[self.stops.len() - 1]
    }

    /// When the vehicle would come to rest at a place, if it went there next.
    pub(super) fn arrival_at(&self, place: &Place) -> f64 {
        let (leg, overlap) = self.leg_to(place);
        self.seconds() - overlap + leg.seconds
    }

    pub(super) fn go_to(&mut self, place: Place) {
        let (leg, overlap) = self.leg_to(&place);
        let (arrives, last) = (self.seconds() - overlap + leg.seconds, self.stops.len() - 1);
        self.stops[last].arrives -= overlap / 2.0;
        self.stops.push(Stop { place, arrives, hold: 0.0 });
        self.last_leg = Some(leg);
    }

    /// Holds at the last stop until about this time. ArduPilot counts whole seconds.
    pub(super) fn hold_until(&mut self, time: f64) {
        let last = self.stops.len() - 1;
        let stop = &mut self.stops[last];
        stop.hold = stop.hold.max((time - stop.arrives).round()).min(MAX_HOLD) + 0.0;
    }

    /// The time from the first stop to the end of the last.
    pub(super) fn seconds(&self) -> f64 {
        self.last().arrives + self.last().hold
    }

    fn leg_to(&self, place: &Place) -> (Leg, f64) {
        let leg = self.motion.leg(&self.last().place, place);
        let before = self.last_leg.filter(|_| self.last().hold == 0.0);
        (leg, before.map_or(0.0, |before| self.motion.overlap(&before, &leg)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(x: f64, y: f64) -> Place {
        Place { point: (x, y).into(), altitude: 0.0, along: 0.0 }
    }

    #[test]
    fn without_jerk_a_leg_takes_what_the_closed_forms_give() {
        let motion = Motion { vehicle: Vehicle { acceleration: 2.0, ..Vehicle::DJI }, speed: 4.0 };
        let mut flight = Flight::new(motion, at(0.0, 0.0));
        flight.go_to(at(100.0, 0.0));
        assert_eq!(flight.seconds(), 100.0 / 4.0 + 4.0 / 2.0);
        flight.go_to(at(102.0, 0.0));
        assert!((flight.seconds() - 27.0 - 2.0 * (2.0f64 / 2.0).sqrt()).abs() < 1e-5);
    }

    /// These missions change speed often, as none that is written here does.
    #[test]
    fn flights_of_the_release_are_predicted_too() {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/flights");
        for (name, vehicle, allowed) in [
            ("copter-formation-a", Vehicle::COPTER, 0.03),
            ("copter-formation-b", Vehicle::COPTER, 0.03),
            ("copter-line-2", Vehicle::COPTER, 0.07),
            ("copter-line-10", Vehicle::COPTER, 0.05),
            ("copter-line-20", Vehicle::COPTER, 0.05),
            ("copter-line-40", Vehicle::COPTER, 0.05),
            ("rover-formation-a", Vehicle::ROVER, 0.15),
        ] {
            let text = std::fs::read_to_string(format!("{folder}/{name}.csv")).unwrap();
            let (mut flight, mut flown) =
                (Flight::new(Motion { vehicle, speed: 5.0 }, at(0.0, 0.0)), 0.0);
            for (index, line) in text.lines().skip(1).enumerate() {
                let row: Vec<f64> =
                    line.split(',').map(|field| field.parse().unwrap_or(0.0)).collect();
                if index > 0 {
                    flight.motion.speed = row[2];
                    flight.go_to(at(row[0], row[1]));
                }
                flight.hold_until(flight.seconds() + row[3]);
                flown = row[4];
            }
            let error = flight.seconds() / flown - 1.0;
            assert!(error.abs() < allowed, "{name}: {error}");
        }
    }
}
