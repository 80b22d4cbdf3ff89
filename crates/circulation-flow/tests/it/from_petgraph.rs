//! Problems that come as `petgraph` graphs.

use circulation_flow::{ArcId, Dag, Error, Network, Outcome};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::stable_graph::StableDiGraph;
use petgraph::visit::Reversed;

#[test]
fn a_dag_keeps_its_indices_whatever_holds_it() {
    let edges = [(3, 1), (0, 3), (0, 2), (3, 4)];
    let graph = DiGraph::<(), ()>::from_edges(edges);
    let flows = |dag: Result<Dag, Error>, demands: &[u64]| {
        dag.unwrap().min_flow(demands).unwrap().arc_flows().to_vec()
    };
    assert_eq!(flows(Dag::from_petgraph(&graph), &[2, 1, 7, 3]), [2, 5, 7, 3]);
    let reversed = Dag::from_petgraph(Reversed(&graph)).unwrap();
    assert!(reversed.arcs().map(|(tail, head)| (head.into(), tail.into())).eq(edges));

    let mut holed = StableDiGraph::<(), ()>::from_edges(edges);
    holed.remove_node(NodeIndex::new(2));
    assert_eq!(Dag::from_petgraph(&holed).unwrap().node_count(), 5);
    assert_eq!(flows(Dag::from_petgraph(&holed), &[2, 1, 3]), [2, 5, 3]);

    let cycle = DiGraph::<(), ()>::from_edges([(0, 1), (1, 0)]);
    assert!(matches!(Dag::from_petgraph(&cycle), Err(Error::Cycle(_))));
}

#[test]
fn a_network_takes_its_bounds_from_the_edges() {
    let network = |back: (u64, Option<u64>), sink: usize| {
        let edges = [(0, 1, (0, None)), (1, 2, (5, None)), (2, 1, back), (2, 3, (0, None))];
        let graph = DiGraph::<(), (u64, Option<u64>)>::from_edges(edges);
        Network::from_petgraph(&graph, 0.into(), NodeIndex::new(sink), |edge| *edge.weight())
    };
    let outcome = network((0, Some(2)), 3).unwrap().min_circulation().unwrap();
    assert!(matches!(outcome, Outcome::Optimal(best) if best.arc_flows() == [3, 5, 2, 3]));
    assert_eq!(network((3, Some(2)), 3).unwrap_err(), Error::DemandAboveCapacity(ArcId::new(2)));
    assert!(matches!(network((0, None), 4), Err(Error::UnknownNode { .. })));
}
