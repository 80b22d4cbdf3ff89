//! What the tracks of tours see.

use std::f64::consts::TAU;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use sweep_geom::{Circular, Radial};

use super::*;

/// Little enough that few whole fronts are probed, and the probes beside events must do the work.
const LEAST: f64 = 0.001;

fn tours(outer: Ring, holes: Vec<Ring>) -> Trial {
    Trial::new(space(outer, holes)).touring(TourRules::new().with_fly_over())
}

fn field(height: f64) -> Trial {
    tours(rectangle(0.0, 0.0, 100.0, height), vec![])
}

#[test]
fn one_robot_may_fly_all_lanes_in_any_order_and_direction() {
    let lanes = [
        track(&[(100.0, 15.0), (0.0, 15.0)]),
        track(&[(0.0, 25.0), (60.0, 25.0)]),
        track(&[(0.0, 5.0), (100.0, 5.0)]),
        track(&[(100.0, 25.0), (60.0, 25.0)]),
    ];
    let coverage = field(30.0).passes(&[flown(&lanes)]);
    assert!(coverage.is_exhaustive());
    assert_eq!(coverage.worst().unwrap().probability(), 1.0);
    field(30.0).passes(&[flown(&lanes[..1]), flown(&lanes[1..])]);
    assert_near(field(30.0).fault(&[flown(&lanes[..3])], unseen).place(), (80.0, 30.0), 20.0);
}

#[test]
fn two_passes_of_one_robot_both_count() {
    let sensor = SensorModel::exponential(0.05).unwrap();
    let trial = Trial { sensor, probability: 0.5, ..field(30.0) };
    let route = flown(&[track(&[(0.0, 1.0), (100.0, 1.0), (100.0, 29.0), (0.0, 29.0)])]);
    let worst = trial.passes(&[route]).worst().unwrap();
    let expected = 1.0 - (1.0 - (-0.05_f64 * 14.0).exp()).powi(2);
    assert!((worst.probability() - expected).abs() < 1e-7);
}

#[test]
fn a_transfer_sees_nothing() {
    let route = flown(&[track(&[(0.0, 5.0), (100.0, 5.0)]), via(&[(100.0, 15.0), (0.0, 15.0)])]);
    assert_eq!(field(20.0).fault(&[route], unseen).place().unwrap().y, 20.0);
}

#[test]
fn plain_lanes_miss_the_wedges_beside_a_slanted_wall() {
    let lanes = [track(&[(0.0, 5.0), (100.0, 5.0)]), track(&[(100.0, 15.0), (25.0, 15.0)])];
    for effort in [1.0, LEAST] {
        let trial = Trial {
            effort,
            ..tours(vec![(0., 0.), (100., 0.), (100., 20.), (50., 20.), (0., 10.)], vec![])
        };
        assert_near(trial.fault(&[flown(&lanes)], unseen).place(), (25.0, 15.0), 1e-3);
        // A track may lie on the wall.
        trial.passes(&[flown(&lanes), flown(&[track(&[(25.0, 15.0), (0.0, 10.0)])])]);
        let short = flown(&[track(&[(25.0, 15.0), (0.01, 10.002)])]);
        assert_near(trial.fault(&[flown(&lanes), short], unseen).place(), (0.01, 10.0), 0.01);
    }
}

#[test]
fn a_track_on_a_wall_does_not_see_through_it() {
    let fence = vec![(40.0, 3.0), (60.0, 4.0), (60.0, 4.00001), (40.0, 3.00001)];
    let trial = tours(rectangle(0.0, 0.0, 100.0, 10.0), vec![fence]);
    let lane = track(&[(0.0, 5.0), (100.0, 5.0)]);
    trial.passes(&[flown(&[lane.clone(), track(&[(60.0, 4.0), (40.0, 3.0)])])]);
    trial.fault(&[flown(&[lane, track(&[(60.0, 4.00001), (40.0, 3.00001)])])], unseen);
}

