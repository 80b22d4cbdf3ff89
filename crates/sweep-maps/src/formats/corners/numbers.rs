//! Angles and lengths as people and spreadsheets write them.

use crate::error::{ErrorKind, Result};
use crate::text;

/// What may follow degrees, minutes or seconds. The last two are the degree signs of DOS and of the
/// old Macintosh, read as Windows-1252.
const ANGLE_MARKS: &str = "°º˚'′’‘´\"″”“:ø¡";
/// What may part thousands, besides a point or a comma.
const SPACERS: [char; 6] = [' ', '\u{A0}', '\u{202F}', '\u{2009}', '\'', '’'];

#[derive(Clone, Copy)]
pub(super) enum Axis {
    East,
    North,
}

impl Axis {
    pub(super) const BOTH: [Self; 2] = [Self::East, Self::North];

    /// The sign of a hemisphere's letter. `O` is east in German and west in French, so it is none.
    pub(super) fn sign_of(self, letter: &str) -> Option<f64> {
        match (self, letter) {
            (Self::East, "E" | "e") | (Self::North, "N" | "n") => Some(1.0),
            (Self::East, "W" | "w") | (Self::North, "S" | "s") => Some(-1.0),
            _ => None,
        }
    }
}

/// Reads `-1.5`, `1,5° W`, `W 1 30.0` or `1°30'00"W`.
pub(super) fn degrees(cell: &str, axis: Axis) -> Option<f64> {
    // An apostrophe in front keeps a spreadsheet from changing a cell.
    let cell = cell.strip_prefix('\'').unwrap_or(cell);
    if let Some(plain) = text::decimal(cell) {
        return Some(plain);
    }
    let lettered = |parts: Option<(&str, &str)>| parts.and_then(|(a, _)| axis.sign_of(a));
    let last = cell.split_at_checked(cell.len().saturating_sub(1)).map(|(rest, end)| (end, rest));
    let (sign, rest) = match (lettered(cell.split_at_checked(1)), lettered(last)) {
        (Some(sign), _) => (sign, &cell[1..]),
        (None, Some(sign)) => (sign, &cell[..cell.len() - 1]),
        (None, None) => cell.strip_prefix(['-', '\u{2212}']).map_or((1.0, cell), |r| (-1.0, r)),
    };
    let rest = rest.trim_start().trim_start_matches('+');
    let parts = rest.split(|c: char| c.is_whitespace() || ANGLE_MARKS.contains(c));
    let parts: Vec<f64> =
        parts.filter(|part| !part.is_empty()).map(text::decimal).collect::<Option<_>>()?;
    let (_, whole) = parts.split_last()?;
    let is_sound = rest.starts_with(|c: char| c.is_ascii_digit())
        && parts.len() <= 3
        && whole.iter().all(|part| part.fract() == 0.0)
        && parts[1..].iter().all(|part| (0.0..=60.0).contains(part));
    is_sound.then(|| sign * parts.iter().rev().fold(0.0, |finer, part| part + finer / 60.0))
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum DecimalMark {
    Point,
    Comma,
}

/// Reads a number whose thousands may be parted by the other mark, a blank or an apostrophe.
pub(super) fn length(cell: &str, mark: DecimalMark) -> Option<f64> {
    let (decimal, other) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let cell = cell.strip_prefix('\'').unwrap_or(cell);
    let (whole, fraction) = cell.split_once(decimal).unwrap_or((cell, ""));
    let groups: Vec<&str> = whole.split(|c| c == other || SPACERS.contains(&c)).collect();
    let is_grouped = groups[0].trim_start_matches(['-', '+', '\u{2212}']).len() <= 3
        && groups[1..].iter().all(|group| group.len() == 3);
    if fraction.contains(['.', ',']) || (groups.len() > 1 && !is_grouped) {
        return None;
    }
    let point = if fraction.is_empty() { "" } else { "." };
    text::decimal(&format!("{}{point}{fraction}", groups.concat()))
}

/// What a table's lengths show about its decimal mark.
#[derive(Default)]
pub(super) struct Marks {
    needs_point: bool,
    needs_comma: bool,
    /// A number such as `571,663`, which can be read both ways.
    doubtful: Option<String>,
}

impl Marks {
    pub(super) fn observe(&mut self, cell: &str) {
        match (length(cell, DecimalMark::Point), length(cell, DecimalMark::Comma)) {
            (Some(_), None) => self.needs_point = true,
            (None, Some(_)) => self.needs_comma = true,
            (Some(a), Some(b)) if a != b => drop(self.doubtful.get_or_insert_with(|| cell.into())),
            _ => {}
        }
    }

    /// Where both marks are needed, the rows with the other one are refused as they come.
    pub(super) fn decide(&self, separator: char) -> Result<DecimalMark> {
        match &self.doubtful {
            _ if self.needs_point => Ok(DecimalMark::Point),
            _ if self.needs_comma => Ok(DecimalMark::Comma),
            // Spreadsheets part cells by semicolons where the comma is the decimal mark.
            Some(cell) if cell.contains(',') && separator == ';' => Ok(DecimalMark::Comma),
            Some(cell) if cell.contains(',') => Err(ErrorKind::Ambiguous.because(format!(
                "the comma in {} may part decimals or thousands; save the numbers with decimal \
                 points and nothing between the thousands",
                text::quoted(cell)
            ))),
            _ => Ok(DecimalMark::Point),
        }
    }
}
