//! The forward pass for robots that may leave the front.
//!
//! A robot stays with its piece until another piece needs it, and that one takes the nearest robot
//! that is spare. At each moment every fall in demand is counted before any rise is met. A robot is
//! then spare somewhere as long as the total demand fits the fleet, whatever was chosen before.
//!
//! Only the counts are kept. Who really goes where is chosen once the robots' places are known.

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::shares::{Side, share_out};
use super::{Carried, Counts, peak, release};
use crate::Error;
use crate::graph::{CellGraph, Node};
use crate::problem::Problem;

/// The counts for one region.
pub(crate) fn redeployed(
    problem: &Problem,
    graph: &CellGraph,
    demands: &[Counts],
    fleet: u64,
) -> Result<Vec<Counts>, Error> {
    let mut events: Vec<_> =
        graph.nodes.iter().map(|node| (node.time + 0.0, Event::Junction(node))).collect();
    for (cell, steps) in demands.iter().enumerate() {
        events.extend(steps[1..].iter().map(|step| (step.0 + 0.0, Event::Step(cell))));
    }
    events.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut pass = Pass {
        problem,
        graph,
        demands,
        carried: vec![Carried::default(); demands.len()],
        offers: vec![None; demands.len()],
        index: RTree::new(),
        vacancies: Vec::new(),
        unfielded: fleet,
    };
    for moment in events.chunk_by(|a, b| a.0 == b.0) {
        let time = moment[0].0;
        for (_, event) in moment {
            match *event {
                Event::Junction(node) => pass.pass_junction(node),
                Event::Step(cell) => pass.pass_step(cell, time),
            }
        }
        for (cell, robots) in std::mem::take(&mut pass.vacancies) {
            let region = graph.cells[cell].region();
            pass.fill(cell, robots, time).ok_or(Error::RegionShortOfRobots {
                region,
                robots: fleet,
                time,
            })?;
        }
    }
    Ok(release(problem, graph, demands, &pass.carried))
}

enum Event<'a> {
    Junction(&'a Node),
    /// A cell's demand changes.
    Step(usize),
}

/// Roughly where a cell's spare robots are, and the cell.
type Entry = GeomWithData<[f64; 2], usize>;

struct Pass<'a> {
    problem: &'a Problem,
    graph: &'a CellGraph<'a>,
    demands: &'a [Counts],
    carried: Vec<Carried>,
    /// For each cell with spare robots, its entry in `index` and their number.
    offers: Vec<Option<(Entry, u32)>>,
    index: RTree<Entry>,
    /// The cells that robots must join at this moment, and how many.
    vacancies: Vec<(usize, u32)>,
    unfielded: u64,
}

impl Pass<'_> {
    fn pass_junction(&mut self, node: &Node) {
        let (graph, demands) = (self.graph, self.demands);
        let before: Vec<_> =
            graph.before(node).iter().map(|&cell| (cell, self.carried[cell].held)).collect();
        for &(cell, held) in &before {
            self.offer(cell, if node.after.is_empty() { held } else { 0 }, node.time);
        }
        let limits = |cell: usize| [demands[cell][0].1, peak(&demands[cell]), u32::MAX];
        let after: Vec<_> = node.after.clone().map(|cell| (cell, limits(cell))).collect();
        for (cell, share) in
            node.after.clone().zip(share_out(self.problem, graph, Side::After, &before, &after))
        {
            self.carried[cell].held = share;
            self.pass_step(cell, node.time);
        }
    }

    fn pass_step(&mut self, cell: usize, time: f64) {
        let carried = &mut self.carried[cell];
        let demand = self.demands[cell][carried.joined.len()].1;
        let (joining, spare) = (carried.meet(demand), carried.held - demand);
        if joining > 0 {
            self.vacancies.push((cell, joining));
        }
        self.offer(cell, spare, time);
    }

    /// Notes how many robots a cell can spare from a time on.
    fn offer(&mut self, cell: usize, spare: u32, time: f64) {
        if let Some((entry, _)) = self.offers[cell].take() {
            self.index.remove(&entry);
        }
        if spare > 0 {
            let entry = Entry::new(self.middle(cell, time), cell);
            self.index.insert(entry);
            self.offers[cell] = Some((entry, spare));
        }
    }

    /// Finds robots for a cell, or returns `None` if there are too few.
    fn fill(&mut self, cell: usize, mut robots: u32, time: f64) -> Option<()> {
        let place = self.middle(cell, time);
        while robots > 0 {
            if self.unfielded > 0 {
                (self.unfielded, robots) = (self.unfielded - 1, robots - 1);
                continue;
            }
            let donor = self.donor(place, time)?;
            let (entry, spare) = self.offers[donor].as_mut()?;
            let taken = robots.min(*spare);
            (robots, *spare) = (robots - taken, *spare - taken);
            self.carried[donor].held -= taken;
            if *spare == 0 {
                self.index.remove(entry);
                self.offers[donor] = None;
            }
        }
        Some(())
    }

    /// The nearest cell with a spare robot. One that has ended is worth a little more way, since no
    /// line must close up there.
    fn donor(&self, place: [f64; 2], time: f64) -> Option<usize> {
        let mut near = self.index.nearest_neighbor_iter_with_distance_2(&place).take(8).peekable();
        let &(nearest, square) = near.peek()?;
        let limit = square.sqrt() + 2.0 * self.problem.spacing.gap();
        let mut cells = near.take_while(|found| found.1.sqrt() <= limit).map(|found| found.0.data);
        cells.find(|&cell| self.graph.cells[cell].end() <= time).or(Some(nearest.data))
    }

    fn middle(&self, cell: usize, time: f64) -> [f64; 2] {
        let piece = self.graph.cells[cell].piece_at(time).expect("events lie in their cell's span");
        ((piece.lower.point + piece.upper.point) / 2.0).into()
    }
}
