//! Puts the rules of tours on a map, and names the flag that mends each of their errors.

use sweepguard::geo_types::{Coord, Line};
use sweepguard::maps::Map;
use sweepguard::tours::{self, Rule, TrackError};
use sweepguard::{Error, Options, TourRules};

use crate::failure::{Failure, Result};
use crate::problem::on_plane;
use crate::terminal::tell;
use crate::tour_flags::Flying;
use crate::words;

impl Flying {
    pub fn options<'a>(&self) -> Options<'a> {
        self.tolerance
            .into_iter()
            .fold(Options::new().with_speed(self.speed), Options::with_tolerance)
    }

    /// The rules with their bases on the map's plane. The user is told of each that lies outside.
    pub fn rules_on(&self, map: &Map) -> Result<TourRules> {
        let mut bases = Vec::new();
        for &given in self.rules.bases() {
            let base = on_plane("--base", given, map)?;
            if !bases.contains(&base) {
                bases.push(base);
                tell_if_outside(given, base, map, self.rules.flies_over());
            }
        }
        Ok(self.rules.clone().with_bases(bases))
    }
}

fn tell_if_outside(given: Coord, base: Coord, map: &Map, flies_over: bool) {
    let Some((entrance, _)) = tours::entrance(map.space(), base) else { return };
    let (away, bounds) = ((entrance.x - base.x).hypot(entrance.y - base.y), map.space().bounds());
    // A base on a wall is inside, whatever the rounding.
    if away <= 1e-9 * bounds.width().hypot(bounds.height()) {
        return;
    }
    let outside = format!(
        "--base {},{} is {} outside the free space",
        given.x,
        given.y,
        words::length(away, map.frame())
    );
    if flies_over {
        return tell("note", outside);
    }
    tell(
        "note",
        format_args!(
            "{outside}, and is joined to it by a straight leg to {}",
            words::place(entrance, map.frame())
        ),
    );
    if map.crosses_obstacle(Line::new(base, entrance)) {
        tell(
            "warning",
            format_args!(
                "the straight leg from --base {},{} crosses an obstacle; move the base, unless the robots fly above it",
                given.x, given.y
            ),
        );
    }
}

pub fn explain(error: Error) -> Failure {
    use tours::TourError::{
        BadRule, NoBase, OutOfRange, TooFewForBases, TooFewForRegions, TooLate, Tracks,
    };
    let Error::Tours(cause) = &error else { return error.into() };
    let cause = cause.clone();
    let failure = Failure::from(error);
    match cause {
        BadRule(rule) => failure.about(match rule {
            Rule::Speed => "--speed",
            Rule::Acceleration => "--acceleration",
            Rule::Endurance => "--endurance",
            Rule::Turnaround => "--turnaround",
            Rule::Separation => "--separation",
            Rule::Deadline => "--within",
            Rule::Robots => "--robots",
            Rule::Base => "--base",
            _ => "--tours",
        }),
        TooFewForRegions { regions, .. } => failure
            .advising(format_args!("use --fly-over if the robots can cross between them, --robots {regions} for one in each, or --region largest")),
        TooFewForBases { bases, .. } => failure.advising(format_args!("use --robots {bases}, or a longer --endurance")),
        NoBase(_) => failure.advising("use --fly-over if the robots can cross to it, add a --base there, or leave it out with --region"),
        OutOfRange { endurance, .. } => failure.advising(format_args!("use --endurance {endurance}s or more, or add a --base nearer to it")),
        TooLate { .. } => failure.about("--within"),
        Tracks(TrackError::TooManyTracks(_)) => failure.advising("lower --probability, check the units of --sensor, or search a part with --region"),
        Tracks(_) => failure.advising("use a larger --tolerance, or --sweep linear"),
        _ => failure,
    }
}
