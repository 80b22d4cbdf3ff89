//! What each size of fleet achieves: the rows that the planner gives and the exporter writes.

/// The best probability that one size of fleet can guarantee, in each of the front's models.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tradeoff {
    robots: u64,
    on_front: Option<f64>,
    redeployed: Option<f64>,
}

/// The shortest tours that were found for one size of fleet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TourTradeoff {
    robots: u64,
    duration: Option<f64>,
    distance: f64,
    sorties: u64,
}

impl Tradeoff {
    /// A row. A probability is `None` where the fleet is too small for any plan.
    pub fn new(robots: u64, on_front: Option<f64>, redeployed: Option<f64>) -> Self {
        Self { robots, on_front, redeployed }
    }

    /// The size of the fleet.
    pub fn robots(&self) -> u64 {
        self.robots
    }

    /// Its best probability if robots stay on the front, or `None` if it is too small for any.
    pub fn on_front(&self) -> Option<f64> {
        self.on_front
    }

    /// Its best probability if robots may leave the front, or `None` if it is too small for any.
    pub fn redeployed(&self) -> Option<f64> {
        self.redeployed
    }
}

impl TourTradeoff {
    /// A row. The duration is `None` where the fleet has no tours, and the rest then means nothing.
    pub fn new(robots: u64, duration: Option<f64>, distance: f64, sorties: u64) -> Self {
        Self { robots, duration, distance, sorties }
    }

    /// The size of the fleet.
    pub fn robots(&self) -> u64 {
        self.robots
    }

    /// The seconds until the last robot finishes, or `None` if the fleet has no tours.
    pub fn duration(&self) -> Option<f64> {
        self.duration
    }

    /// How far all robots travel together, if the fleet has tours.
    pub fn distance(&self) -> Option<f64> {
        self.duration.map(|_| self.distance)
    }

    /// The sorties of all robots, if the fleet has tours.
    pub fn sorties(&self) -> Option<u64> {
        self.duration.map(|_| self.sorties)
    }
}
