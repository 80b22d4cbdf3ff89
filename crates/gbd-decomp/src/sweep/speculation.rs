//! The sweep status at the start of a slab: a guess at it from floats, and the check of that guess.

use sweep_support::sort_by_float;

use crate::chain::{Chain, ChainId};
use crate::records::{CellId, Wall, Walls};
use crate::trace::Trace;

/// The pieces in the order that floats give, each with its lower wall's `along`. Where they make no
/// front, there are none.
pub(super) fn guess(trace: &Trace, chains: &[Chain], time: f64) -> Vec<(Walls, f64)> {
    let has_passed = |site: u32| trace.position(site).time <= time;
    let met =
        ChainId::all(chains).filter(|(_, chain)| has_passed(chain.start) & !has_passed(chain.end));
    let walls = met.map(|(id, chain)| {
        let end = chain.site_after(trace, time);
        let along = trace
            .stroke(end.wrapping_add_signed(-chain.step()), end)
            .at(trace.schedule(), time)
            .along;
        let laps =
            trace.period().map(|period| (period, -(along / period).floor().clamp(-1e9, 1e9)));
        let (period, lap) = laps.unwrap_or_default();
        (along + lap * period, Wall { chain: id, lap: lap as i32 }, chain.is_lower_wall())
    });
    let mut walls = sort_by_float(
        &[walls.collect::<Vec<_>>()],
        |wall| wall.0,
        |_, _| std::cmp::Ordering::Equal,
    );
    // A closed front's last piece may reach into the next lap.
    if let (Some(_), Some((_, first, false))) = (trace.period(), walls.first_mut()) {
        first.lap += 1;
        walls.rotate_left(1);
    }
    let pieces =
        walls.as_chunks().0.iter().map(|&[(along, lower, is_lower), (_, upper, is_lower_too)]| {
            (is_lower && !is_lower_too).then_some(([lower, upper], along))
        });
    pieces.collect::<Option<_>>().unwrap_or_default()
}

/// The cell of each guessed piece, if the guess is the true front. A closed front may have been
/// guessed from any piece, and on any lap.
pub(super) fn matching_cells(
    truth: &[(Walls, CellId)],
    guess: &[(Walls, f64)],
) -> Option<Vec<CellId>> {
    let Some(&([first, _], _)) = guess.first() else { return truth.is_empty().then(Vec::new) };
    let start = truth.iter().position(|(walls, _)| walls[0].chain == first.chain)?;
    let ahead = first.lap - truth[start].0[0].lap;
    let (wrapped, rest) = truth.split_at(start);
    let turned = rest
        .iter()
        .map(|piece| (piece, ahead))
        .chain(wrapped.iter().map(|piece| (piece, ahead + 1)));
    let cells = turned.zip(guess).map(|((&(walls, cell), ahead), (guessed, _))| {
        (walls.map(|wall| Wall { lap: wall.lap + ahead, ..wall }) == *guessed).then_some(cell)
    });
    if truth.len() == guess.len() { cells.collect() } else { None }
}
