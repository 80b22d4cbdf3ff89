//! The registry of coordinate systems: EPSG's, with Esri's additions.
//!
//! `cargo xtask crs tables` writes both tables. Their fields are parted by `|`.
//! - A line of `systems.txt` has a [`Conversion`], then `code:datum` for each system that uses it.
//! - A line of `datums.txt` has a code; the ellipsoid's two radii and the prime meridian; the
//!   datum's names, as [`key`](super::datum::key) writes them; and then its [`Shift`]s.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::conversion::Conversion;
use super::datum::{Datum, Shift};

const SYSTEMS: &str = include_str!("systems.txt");
const DATUMS: &str = include_str!("datums.txt");

/// From a system's code to its conversion and its datum's line. A file may name a system for
/// each of its features.
static BY_CODE: LazyLock<HashMap<u32, (&str, &str)>> = LazyLock::new(|| {
    let datums: HashMap<_, _> = records(DATUMS).collect();
    let mut by_code = HashMap::new();
    for (conversion, systems) in records(SYSTEMS) {
        by_code.extend(systems.split(' ').filter_map(|system| {
            let (code, datum) = system.split_once(':')?;
            Some((code.parse().ok()?, (conversion, *datums.get(datum)?)))
        }));
    }
    by_code
});

pub(super) fn system(code: u32) -> Option<(Conversion, Datum)> {
    let (conversion, datum) = BY_CODE.get(&code)?;
    Some((Conversion::parse(conversion), parse_datum(datum)?))
}

pub(super) fn datum_with_code(code: u32) -> Option<Datum> {
    parse_datum(records(DATUMS).find(|(own, _)| own.parse() == Ok(code))?.1)
}

pub(super) fn datum_named(key: &str) -> Option<Datum> {
    let has_name = |line: &&str| {
        line.split('|').nth(1).is_some_and(|names| names.split(' ').any(|name| name == key))
    };
    parse_datum(records(DATUMS).map(|(_, line)| line).find(has_name).filter(|_| !key.is_empty())?)
}

/// Each line's first field, and the rest.
fn records(table: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    table.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once('|'))
}

fn parse_datum(line: &'static str) -> Option<Datum> {
    let mut fields = line.split('|');
    let [major, minor, meridian] = numbers(fields.next()?)?;
    let shifts = fields.skip(1).map(|shift| {
        let (figures, helmert) = shift.rsplit_once(' ')?;
        let [west, south, east, north, accuracy] = numbers(figures)?;
        Some(Shift { west, south, east, north, accuracy, helmert })
    });
    Some(Datum { major, minor, meridian, shifts: shifts.collect::<Option<_>>()?, stated: None })
}

fn numbers<const N: usize>(text: &str) -> Option<[f64; N]> {
    text.split(' ').map(|word| word.parse().ok()).collect::<Option<Vec<_>>>()?.try_into().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_of_the_tables_is_read() {
        let codes: usize = records(SYSTEMS).map(|(_, systems)| systems.split(' ').count()).sum();
        assert!(codes > 9000 && BY_CODE.len() == codes);
        assert!(records(DATUMS).all(|(_, line)| parse_datum(line).is_some()));
    }
}
