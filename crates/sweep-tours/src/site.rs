//! All that tours on one map share, whatever the sweep, the spacing and the fleet.

use sweep_corridor::Walls;
use sweep_geom::geo_types::Coord;
use sweep_geom::{FreeSpace, RegionId, Schedule};
use sweep_paths::{NavMesh, Place};
use sweep_plan::TourRules;

use crate::Error;
use crate::pace::{Pace, distance, nearest_share};

/// The range of speeds, accelerations and times in which every sum stays finite and can be saved.
const SANE: std::ops::RangeInclusive<f64> = 1e-12..=1e12;

pub(crate) struct Site {
    pub rules: TourRules,
    pub pace: Pace,
    pub bases: Vec<Base>,
    pub walls: Walls,
    /// `None` if transfers fly over everything.
    pub mesh: Option<NavMesh>,
    /// The diagonal of the map's box.
    pub size: f64,
}

pub(crate) struct Base {
    pub point: Coord,
    /// The nearest point of the free space: the base itself, unless it lies outside.
    pub entrance: Coord,
    pub region: RegionId,
    pub place: Option<Place>,
}

impl Site {
    pub fn new(
        space: &FreeSpace,
        schedule: &dyn Schedule,
        speed: f64,
        rules: &TourRules,
    ) -> Result<Self, Error> {
        check(speed, rules)?;
        let size = distance(space.bounds().min(), space.bounds().max());
        let rounding = Walls::rounding_of(space, schedule).max(1e-12 * size);
        let ramp = rules.acceleration().map_or(0.0, |acceleration| speed * speed / acceleration);
        let mesh = (!rules.flies_over()).then(|| NavMesh::new(space)).transpose()?;
        let base = |&point: &Coord| {
            let (entrance, region) = entrance(space, point).ok_or(Error::BadRule(Rule::Base))?;
            let entrance = if distance(point, entrance) <= rounding { point } else { entrance };
            if distance(point, entrance) > 1e6 * size {
                return Err(Error::BadRule(Rule::Base));
            }
            let place = mesh.as_ref().map(|mesh| mesh.place(entrance, None, region)).transpose();
            Ok(Base {
                point,
                entrance,
                region,
                place: place.map_err(|lost| Error::NoPath(lost.point))?,
            })
        };
        Ok(Self {
            bases: rules.bases().iter().map(base).collect::<Result<_, _>>()?,
            rules: rules.clone(),
            pace: Pace { speed, ramp, rounding },
            walls: Walls::new(space, schedule),
            mesh,
            size,
        })
    }

    /// The longest sortie.
    pub fn endurance(&self) -> f64 {
        self.rules.endurance().unwrap_or(f64::INFINITY)
    }

    /// Whether a sortie of this time is within the endurance, but for the rounding of its sum.
    pub fn fits(&self, time: f64) -> bool {
        time <= self.endurance() * (1.0 + 1e-12)
    }
}

/// A setting of tours, as an error names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// The top speed.
    Speed,
    /// The acceleration.
    Acceleration,
    /// The longest sortie.
    Endurance,
    /// The time between sorties.
    Turnaround,
    /// The least distance between robots.
    Separation,
    /// The deadline.
    Deadline,
    /// The size of the fleet.
    Robots,
    /// A base.
    Base,
}

impl Rule {
    pub(crate) fn require(self, value: f64) -> Result<(), Error> {
        if SANE.contains(&value) { Ok(()) } else { Err(Error::BadRule(self)) }
    }
}

fn check(speed: f64, rules: &TourRules) -> Result<(), Error> {
    let values = [
        (Rule::Speed, Some(speed)),
        (Rule::Acceleration, rules.acceleration()),
        (Rule::Endurance, rules.endurance()),
        (Rule::Turnaround, Some(rules.turnaround()).filter(|&time| time != 0.0)),
        (Rule::Separation, rules.separation()),
    ];
    values
        .into_iter()
        .try_for_each(|(rule, value)| value.map_or(Ok(()), |value| rule.require(value)))?;
    if rules.endurance().is_some() && rules.bases().is_empty() {
        return Err(Error::EnduranceWithoutBase);
    }
    Ok(())
}

/// The point of the free space that is nearest to a point, and its region. `None` if the point is
/// not finite.
pub fn entrance(space: &FreeSpace, point: Coord) -> Option<(Coord, RegionId)> {
    if !(point.x.abs() < 1e100 && point.y.abs() < 1e100) {
        return None;
    }
    if let Some(region) = space.region_at(point) {
        return Some((point, region));
    }
    let feet = space.rings().flat_map(|ring| {
        ring.points().windows(2).map(move |wall| {
            let share = nearest_share([wall[0], wall[1]], point);
            (
                if share < 1.0 { wall[0] + (wall[1] - wall[0]) * share } else { wall[1] },
                ring.region(),
            )
        })
    });
    feet.min_by(|a, b| distance(point, a.0).total_cmp(&distance(point, b.0)))
}
