//! The flags that say what a robot sees.

use clap::Args;
use sweepguard::{Sensor, SensorModel};

use crate::failure::{Failure, Result};
use crate::values::{self, SensorSpec};

#[derive(Args)]
pub struct SensorFlags {
    /// What one robot sees: exp:C, disc:R, linear:R, gauss:SIGMA, inverse-cube:W, camera:FOV,HEIGHT[,OVERLAP] or table:FILE
    #[arg(long = "sensor", value_name = "SPEC", value_parser = values::sensor)]
    pub spec: SensorSpec,
    /// Keep the guarantee for robots that are up to this far off their routes
    #[arg(long, value_name = "E", value_parser = values::length, allow_hyphen_values = true)]
    pub position_error: Option<f64>,
}

impl SensorFlags {
    /// The sensor to plan with, from the one that `--sensor` names.
    pub fn with_error(&self, named: SensorModel) -> Result<SensorModel> {
        let is_blind = |sensor: &SensorModel| sensor.rho(f64::MIN_POSITIVE) == 0.0;
        if is_blind(&named) {
            let cause = "--sensor sees nothing at any distance from the robot";
            return Err(Failure::Unmet(cause.into()));
        }
        let Some(error) = self.position_error else { return Ok(named) };
        let sensor = named.with_position_error(error);
        let sensor = sensor.map_err(|cause| Failure::from(cause).about("--position-error"))?;
        if is_blind(&sensor) {
            return Err(Failure::Unmet(format!(
                "--position-error {error} leaves no plan: the sensor sees nothing beyond that \
                 distance, so a robot that strays may miss even its own route"
            )));
        }
        Ok(sensor)
    }
}