#[test]
fn a_lapse_where_two_tracks_cross_is_found() {
    // Only at the crossing, which is at no waypoint's time, are both over 5 from the upper wall.
    let routes = |depth: f64| {
        let slanted = |from: f64, to: f64| track(&[(0.0, from - depth), (100.0, to - depth)]);
        [flown(&[slanted(7.0, 2.0), slanted(4.0, 6.5), track(&[(0.0, 1.0), (100.0, 1.0)])])]
    };
    for effort in [1.0, LEAST] {
        let trial = Trial { effort, ..field(10.0) };
        trial.passes(&routes(0.0));
        assert_near(trial.fault(&routes(1e-4), unseen).place(), (40.0, 10.0), 1e-3);
    }
}

#[test]
fn only_a_lapse_of_rounding_error_is_forgiven() {
    let broken =
        |by: f64| [flown(&[track(&[(0., 5.), (37., 5.)]), track(&[(100., 5.), (37. + by, 5.)])])];
    field(10.0).passes(&broken(1e-7));
    assert_near(field(10.0).fault(&broken(1e-4), unseen).place(), (37.0, 5.0), 1e-3);

    let leaning = |by: f64| tours(vec![(0., 0.), (100., 0.), (100., 20.), (-by, 20.)], vec![]);
    let lanes = [flown(&[track(&[(0., 5.), (100., 5.), (100., 15.), (0., 15.)])])];
    leaning(1e-7).passes(&lanes);
    assert!(leaning(1e-3).fault(&lanes, unseen).place().unwrap().x < 0.0);
}

#[test]
fn a_track_may_lie_on_a_wall_that_is_all_but_along_the_front() {
    // So far from the origin, rounding moves such a wall a millimetre along the front.
    let shift = |points: &[(f64, f64)]| -> Ring {
        points.iter().map(|point| (point.0 + 4e6 / 3.0, point.1 + 5e6)).collect()
    };
    let lean = 3e-3;
    let trial = tours(shift(&[(0., 0.), (100., 0.), (100., 10.), (-lean, 10.)]), vec![]);
    let lane = track(&shift(&[(0.0, 5.0), (100.0, 5.0)]));
    let up_the_wall = track(&shift(&[(0.0, 0.0), (-lean / 2.0, 5.0)]));
    let beyond = |y: f64| track(&shift(&[(-lean / 2.0, y), (-lean, 10.0)]));
    let second = track(&shift(&[(0.0, 5.0), (-lean / 2.0, 10.0)]));
    trial.passes(&[flown(&[lane.clone(), up_the_wall.clone(), beyond(5.0), second])]);
    trial.fault(&[flown(&[lane, up_the_wall, beyond(5.0)])], unseen);
}

fn diamond() -> Trial {
    tours(vec![(10.0, 0.0), (0.0, 10.0), (-10.0, 0.0), (0.0, -10.0)], vec![])
}

#[test]
fn a_lone_track_on_a_closed_front_counts_once_even_at_its_waypoints() {
    let trial = Trial {
        schedule: Box::new(Circular::new(Coord::zero()).unwrap()),
        sensor: SensorModel::table([(6.0, 1.0), (6.0, 0.6), (100.0, 0.6)]).unwrap(),
        probability: 0.8,
        ..diamond()
    };
    let spoke = |(x, y): (f64, f64), radii: &[f64]| -> Vec<Stop> {
        let on = radii.iter().map(|&radius| (coord! { x: x, y: y } * radius, Some(radius)));
        on.chain([(Coord::zero(), None)]).collect()
    };
    let others = [(0., 1.), (-1., 0.), (0., -1.)].map(|way| spoke(way, &[10.0, 3.0])).concat();
    let once = spoke((1.0, 0.0), &[0.0, 2.0, 2.0, 2.5, 3.0, 10.0]);
    assert_near(trial.fault(&[flown(&[once, others.clone()])], unseen).place(), (-3., 0.), 1e-3);
    // There and back is two passes, which see the far side with 0.6 each.
    trial.passes(&[flown(&[spoke((1.0, 0.0), &[0.0, 10.0, 0.0]), others])]);
}

#[test]
fn a_ray_may_be_followed_backwards_but_not_across_its_start() {
    let trial = Trial { schedule: Box::new(Radial::new(Coord::zero(), 0.0).unwrap()), ..diamond() };
    let stop = |time: f64| (coord! { x: 5.0 * time.cos(), y: 5.0 * time.sin() }, Some(time));
    let mut orbit: Vec<_> = (0..=61).rev().map(|at| stop(TAU * f64::from(at) / 61.0)).collect();
    trial.passes(&[flown(&[orbit.clone()])]);
    orbit.push(stop(TAU - 0.05));
    trial.fault(&[flown(&[orbit])], |kind| *kind == FaultKind::Strays);
}

