//! Routes for robots that stay on the front.

use crate::graph::CellGraph;
use crate::problem::Problem;
use crate::progress::Progress;
use crate::staffing::{self, Demands};
use crate::timetable::Timetable;
use crate::{Error, limits};

/// Beyond this many slots, robots join a cell in a few batches instead of one by one.
const MOST_EXACT_SLOTS: f64 = 2e7;
const BATCHES: u64 = 8;

/// How many values a cell's demand may take, or an error if the routes would be too large anyway.
pub(crate) fn levels(problem: &Problem, cell_robots: &[u64]) -> Result<u64, Error> {
    limits::check_size(problem, &|cell| cell_robots[cell.id().index()])?;
    Ok(if limits::exact_slots(problem) > MOST_EXACT_SLOTS { BATCHES } else { u64::MAX })
}

/// The timetable of a graph's cells, for a flow that has been checked.
pub(crate) fn timetable(
    problem: &Problem,
    graph: &CellGraph,
    cell_robots: &[u64],
    levels: u64,
    progress: Progress,
) -> Result<Timetable, Error> {
    let mut demands = Demands::new(problem, graph, levels)?;
    if levels > BATCHES {
        demands = demands.with_lanes(problem, graph);
    }
    let counts = staffing::on_front(problem, graph, &demands.0, cell_robots);
    drop(demands);
    Timetable::new(problem, graph, &counts, progress)?.finish(problem, Vec::new())
}
