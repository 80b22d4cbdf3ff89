//! Shares out the robots at a junction among the cells on one side of it, so that each robot stays
//! near where it is.

use crate::axis::Axis;
use crate::formation::even_place;
use crate::graph::CellGraph;
use crate::problem::Problem;
use crate::section::Section;

/// The cells that end at a junction, or those that begin.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Before,
    After,
}

/// The robots for each of the cells `to`, on one side, out of those of the cells `from`.
///
/// Each cell has three rising limits. None gets more than one limit until all have reached theirs.
pub(super) fn share_out(
    problem: &Problem,
    graph: &CellGraph,
    side: Side,
    from: &[(usize, u32)],
    to: &[(usize, [u32; 3])],
) -> Vec<u32> {
    let robots: u32 = from.iter().map(|cell| cell.1).sum();
    if to.len() <= 1 || robots == 0 {
        return vec![robots; to.len()];
    }
    let schedule = problem.schedule();
    let section = |cell: usize, is_start: bool| {
        let cell = graph.cells[cell];
        let piece = cell.piece_at(if is_start { cell.start() } else { cell.end() });
        Section::new(&piece.expect("a cell has a piece at both ends"), cell.is_closed(), schedule)
    };
    let sources: Vec<_> = from.iter().map(|cell| section(cell.0, side == Side::Before)).collect();
    let targets: Vec<_> = to.iter().map(|cell| section(cell.0, side == Side::After)).collect();
    let axis = Axis::new([&sources, &targets], problem.period);
    let mut places = Vec::new();
    for ((&(_, count), piece), offset) in from.iter().zip(&sources).zip(&axis.offsets[0]) {
        for rank in 0..count {
            let fraction = even_place(problem.spacing, piece.is_closed, rank, count);
            let place = piece.along(schedule, fraction) + offset;
            places.push(place + axis.wrap(1, &targets, place));
        }
    }
    places.sort_by(f64::total_cmp);

    let total = |tier: usize| to.iter().map(|cell| u64::from(cell.1[tier])).sum::<u64>();
    let tier = (0..2).find(|&tier| total(tier) >= robots.into()).unwrap_or(2);
    let piece = |((cell, piece), &offset): ((&(usize, [u32; 3]), &Section), &f64)| {
        let least = tier.checked_sub(1).map_or(0, |below| cell.1[below]);
        (piece.shifted(offset).ends, [least, cell.1[tier]])
    };
    nearest_shares(
        &places,
        &to.iter().zip(&targets).zip(&axis.offsets[1]).map(piece).collect::<Vec<_>>(),
    )
}

/// How many robots go to each piece, given its ends and the least and the most that it may get.
fn nearest_shares(robots: &[f64], pieces: &[([f64; 2], [u32; 2])]) -> Vec<u32> {
    let total = |bound: usize| pieces.iter().map(|piece| i64::from(piece.1[bound])).sum::<i64>();
    let (mut later, mut given, count) = ([total(0), total(1)], 0, robots.len() as i64);
    let share = |(at, &(ends, bounds)): (usize, &([f64; 2], [u32; 2]))| {
        let [least, most] = bounds.map(i64::from);
        later = [later[0] - least, later[1] - most];
        let border = pieces.get(at + 1).map_or(f64::INFINITY, |next| ends[1].midpoint(next.0[0]));
        let below = robots.partition_point(|&place| place < border) as i64;
        let end =
            below.clamp(count - later[1], count - later[0]).clamp(given + least, given + most);
        (end - std::mem::replace(&mut given, end)) as u32
    };
    pieces.iter().enumerate().map(share).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moves_robots_across_a_border_only_to_keep_a_bound() {
        let shares = |lower: [u32; 2], upper: [u32; 2]| {
            nearest_shares(&[1.0, 2.0, 3.0, 7.0], &[([0.0, 5.0], lower), ([5.0, 8.0], upper)])
        };
        assert_eq!(shares([1, 9], [1, 9]), [3, 1]);
        assert_eq!(shares([1, 9], [2, 9]), [2, 2]);
        assert_eq!(shares([0, 1], [0, 9]), [1, 3]);
    }
}
