//! Reads the value of one flag. An error says what the flag takes.

use std::path::PathBuf;

use sweepguard::SensorModel;
use sweepguard::geo_types::Coord;
use sweepguard::sensing::{SensorError, SpacingError};

#[derive(Clone, Copy, PartialEq)]
pub enum Angle {
    Degrees(f64),
    Best,
}

#[derive(Clone)]
pub enum SensorSpec {
    Given(SensorModel),
    TableFile(PathBuf),
}

pub fn sensor(text: &str) -> Result<SensorSpec, String> {
    match text.parse() {
        Ok(model) => Ok(SensorSpec::Given(model)),
        Err(SensorError::TableFile { file, .. }) if file.is_empty() => {
            Err("name the table's file, as in table:trial.csv".into())
        }
        Err(SensorError::TableFile { file, .. }) => Ok(SensorSpec::TableFile(file.into())),
        Err(error) => Err(error.to_string()),
    }
}

pub fn probability(text: &str) -> Result<f64, String> {
    // Moving the decimal point in text keeps 99.9% from becoming 0.9990000000000001.
    let percent = text.trim().strip_suffix('%').map(|digits| format!("{}e-2", digits.trim()));
    match number(percent.as_deref().unwrap_or(text)) {
        Some(value) if value > 0.0 && value <= 1.0 => Ok(value),
        Some(value) if percent.is_none() => {
            Err(SpacingError::NotAProbability { value }.to_string())
        }
        _ => Err("expected a number above 0 and at most 1, such as 0.8 or 80%".into()),
    }
}

pub fn robots(text: &str) -> Result<u64, String> {
    let count = text.trim().parse().ok().filter(|&count| count > 0);
    count.ok_or_else(|| "expected a whole number, 1 or more".into())
}

pub fn angle(text: &str) -> Result<Angle, String> {
    if text.trim().eq_ignore_ascii_case("best") {
        return Ok(Angle::Best);
    }
    let degrees = number(text.trim().trim_end_matches('°'));
    degrees.map(Angle::Degrees).ok_or_else(|| "expected a number of degrees, or best".into())
}

pub fn point(text: &str) -> Result<Coord, String> {
    let pair = text.split_once(',').and_then(|(x, y)| number(x).zip(number(y)));
    pair.map(Coord::from).ok_or_else(|| "expected two numbers with a comma between: X,Y".into())
}

pub fn length(text: &str) -> Result<f64, String> {
    let length = number(text).filter(|&length| length >= 0.0);
    length.ok_or_else(|| "expected a number, 0 or more, with no unit".into())
}

pub fn positive(text: &str) -> Result<f64, String> {
    let value = number(text).filter(|&value| value > 0.0);
    value.ok_or_else(|| "expected a number above 0, with no unit".into())
}

/// A time in seconds, from `90s`, `18min`, `1.5h` or a bare number.
pub fn time(text: &str) -> Result<f64, String> {
    let text = text.trim().to_ascii_lowercase();
    let units = [("min", 60.0), ("h", 3600.0), ("s", 1.0), ("", 1.0)];
    let seconds =
        units.iter().find_map(|(unit, seconds)| Some(number(text.strip_suffix(unit)?)? * seconds));
    let seconds = seconds.filter(|&seconds| seconds >= 0.0 && seconds.is_finite());
    seconds.ok_or_else(|| "expected a time such as 90s, 18min or 1.5h".into())
}

pub fn positive_time(text: &str) -> Result<f64, String> {
    let seconds = time(text).ok().filter(|&seconds| seconds > 0.0);
    seconds.ok_or_else(|| "expected a time above 0, such as 90s, 18min or 1.5h".into())
}

pub fn effort(text: &str) -> Result<f64, String> {
    let effort = number(text).filter(|effort| (0.001..=100.0).contains(effort));
    effort.ok_or_else(|| "expected a number from 0.001 to 100".into())
}

fn number(text: &str) -> Option<f64> {
    // Adding zero turns -0 into 0.
    text.trim().parse().ok().filter(|value: &f64| value.is_finite()).map(|value| value + 0.0)
}
