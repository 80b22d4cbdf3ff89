//! Numbers as a person reads them.

use sweepguard::Frame;
use sweepguard::geo_types::Coord;

/// `1,234,567`.
pub fn grouped(count: u64) -> String {
    let mut digits = count.to_string();
    for place in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(place, ',');
    }
    digits
}

/// `1 robot`, `1,200 robots`.
pub fn counted(count: u64, thing: &str) -> String {
    format!("{} {thing}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// Three significant digits, or every digit before the point.
pub fn rounded(value: f64) -> String {
    if !(1e-6..1e15).contains(&value) {
        return if value == 0.0 { "0".into() } else { format!("{value:.2e}") };
    }
    if value >= 99.95 {
        return grouped(value.round() as u64);
    }
    let text = format!("{value:.*}", (2.0 - value.log10().floor()) as usize);
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// A probability in full, but without hundreds of zeros.
pub fn probability(value: f64) -> String {
    if value >= 1e-4 || value == 0.0 { value.to_string() } else { format!("{value:e}") }
}

/// Four decimals, cut off and not rounded, so that they promise no more than is true.
pub fn probability_at_least(value: f64) -> String {
    if value < 1e-4 { "<0.0001".into() } else { format!("{value:.14}")[..6].into() }
}

pub fn percent(part: f64, whole: f64) -> String {
    let share = 100.0 * part / whole;
    match share {
        ..0.1 => "under 0.1%".into(),
        ..10.0 => format!("{share:.1}%"),
        _ => format!("{share:.0}%"),
    }
}

pub fn length(value: f64, frame: &Frame) -> String {
    match frame.is_in_metres() {
        true if value >= 1e3 => format!("{} km", rounded(value / 1e3)),
        true => format!("{} m", rounded(value)),
        false => format!("{} units", rounded(value)),
    }
}

pub fn speed(value: f64, frame: &Frame) -> String {
    format!("{} {}/s", rounded(value), if frame.is_in_metres() { "m" } else { "units" })
}

pub fn area(value: f64, frame: &Frame) -> String {
    match frame.is_in_metres() {
        true if value >= 1e6 => format!("{} km²", rounded(value / 1e6)),
        true => format!("{} m²", rounded(value)),
        false => format!("{} square units", rounded(value)),
    }
}

/// `42 s`, `12 min 5 s`, `3 h 20 min`.
pub fn duration(seconds: f64) -> String {
    let (whole, minutes) = (seconds.round() as u64, (seconds / 60.0).round() as u64);
    match whole {
        ..60 => format!("{} s", rounded(seconds)),
        60..3600 => format!("{} min {} s", whole / 60, whole % 60),
        3600..360_000 => format!("{} h {} min", minutes / 60, minutes % 60),
        _ => format!("{} h", rounded(seconds / 3600.0)),
    }
}

/// A headline with labelled rows under it.
pub struct Sheet(pub String);

impl Sheet {
    pub fn row(&mut self, label: &str, text: impl std::fmt::Display) {
        let text = text.to_string().replace('\n', "\n            ");
        self.0 += &format!("\n  {label:<9} {text}");
    }
}

/// A point of the plane as `X,Y` in the map's own coordinates.
pub fn place(point: Coord, frame: &Frame) -> String {
    let Coord { x, y } = frame.to_input(point).unwrap_or(point);
    let scale = if frame.projection().is_some() { 1e2 } else { 1e7 };
    let short = |value: f64| (value * scale).round() / scale + 0.0;
    format!("{},{}", short(x), short(y))
}