/// Tracks across a strip 20 wide that wander at random, each cut at random. A `disc:5` sees all of
/// a front just if no end is over 5 from a track and no gap is over 10.
#[test]
fn verdicts_agree_with_dense_sampling() {
    let mut random = ChaCha8Rng::seed_from_u64(5);
    let mut verdicts = [0; 2];
    for round in 0..150 {
        let mut tracks = Vec::new();
        for middle in [3.0, 4.0, 10.0, 16.0, 17.0] {
            let mut xs: Vec<_> = (0..6).map(|_| f64::from(random.random_range(1..100))).collect();
            xs.extend([0.0, 100.0]);
            xs.sort_by(f64::total_cmp);
            xs.dedup();
            let mut points: Ring =
                xs.into_iter().map(|x| (x, middle + random.random_range(-2.6..2.6))).collect();
            if random.random_bool(0.5) {
                points.reverse();
            }
            points.truncate(points.len() - usize::from(random.random_bool(0.1)));
            tracks.push(points);
        }
        let excess = |x: f64| {
            let legs = tracks.iter().flat_map(|track| track.windows(2));
            let crossed = legs.filter(|leg| (leg[0].0 < x) != (leg[1].0 < x));
            let height = |leg: &[(f64, f64)]| {
                leg[0].1 + (leg[1].1 - leg[0].1) * (x - leg[0].0) / (leg[1].0 - leg[0].0)
            };
            // A wall is like a neighbour 5 beyond it.
            let mut ys: Vec<_> = crossed.map(height).chain([-5.0, 25.0]).collect();
            ys.sort_by(f64::total_cmp);
            ys.windows(2).map(|pair| pair[1] - pair[0] - 10.0).fold(f64::MIN, f64::max)
        };
        let worst =
            (0..5000).map(|at| excess((f64::from(at) + 0.5) / 50.0)).fold(f64::MIN, f64::max);
        // No track's slope is over 5.2, so a gap is within 0.11 of that at the nearest sample.
        if (-0.11..1e-4).contains(&worst) {
            continue;
        }
        let route = flown(&tracks.iter().map(|points| track(points)).collect::<Vec<_>>());
        for effort in [1.0, LEAST] {
            let report = Trial { effort, ..field(20.0) }.judge(std::slice::from_ref(&route));
            assert_eq!(report.passed(), worst < 0.0, "round {round}: {:?}", report.faults());
        }
        verdicts[usize::from(worst < 0.0)] += 1;
    }
    assert!(verdicts[0] > 20 && verdicts[1] > 20, "{verdicts:?}");
}

#[test]
fn one_short_leg_is_missed_among_a_hundred_thousand() {
    let (y, x) = 0.5_f64.sin_cos();
    let turned = |(along, across): (f64, f64)| (along * x - across * y, along * y + across * x);
    let outline = rectangle(0.0, 0.0, 1000.0, 1000.0).into_iter().map(turned).collect();
    let schedule = Box::new(Linear::new(0.5_f64.to_degrees()).unwrap());
    let trial = Trial { schedule, ..tours(outline, vec![]) };
    let lane = |lane: u32| -> Vec<Stop> {
        let across = 5.0 + 10.0 * f64::from(lane);
        let inner = (0..999).map(|step| f64::from(step) + 0.3 + f64::from(lane) / 173.0);
        let alongs = [0.0].into_iter().chain(inner).chain([1000.0]);
        let on = alongs.map(|along| (turned((along, across)).into(), Some(along)));
        on.chain([(turned((1000.0, across)).into(), None)]).collect()
    };
    let mut lanes: Vec<_> = (0..100).map(lane).collect();
    let last = lanes[61][617].0;
    lanes[61].insert(618, (last, None));
    let report = trial.judge(&[flown(&lanes)]);
    assert!(report.coverage().is_exhaustive());
    assert_eq!(report.fault_count(), 1);
    assert_near(report.faults()[0].place(), last.x_y(), 1.1);
}
