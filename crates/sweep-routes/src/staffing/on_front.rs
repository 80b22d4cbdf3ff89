//! The forward pass for robots that stay on the front.
//!
//! The flow says how many robots pass through each cell. Those that are not yet needed pass through
//! it only on paper, so any robot that joins is one of them, and the team stays the flow's.

use gbd_decomp::Cell;

use super::shares::{Side, share_out};
use super::{Carried, Counts, peak, release};
use crate::graph::CellGraph;
use crate::problem::Problem;
use crate::{Error, limits};

/// The counts for a flow that passes [`check_flow`], and demands that it meets.
pub(crate) fn on_front(
    problem: &Problem,
    graph: &CellGraph,
    demands: &[Counts],
    cell_robots: &[u64],
) -> Vec<Counts> {
    let flow = |cell: &Cell| cell_robots[cell.id().index()] as u32;
    let (mut carried, mut fielded) = (vec![Carried::default(); demands.len()], 0);
    for node in &graph.nodes {
        let before: Vec<_> =
            graph.before(node).iter().map(|&cell| (cell, carried[cell].held)).collect();
        let limits =
            |cell: usize| [demands[cell][0].1, peak(&demands[cell]), flow(&graph.cells[cell])];
        let after: Vec<_> = node.after.clone().map(|cell| (cell, limits(cell))).collect();
        for (cell, share) in
            node.after.clone().zip(share_out(problem, graph, Side::After, &before, &after))
        {
            carried[cell].held = share;
            fielded +=
                demands[cell].iter().map(|step| u64::from(carried[cell].meet(step.1))).sum::<u64>();
        }
    }
    if fielded < graph.team(cell_robots) {
        // The flow has robots that nothing needs. Whoever gave it wants them to sweep all the same.
        return graph.cells.iter().map(|cell| vec![(cell.start(), flow(cell))]).collect();
    }
    release(problem, graph, demands, &carried)
}

/// Checks that the counts are a flow of a sane size that meets every demand.
pub(crate) fn check_flow(problem: &Problem, cell_robots: &[u64]) -> Result<(), Error> {
    let cells = &problem.cells;
    if cell_robots.len() != cells.cells().len() {
        return Err(Error::WrongLength { expected: cells.cells().len(), found: cell_robots.len() });
    }
    let robots = |cell: Cell| u128::from(cell_robots[cell.id().index()]);
    for cell in cells.cells() {
        let (robots, demand) = (cell_robots[cell.id().index()], problem.longest_demand(cell));
        if robots < demand {
            return Err(Error::CellShortOfRobots { cell: cell.id(), robots, demand });
        }
    }
    let mut team = 0;
    for junction in cells.junctions() {
        let arriving: u128 = junction.before().map(robots).sum();
        let leaving: u128 = junction.after().map(robots).sum();
        if arriving == 0 {
            team += leaving;
        } else if leaving != 0 && leaving != arriving {
            return Err(Error::Unbalanced(junction.id()));
        }
    }
    limits::check_team(team)
}
