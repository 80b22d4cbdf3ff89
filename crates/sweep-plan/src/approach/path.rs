//! One robot's motion, and the exact closest approach of two.

use geo_types::Coord;

use super::Approach;
use crate::RobotId;

#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub time: f64,
    pub at: Coord,
}

/// Consecutive waypoints of a robot that is under way.
#[derive(Clone, Copy)]
pub(super) struct Path<'a> {
    pub robot: RobotId,
    pub samples: &'a [Sample],
}

impl Path<'_> {
    /// The legs that overlap a span of time for more than an instant, if any do. The first and the
    /// last of them take some time.
    pub fn during(&self, span: [f64; 2]) -> Option<Self> {
        let [from, to] = self.span_within(span);
        (from < to).then(|| {
            let first = self.samples.partition_point(|sample| sample.time <= from) - 1;
            let last = self.samples.partition_point(|sample| sample.time < to);
            Self { robot: self.robot, samples: &self.samples[first..=last] }
        })
    }

    pub fn span_within(&self, [from, to]: [f64; 2]) -> [f64; 2] {
        [from.max(self.samples[0].time), to.min(self.samples[self.samples.len() - 1].time)]
    }

    /// All but the first and the last waypoint.
    pub fn inner(&self) -> &[Sample] {
        &self.samples[1..self.samples.len() - 1]
    }

    /// The place at a time on a leg that takes some time.
    #[inline]
    pub fn place(&self, leg: usize, time: f64) -> Coord {
        let (from, to) = (self.samples[leg], self.samples[leg + 1]);
        if time == to.time {
            return to.at;
        }
        from.at + (to.at - from.at) * ((time - from.time) / (to.time - from.time))
    }

    /// Replaces `best` if the two come closer than that within a span of time.
    pub fn approach(&self, other: &Self, span: [f64; 2], best: &mut Option<Approach>) {
        let pair = if self.robot < other.robot { [self, other] } else { [other, self] };
        let ([mut from, end], mut legs) = (other.span_within(self.span_within(span)), [0; 2]);
        while from < end {
            let mut to = end;
            for (path, leg) in pair.iter().zip(&mut legs) {
                while path.samples[*leg + 1].time <= from {
                    *leg += 1;
                }
                to = to.min(path.samples[*leg + 1].time);
            }
            // Both move steadily from `from` to `to`, so one sees the other go along a segment.
            let places = |time| [pair[0].place(legs[0], time), pair[1].place(legs[1], time)];
            let (start, stop) = (places(from), places(to));
            let offset = start[1] - start[0];
            let way = stop[1] - stop[0] - offset;
            let closing = -(offset.x * way.x + offset.y * way.y);
            let share = if closing > 0.0 {
                (closing / (way.x * way.x + way.y * way.y)).min(1.0)
            } else {
                0.0
            };
            let Coord { x, y } = offset + way * share;
            let distance = (x * x + y * y).sqrt();
            if best.is_none_or(|best| distance < best.distance) {
                *best = Some(Approach {
                    distance,
                    robots: pair.map(|path| path.robot),
                    time: from + (to - from) * share,
                    places: [0, 1].map(|who| start[who] + (stop[who] - start[who]) * share),
                });
            }
            from = to;
        }
    }
}
