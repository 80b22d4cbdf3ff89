use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use sweep_plan::SaveError;

use super::*;

#[test]
fn every_part_comes_back() {
    for (plan, encoding) in samples().iter().flat_map(|plan| ENCODINGS.map(|to| (plan, to))) {
        let bytes = saved(plan, encoding);
        let loaded = Plan::load(&bytes[..]).unwrap();
        assert_eq!(contents(&loaded), contents(plan));
        assert_eq!(saved(&loaded, encoding), bytes);
    }
}

#[test]
fn floats_come_back_to_the_bit() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let any = std::iter::repeat_with(|| f64::from_bits(random.random()));
    let edges = [5e-324, -0.0, f64::MIN_POSITIVE, 1e15, 0.1 + 0.2];
    let numbers = edges.into_iter().chain(any.filter(|number| number.abs() < 1e15).take(5000));
    let route = numbers.map(|x| Waypoint::new(0.0, None, coord! { x: x, y: x.sin() })).collect();
    let plan =
        samples().remove(0).with_routes(Routes::from_waypoints(vec![route], Clock::Schedule, 1.0));
    for encoding in ENCODINGS {
        assert_eq!(contents(&Plan::load(&saved(&plan, encoding)[..]).unwrap()), contents(&plan));
    }
}

#[test]
fn json_may_be_sorted_indented_marked_and_annotated() {
    let plan = samples().remove(3);
    let mut value: serde_json::Value =
        serde_json::from_slice(&saved(&plan, Encoding::Json)).unwrap();
    value["comment"] = serde_json::json!({ "by": ["me"] });
    value.sort_all_objects();
    let text = format!("\u{feff}{value:#}\r\n");
    assert_eq!(contents(&Plan::load(text.as_bytes()).unwrap()), contents(&plan));
}

#[test]
fn what_could_not_be_loaded_is_not_saved() {
    let route = vec![Waypoint::new(0.0, Some(f64::INFINITY), coord! { x: 0.0, y: 0.0 })];
    let plans = [
        samples().remove(0).with_routes(Routes::from_waypoints(vec![route], Clock::Schedule, 1.0)),
        samples().remove(0).with_certificate(Certificate::Antichain(vec![CellId::new(2)])),
        samples().remove(0).with_tour_rules(TourRules::new()),
        samples().remove(0).with_clearance(f64::NAN),
        samples().remove(3).with_routes(samples()[4].routes().cloned()),
        samples().remove(4).with_routes(None),
        samples().remove(4).with_tour_rules(TourRules::new().with_endurance(f64::INFINITY)),
    ];
    for (plan, encoding) in plans.iter().flat_map(|plan| ENCODINGS.map(|to| (plan, to))) {
        assert!(matches!(plan.save(encoding, Vec::new()), Err(SaveError::Invalid(_))));
    }
}

#[test]
fn a_full_disk_is_reported() {
    for encoding in ENCODINGS {
        let error = samples()[1].save(encoding, &mut [0; 100][..]).unwrap_err();
        assert!(
            matches!(error, SaveError::Io(error) if error.kind() == std::io::ErrorKind::WriteZero)
        );
    }
}
