//! The cell graph as other programs take it.

use gbd_decomp::Decomposition;
use gbd_decomp::sweep_geom::Linear;

use crate::cases::{polygons, rectangle};

/// One cell splits round an obstacle, and joins again.
fn four_cells() -> Decomposition {
    let map = polygons(&[rectangle(0.0, 0.0, 10.0, 6.0), rectangle(3.0, 1.0, 5.0, 4.0)]);
    Decomposition::of_polygons(&map, Linear::new(0.0).unwrap()).unwrap()
}

#[test]
fn ids_print_and_numbers_are_looked_up_with_a_check() {
    let cells = four_cells();
    let cell = cells.cell_at(3).unwrap();
    assert_eq!(format!("{} {:>3} {}", cell.id(), cell.from(), cell.region()), "3   2 0");
    assert_eq!(cells.junction_at(3).map(|junction| junction.id()), Some(cell.to()));
    for index in [4, u32::MAX as usize, usize::MAX] {
        assert!(cells.cell_at(index).is_none() && cells.junction_at(index).is_none());
    }
}

#[test]
fn the_petgraph_graph_has_the_same_numbers() {
    use gbd_decomp::petgraph::visit::EdgeRef;

    let cells = four_cells();
    let graph = cells.to_petgraph();
    let edges = graph.edge_references().map(|edge| {
        assert_eq!(edge.id().index(), edge.weight().id().index());
        (edge.source().index(), edge.target().index(), edge.weight().longest())
    });
    assert_eq!(Vec::from_iter(edges), [(0, 1, 6.0), (1, 2, 1.0), (1, 2, 2.0), (2, 3, 6.0)]);
    assert!(graph.node_weights().map(|junction| junction.time()).eq([0.0, 3.0, 5.0, 10.0]));
}

#[test]
fn cells_and_junctions_serialise() {
    use serde_json::json;

    let saved = serde_json::to_value(four_cells()).unwrap();
    assert_eq!(
        saved["cells"][2],
        json!({
            "id": 2, "region": 0, "from": 1, "to": 2,
            "start": 3.0, "end": 5.0, "closed": false, "longest": 2.0,
        })
    );
    assert_eq!(
        saved["junctions"][1],
        json!({"id": 1, "time": 3.0, "before": [0], "after": [1, 2]})
    );
    assert_eq!(["cells", "junctions"].map(|key| saved[key].as_array().unwrap().len()), [4, 4]);
}
