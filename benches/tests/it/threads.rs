//! Large maps are cut up for threads, and must come out the same however many there are.

use sweep_benches::environments::{Family, wavy_fronts};
use sweep_benches::{Sweep, standard_spacing};
use sweep_geom::FreeSpace;
use sweep_team::Solver;

#[test]
fn cells_and_flow_are_the_same_to_the_bit_on_any_number_of_threads() {
    let pools = [1, 2, 5]
        .map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    for family in Family::ALL {
        let map = family.generate(30_000);
        let fronts = wavy_fronts(map.bounds());
        let drawn = (family == Family::RectangleRandom).then_some(Sweep::Drawn(&fronts));
        for sweep in Sweep::of_the_paper(map.center).into_iter().chain(drawn) {
            let solve = || {
                let cells = sweep.decompose(&FreeSpace::new(&map.polygons).unwrap()).unwrap();
                let facts = cells.cells().map(|cell| {
                    (cell.from(), cell.to(), cell.longest(), cell.piece_at(cell.start()))
                });
                (
                    facts.collect::<Vec<_>>(),
                    Solver::new(&cells).on_front(standard_spacing()).unwrap(),
                )
            };
            let from_outside = solve();
            for pool in &pools {
                assert!(pool.install(solve) == from_outside, "{family}, {sweep}");
            }
        }
    }
}
