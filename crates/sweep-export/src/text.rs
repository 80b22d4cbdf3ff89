//! Numbers and names as people read them.

use std::fmt::{self, Write};

use sensing::Sensor;
use sweep_frame::Frame;
use sweep_plan::{Plan, SweepKind};

use crate::reading::{Kind, sortie_count};

/// The most characters of a map's name that are shown.
const NAME_LENGTH: usize = 200;

/// A text that stays text in XML and HTML, between tags or in a quoted attribute.
pub(crate) struct Xml<'a>(pub(crate) &'a str);

impl fmt::Display for Xml<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|letter| match letter {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\'' => f.write_str("&#39;"),
            _ => f.write_char(printable(letter)),
        })
    }
}

/// XML forbids some of these outright, and the rest would break a line or reverse what follows.
fn printable(letter: char) -> char {
    let unfit = matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}'..='\u{ffff}');
    if unfit || letter.is_control() { ' ' } else { letter }
}

/// The map's name on one line, or a stand-in.
pub(crate) fn title(plan: &Plan) -> String {
    let name = one_line(plan.name());
    if name.is_empty() { "Sweep plan".to_owned() } else { name }
}

pub(crate) fn one_line(name: &str) -> String {
    name.chars().take(NAME_LENGTH).map(printable).collect::<String>().trim().to_owned()
}

/// The plan in one sentence.
pub(crate) fn summary(plan: &Plan) -> String {
    let mut team = counted(plan.fleet(), "robot", "robots");
    match (Kind::of(plan), plan.routes()) {
        (Kind::OnFront, _) => {}
        (Kind::Redeployed, _) => team += ", redeployed",
        (Kind::Tours, None) => team += ", on tours",
        (Kind::Tours, Some(routes)) => {
            let sorties = counted(sortie_count(plan, routes), "sortie", "sorties");
            team += &format!(", on tours · {} in {sorties}", duration(routes.end()));
        }
    }
    if plan.fleet() != plan.robots() {
        team += &format!(" ({} would do)", count(plan.robots()));
    }
    let sweep = plan.sweep();
    let angle = short(sweep.angle().unwrap_or(0.0));
    let way = match (sweep.kind(), sweep.is_reversed()) {
        (SweepKind::Linear, false) => format!("linear sweep at {angle}°"),
        (SweepKind::Linear, true) => format!("linear sweep at {angle}°, backwards"),
        (SweepKind::Circular, false) => "circular sweep, outwards".to_owned(),
        (SweepKind::Circular, true) => "circular sweep, inwards".to_owned(),
        (SweepKind::Radial, false) => format!("radial sweep from {angle}°, anticlockwise"),
        (SweepKind::Radial, true) => format!("radial sweep from {angle}°, clockwise"),
        (_, false) => "drawn fronts".to_owned(),
        (_, true) => "drawn fronts, backwards".to_owned(),
    };
    let sensor = match plan.sensor().rows() {
        Some(_) => match plan.sensor().position_error() {
            0.0 => "from a table".to_owned(),
            error => {
                format!("from a table, with a position error of {}", length(plan.frame(), error))
            }
        },
        None => plan.sensor().to_string(),
    };
    let chance = probability(plan.probability());
    format!("{team} · {way} · sensor {sensor} · every point seen with probability {chance}")
}

/// A whole number with commas between its thousands.
pub(crate) fn count(number: u64) -> String {
    let mut digits = number.to_string();
    for place in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(place, ',');
    }
    digits
}

pub(crate) fn counted(number: u64, one: &str, many: &str) -> String {
    format!("{} {}", count(number), if number == 1 { one } else { many })
}

pub(crate) fn bytes(number: u64) -> String {
    match number {
        1_000_000_000.. => format!("{} GB", short(number as f64 / 1e9)),
        1_000_000.. => format!("{} MB", short(number as f64 / 1e6)),
        _ => counted(number, "byte", "bytes"),
    }
}

/// A number rounded to so many decimals, which prints with no exponent and no trailing zeros.
pub(crate) fn rounded(number: f64, decimals: i32) -> f64 {
    let scale = (0..decimals).fold(1.0, |scale, _| scale * 10.0);
    // Adding zero turns -0 into 0.
    if (number * scale).abs() < 1e15 { (number * scale).round() / scale + 0.0 } else { number }
}

/// A number to four significant digits, or to the unit if it has more.
pub(crate) fn short(number: f64) -> String {
    let size = number.abs();
    if size != 0.0 && !(1e-6..1e15).contains(&size) {
        let four_digits: f64 = format!("{number:.3e}").parse().unwrap_or(number);
        return format!("{four_digits:e}");
    }
    if size >= 1000.0 {
        return format!("{}{}", if number < 0.0 { "-" } else { "" }, count(size.round() as u64));
    }
    rounded(number, 3 - size.max(1e-6).log10().floor() as i32).to_string()
}

/// The greatest of 1, 2 and 5 times a power of ten that is at most `limit`.
pub(crate) fn round_below(limit: f64) -> f64 {
    let exponent = limit.log10().floor() as i32;
    let mut candidates = [5, 2, 1].into_iter().map(|digit| decimal(digit, exponent));
    candidates.find(|&round| round <= limit).unwrap_or(decimal(5, exponent.saturating_sub(1)))
}

/// Parsed, since `powi` may round differently from one machine to the next.
pub(crate) fn decimal(digit: u8, exponent: i32) -> f64 {
    format!("{digit}e{exponent}").parse().unwrap_or(1.0)
}

/// A guarantee is cut short and never rounded up.
fn probability(chance: f64) -> String {
    let mut digits = chance.to_string();
    if chance < 1e-6 || !digits.starts_with("0.") {
        return short(chance);
    }
    let lead = digits[2..].find(|digit| digit != '0').max(digits[2..].find(|digit| digit != '9'));
    digits.truncate(lead.map_or(usize::MAX, |lead| lead + 6));
    digits.trim_end_matches('0').to_owned()
}

/// `42 s`, `12 min 5 s`, `3 h 20 min`.
pub(crate) fn duration(seconds: f64) -> String {
    let (whole, minutes) = (seconds.round() as u64, (seconds / 60.0).round() as u64);
    match whole {
        ..10 => format!("{} s", rounded(seconds, 1)),
        10..60 => format!("{whole} s"),
        60..3600 => format!("{} min {} s", whole / 60, whole % 60),
        3600..360_000 => format!("{} h {} min", minutes / 60, minutes % 60),
        _ => format!("{} h", short(seconds / 3600.0)),
    }
}

/// A length in metres or kilometres, or in the map's own unit.
pub(crate) fn length(frame: &Frame, length: f64) -> String {
    match frame.is_in_metres() {
        true if length >= 1000.0 => format!("{} km", short(length / 1000.0)),
        true => format!("{} m", short(length)),
        false => format!("{} map unit{}", short(length), if length == 1.0 { "" } else { "s" }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_well() {
        assert_eq!([0, 999, 1000, 1_234_567].map(count), ["0", "999", "1,000", "1,234,567"]);
        let numbers = [0.0, -0.0, 0.1 + 0.2, 12.3456, -12345.6, 1e-9, 2.5e20];
        assert_eq!(numbers.map(short), ["0", "0", "0.3", "12.35", "-12,346", "1e-9", "2.5e20"]);
    }

    #[test]
    fn a_probability_is_never_rounded_up() {
        let chances = [0.8, 0.799_999, 0.999_991_234_56, 0.001_234_56, 1.0];
        assert_eq!(chances.map(probability), ["0.8", "0.7999", "0.999991234", "0.001234", "1"]);
    }
}
