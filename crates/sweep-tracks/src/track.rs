use sweep_geom::{Mark, RegionId};

/// Straight legs in the free space, along which the front's arrival time only rises.
#[derive(Clone, Debug, PartialEq)]
pub struct Track {
    pub(crate) region: RegionId,
    pub(crate) marks: Vec<Mark>,
}

impl Track {
    /// The region that it lies in.
    pub fn region(&self) -> RegionId {
        self.region
    }

    /// Its corners, of which there are two or more, with the times at which the front meets them.
    pub fn marks(&self) -> &[Mark] {
        &self.marks
    }

    /// The sum of its legs.
    pub fn length(&self) -> f64 {
        let legs = self.marks.windows(2).map(|leg| leg[1].point - leg[0].point);
        legs.map(|way| way.x.hypot(way.y)).sum()
    }
}
