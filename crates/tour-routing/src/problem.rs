use crate::costs::Costs;
use crate::{BaseId, Stop, Tour, TrackId, Travel, fleet};

/// A place on a plane. Points only guide the search; [`Travel`] gives the times.
pub type Point = [f64; 2];

/// A path that must be flown once, in either direction.
#[derive(Clone, Copy, Debug)]
pub struct Track {
    pub(crate) ends: [Point; 2],
    pub(crate) time: f64,
}

/// Tracks between which a robot can travel, and the bases that serve them.
#[derive(Clone, Debug)]
pub struct Group {
    pub(crate) tracks: Vec<TrackId>,
    pub(crate) bases: Vec<BaseId>,
}

/// The tracks, and the fleet that is to fly them.
#[derive(Clone, Debug)]
#[must_use]
pub struct Problem {
    pub(crate) tracks: Vec<Track>,
    pub(crate) bases: Vec<Point>,
    groups: Option<Vec<Group>>,
    pub(crate) robots: usize,
    pub(crate) endurance: f64,
    pub(crate) turnaround: f64,
    pub(crate) effort: f64,
    pub(crate) seed: u64,
}

/// Why there are no tours.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Each group needs a robot of its own.
    #[error("the tracks lie in {0} separate groups, and each needs a robot")]
    TooFewRobots(usize),
    /// Even a sortie for this track alone would be longer than the endurance.
    #[error("track {} is out of range", .0.0)]
    OutOfRange(TrackId),
    /// The problem contradicts itself.
    #[error("{0}")]
    Invalid(&'static str),
}

impl Track {
    /// A track with these ends, which takes this long.
    pub fn new(ends: [Point; 2], time: f64) -> Self {
        Self { ends, time }
    }
}

impl Group {
    /// Each robot of the group is given one of `bases`, which must all have every track in range.
    pub fn new(tracks: Vec<TrackId>, bases: Vec<BaseId>) -> Self {
        Self { tracks, bases }
    }
}

impl Problem {
    /// One robot with no base and no limit, which can travel between any two tracks.
    pub fn new(tracks: Vec<Track>) -> Self {
        let (bases, endurance) = (Vec::new(), f64::INFINITY);
        Self {
            tracks,
            bases,
            groups: None,
            robots: 1,
            endurance,
            turnaround: 0.0,
            effort: 1.0,
            seed: 0,
        }
    }

    /// Sets the size of the fleet. Robots that would not help get no tour.
    pub fn with_robots(self, robots: usize) -> Self {
        Self { robots, ..self }
    }

    /// Sets the bases. Each robot starts and ends at one of them.
    pub fn with_bases(self, bases: Vec<Point>) -> Self {
        Self { bases, ..self }
    }

    /// Divides the tracks into groups, between which no robot can travel.
    pub fn with_groups(self, groups: Vec<Group>) -> Self {
        Self { groups: Some(groups), ..self }
    }

    /// Sets the longest sortie, and the time on the ground between two. It needs bases.
    pub fn with_endurance(self, endurance: f64, turnaround: f64) -> Self {
        Self { endurance, turnaround, ..self }
    }

    /// Scales the work spent on escaping local optima, from 0. The default is 1.
    pub fn with_effort(self, effort: f64) -> Self {
        Self { effort, ..self }
    }

    /// Sets the seed of the search's random choices. Another seed may give other tours.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Finds tours, in time that grows about as `n log n` for `n` tracks.
    ///
    /// # Errors
    /// If there are fewer robots than groups, a track is out of range, or a number or an id of the
    /// problem is unusable.
    pub fn solve(&self, travel: &mut dyn Travel) -> Result<Vec<Tour>, Error> {
        let groups = self.checked_groups()?;
        if groups.len() > self.robots {
            return Err(Error::TooFewRobots(groups.len()));
        }
        fleet::solve(&mut Costs::new(self, &groups, travel), &groups)
    }

    /// Improves tours that hold every track once. Each keeps its base and its group.
    ///
    /// # Errors
    /// As [`solve`](Self::solve), or if the tours do not fit the problem.
    pub fn improve(&self, tours: &[Tour], travel: &mut dyn Travel) -> Result<Vec<Tour>, Error> {
        let groups = self.checked_groups()?;
        let flown = tours.iter().flat_map(|tour| tour.sorties.iter().flatten());
        let has_base = |tour: &Tour| match tour.base {
            Some(base) => base.0 < self.bases.len(),
            None => self.bases.is_empty(),
        };
        if !(self.is_each_once(flown.map(|end| end.track())) && tours.iter().all(has_base)) {
            return Err(Error::Invalid("the tours must hold every track once, from known bases"));
        }
        fleet::improve(&mut Costs::new(self, &groups, travel), tours)
    }

    /// Whether there are so many tracks that the search takes short cuts.
    pub(crate) fn is_large(&self) -> bool {
        self.tracks.len() > 20_000
    }

    pub(crate) fn point(&self, stop: Stop) -> Point {
        let point = match stop {
            Stop::End(end) => self.tracks.get(end.track().0).map(|track| track.ends[end.side()]),
            Stop::Base(base) => self.bases.get(base.0).copied(),
        };
        point.unwrap_or([f64::NAN; 2])
    }

    fn checked_groups(&self) -> Result<Vec<Group>, Error> {
        let require = |holds: bool, cause| if holds { Ok(()) } else { Err(Error::Invalid(cause)) };
        let is_size = |value: f64| (0.0..1e150).contains(&value);
        let mut points = self.tracks.iter().flat_map(|track| &track.ends).chain(&self.bases);
        require(points.all(|point| point.iter().all(|x| is_size(x.abs()))), "a point is unusable")?;
        require(self.tracks.iter().all(|track| is_size(track.time)), "a track's time is unusable")?;
        require(self.tracks.len() + self.bases.len() < 1 << 30, "there are too many tracks")?;
        require(self.endurance > 0.0 && is_size(self.turnaround), "the endurance is unusable")?;
        require((0.0..=1e3).contains(&self.effort), "the effort must be from 0 to 1,000")?;
        let mut groups = self.groups.clone().unwrap_or_else(|| {
            let tracks = (0..self.tracks.len()).map(TrackId).collect();
            vec![Group::new(tracks, (0..self.bases.len()).map(BaseId).collect())]
        });
        groups.retain(|group| !group.tracks.is_empty());
        let grouped = groups.iter().flat_map(|group| group.tracks.iter().copied());
        require(self.is_each_once(grouped), "the groups must hold every track once")?;
        for Group { bases, .. } in &groups {
            require(bases.iter().all(|base| base.0 < self.bases.len()), "a base does not exist")?;
            require(
                !bases.is_empty() || self.endurance.is_infinite(),
                "an endurance needs a base",
            )?;
        }
        Ok(groups)
    }

    fn is_each_once(&self, mut tracks: impl Iterator<Item = TrackId>) -> bool {
        let mut seen = vec![false; self.tracks.len()];
        let mut is_new = |track: TrackId| {
            seen.get_mut(track.0).is_some_and(|seen| !std::mem::replace(seen, true))
        };
        tracks.all(&mut is_new) && seen.iter().all(|&seen| seen)
    }
}

pub(crate) fn distance(from: Point, to: Point) -> f64 {
    ((to[0] - from[0]).powi(2) + (to[1] - from[1]).powi(2)).sqrt()
}
