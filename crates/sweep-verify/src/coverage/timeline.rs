//! The times at which the front may be probed.

use crate::geometry::Scene;

/// Off the middle, and no simple fraction, so that it falls on no event of a regular map.
pub(super) const MIDDLE: f64 = 0.490_873_852;
/// So many fronts are spread evenly over the sweep, whatever its events.
pub(super) const EVEN_FRONTS: usize = 64;

/// The times at which something happens. At those, rounding decides which pieces there are and who
/// is on them, so probes keep a margin from them.
pub(super) struct Timeline {
    events: Vec<f64>,
    /// In order, the spans between events that are at least the margin from both.
    clear: Vec<[f64; 2]>,
}

impl Timeline {
    /// The walls' events, and the times of some waypoints.
    pub fn new(scene: &Scene, fronts: impl Iterator<Item = f64>) -> Self {
        let span = scene.events[0]..=scene.events[scene.events.len() - 1];
        let mut events = scene.events.clone();
        events.extend(fronts.filter(|front| span.contains(front)));
        events.sort_unstable_by(f64::total_cmp);
        events.dedup();
        let rounding = scene.walls.rounding / scene.walls.extent;
        let share = (100.0 * rounding).min(0.05 / events.len() as f64).max(rounding);
        let margin = share * scene.duration();
        let roomy = events.windows(2).filter(|pair| pair[1] - pair[0] > 2.1 * margin);
        let clear = roomy.map(|pair| [pair[0] + margin, pair[1] - margin]).collect();
        Self { events, clear }
    }

    /// The last clear time up to `time`, and the first from it on. They are one if it is clear.
    pub fn beside(&self, time: f64) -> impl Iterator<Item = f64> + use<> {
        let next = self.clear.partition_point(|span| span[0] <= time);
        let before = next.checked_sub(1).map(|last| self.clear[last][1].min(time));
        let after = self.clear.get(next).map(|span| span[0]).filter(|_| before != Some(time));
        before.into_iter().chain(after)
    }

    pub fn is_clear(&self, time: f64) -> bool {
        self.beside(time).next() == Some(time)
    }

    /// The first and the last clear time, and up to `count` that are spread evenly between.
    pub fn even(&self, count: usize) -> Vec<f64> {
        let (first, last) = (self.events[0], self.events[self.events.len() - 1]);
        let time = |index: usize| first + (last - first) * (index as f64 + MIDDLE) / count as f64;
        let inner = (0..count).map(time).filter(|&time| self.is_clear(time));
        self.beside(first).chain(inner).chain(self.beside(last)).collect()
    }

    /// Times just after each event, just before the next, and in between.
    pub fn around_events(&self) -> Vec<f64> {
        self.clear.iter().flat_map(|&[from, to]| [from, from + (to - from) * MIDDLE, to]).collect()
    }
}
