//! Problems and answers survive `serde`.

use circulation_flow::{BoundedArc, Dag, MinFlow, Network, Outcome};

#[test]
fn answers_come_back_as_they_were() {
    let flow = Dag::new(3, [(0, 1), (1, 2)]).unwrap().min_flow(&[1, 2]).unwrap();
    let text = serde_json::to_string(&flow).unwrap();
    assert_eq!(text, r#"{"value":2,"arc_flows":[2,2],"antichain":[1]}"#);
    assert_eq!(serde_json::from_str::<MinFlow>(&text).unwrap(), flow);

    let network = Network::new(2, [BoundedArc::new(0, 1).at_least(3)], 0, 1).unwrap();
    let outcome = network.min_circulation().unwrap();
    let text = serde_json::to_string(&outcome).unwrap();
    assert_eq!(serde_json::from_str::<Outcome>(&text).unwrap(), outcome);
}

#[test]
fn problems_are_read_back_whole() {
    let text = r#"{"node_count":3,"arcs":[[0,1],[1,2],[1,2]],"incoming_order":[0,2,1]}"#;
    let dag: Dag = serde_json::from_str(text).unwrap();
    assert_eq!(dag.min_flow(&[1, 2, 3]).unwrap().value(), 5);
    assert_eq!(serde_json::to_string(&dag).unwrap(), text);

    let arcs = [BoundedArc::new(1, 0).at_least(4), BoundedArc::new(0, 1).at_most(1)];
    let network = Network::new(2, arcs, 1, 0).unwrap();
    let read: Network = serde_json::from_str(&serde_json::to_string(&network).unwrap()).unwrap();
    assert!(matches!(read.min_circulation(), Ok(Outcome::Optimal(best)) if best.value() == 3));
}

#[test]
fn a_saved_problem_that_is_not_well_posed_is_refused() {
    for (text, cause) in [
        (r#"{"node_count":2,"arcs":[[0,1],[1,0]]}"#, "cycle"),
        (r#"{"node_count":2,"arcs":[[0,2]]}"#, "no node 2"),
        (r#"{"node_count":2,"arcs":[[0,1]],"incoming_order":[1]}"#, "each arc"),
        (r#"{"node_count":4000000000,"arcs":[]}"#, "more than"),
    ] {
        let error = serde_json::from_str::<Dag>(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    let text = r#"{"node_count":2,"source":0,"sink":1,
        "arcs":[{"tail":0,"head":1,"demand":2,"capacity":1}]}"#;
    let error = serde_json::from_str::<Network>(text).unwrap_err().to_string();
    assert!(error.contains("above its capacity"), "{error}");
}
