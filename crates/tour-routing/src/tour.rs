//! The answer, and the ids that it is made of.

/// A track, by its place in the [`Problem`](crate::Problem)'s list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TrackId(pub usize);

/// A base, by its place in the [`Problem`](crate::Problem)'s list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BaseId(pub usize);

/// One of a track's two ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct End(pub(crate) usize);

impl End {
    /// The first end of a track.
    pub fn first(track: TrackId) -> Self {
        Self(track.0.saturating_mul(2))
    }

    /// The other end of the same track.
    #[must_use]
    pub fn opposite(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// Its track.
    pub fn track(self) -> TrackId {
        TrackId(self.0 / 2)
    }

    /// 0 for the track's first end, and 1 for its second.
    pub fn side(self) -> usize {
        self.0 % 2
    }
}

/// One robot's work.
#[derive(Clone, Debug, PartialEq)]
pub struct Tour {
    pub(crate) base: Option<BaseId>,
    pub(crate) sorties: Vec<Vec<End>>,
    pub(crate) time: f64,
}

impl Tour {
    /// A tour for [`Problem::improve`](crate::Problem::improve). It is not timed yet.
    pub fn new(base: Option<BaseId>, sorties: Vec<Vec<End>>) -> Self {
        Self { base, sorties, time: 0.0 }
    }

    /// Where each of its sorties starts and ends. Without a base, that is anywhere.
    pub fn base(&self) -> Option<BaseId> {
        self.base
    }

    /// For each sortie, its tracks in order, each named by the end at which it is entered.
    pub fn sorties(&self) -> &[Vec<End>] {
        &self.sorties
    }

    /// How long it takes, turnarounds included.
    pub fn time(&self) -> f64 {
        self.time
    }
}
