//! The general solver would cover up a poor start, so the start is judged here on its own.

#[path = "../../../tests/it/swept.rs"]
mod swept;

use rand::{Rng, SeedableRng};

use crate::Dag;
use crate::dag::kernel::Kernel;
use crate::residual::Residual;

#[test]
fn a_planar_drawing_leaves_the_general_solver_nothing_to_do() {
    let rng = &mut rand_chacha::ChaCha8Rng::seed_from_u64(1);
    let mut drawn = 0;
    for round in 0..1500 {
        let graph = swept::Swept::assorted(rng, 500);
        let dag = Dag::new(graph.nodes, graph.arcs).unwrap();
        let dag = dag.with_incoming_order(graph.incoming_order).unwrap();
        let kernel = Kernel::new(&dag);
        let Some(embedding) = &kernel.embedding else { continue };
        drawn += 1;
        let swept = dag.excesses(&graph.demands).unwrap();
        let excess = (kernel.nodes.iter()).map(|&node| {
            if round % 2 == 0 { swept[node as usize] } else { rng.random_range(-9..=9) }
        });

        let mut flow = Residual::new(&kernel.links, excess.collect());
        embedding.start(&mut flow);
        let reaches_deficit = flow.reaching_deficit();
        let unplaced = reaches_deficit
            .iter()
            .zip(&flow.excess)
            .filter(|&(&reaches, &excess)| reaches && excess > 0);
        assert_eq!(unplaced.count(), 0, "round {round}");
    }
    assert!(drawn > 1000, "{drawn}");
}
