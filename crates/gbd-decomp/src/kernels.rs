//! The inner loops that are compiled for each type of schedule.
//!
//! Everything else is compiled once, and reaches these through a trait object. So a new schedule
//! costs little to build, a decomposition need not name its schedule's type, and there is still no
//! dynamic call for each vertex.

use std::cmp::Ordering;

use sweep_geom::geo_types::Coord;
use sweep_geom::{Extremes, Schedule, Unswept};

use crate::trace::{Trace, linear};
use crate::{Cell, Slice};

type Visit<'v, 'a> = dyn FnMut(&Slice<'a>, [f64; 2], [f64; 2]) + 'v;

pub(crate) trait Kernels: Schedule {
    /// Traces one ring. It does nothing unless the schedule is linear.
    fn trace_linear(
        &self,
        out: linear::Output,
        time_error: f64,
        ring: &[Coord],
        first_vertex: u32,
    ) -> Result<(), Unswept>;

    /// [`Schedule::compare_times`] for two sites of a trace.
    fn compare_sites(&self, trace: &Trace, sites: [u32; 2]) -> Ordering;

    /// See [`Trace::side`].
    fn compare_strokes(
        &self,
        trace: &Trace,
        own: [u32; 2],
        other: [u32; 2],
        own_shift: f64,
        other_shift: f64,
    ) -> Ordering;

    /// A cell's longest front. `buffer` is empty before and after.
    fn longest(&self, cell: Cell, buffer: &mut Vec<f64>) -> f64;

    /// See [`Cell::for_each_stretch`].
    fn stretches<'a>(&'a self, cell: Cell<'a>, visit: &mut Visit<'_, 'a>);
}

impl<S: Schedule> Kernels for S {
    fn trace_linear(
        &self,
        out: linear::Output,
        time_error: f64,
        ring: &[Coord],
        first_vertex: u32,
    ) -> Result<(), Unswept> {
        // The test lets the compiler drop the loop for every other schedule.
        if self.is_linear() { out.fill(self, time_error, ring, first_vertex) } else { Ok(()) }
    }

    fn compare_sites(&self, trace: &Trace, [first, second]: [u32; 2]) -> Ordering {
        self.compare_times(&trace.site(first), &trace.site(second))
    }

    fn compare_strokes(
        &self,
        trace: &Trace,
        own: [u32; 2],
        other: [u32; 2],
        own_shift: f64,
        other_shift: f64,
    ) -> Ordering {
        self.side(
            &trace.site(own[0]).shifted(own_shift),
            &trace.stroke(own[0], own[1]).shifted(own_shift),
            &trace.stroke(other[0], other[1]).shifted(other_shift),
        )
    }

    fn longest(&self, cell: Cell, buffer: &mut Vec<f64>) -> f64 {
        let mut longest = 0.0;
        cell.spans(cell.start()).corners(self, Extremes::Maxima, buffer, |_, _, length| {
            longest = if length > longest { length } else { longest };
        });
        longest
    }

    fn stretches<'a>(&'a self, cell: Cell<'a>, visit: &mut Visit<'_, 'a>) {
        let mut last = (f64::INFINITY, 0.0);
        let spans = cell.spans(cell.start());
        spans.corners(self, Extremes::All, &mut Vec::new(), |span, time, length| {
            if last.0 < time {
                visit(&Slice { schedule: self, span: *span }, [last.0, time], [last.1, length]);
            }
            last = (time, length);
        });
    }
}
