//! The crate through its public interface.

mod brute_force;
mod closed_forms;
mod counting;
mod input;
mod position_error;

use sensing::{Sensor, SensorModel, Spacing};

const TWO_STEPS: &str = "table:(0 1, 1 0.6, 10 0.6, 10.5 0)";
const BUILT_INS: [&str; 6] =
    ["exp:0.25", "disc:5", "linear:9", "gauss:4", "inverse-cube:12", TWO_STEPS];

fn model(spec: &str) -> SensorModel {
    spec.parse().unwrap()
}

fn spacing(spec: &str, probability: f64) -> Spacing {
    Spacing::new(&model(spec), probability).unwrap()
}

/// A sensor that has nothing but its curve.
struct Curve<F>(F);

impl<F: Fn(f64) -> f64> Sensor for Curve<F> {
    fn rho(&self, distance: f64) -> f64 {
        self.0(distance)
    }
}

#[track_caller]
fn assert_close(actual: f64, expected: f64) {
    assert!((actual - expected).abs() <= 1e-12 * expected, "{actual} is not {expected}");
}
