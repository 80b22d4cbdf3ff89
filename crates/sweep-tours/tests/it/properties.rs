//! Tours on random maps, under random rules, pass the verifier. `SWEEP_CASES=20` tries twenty times
//! as many.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use sweep_plan::TourRules;
use sweep_tours::{Error, TourGoal};

use crate::case::Case;
use crate::maps::{self, Kind, SIZE};

fn random_rules(random: &mut ChaCha8Rng) -> TourRules {
    let mut base =
        |_| [(); 2].map(|()| f64::from(random.random_range(-2..=2 * SIZE + 2)) / 2.0).into();
    let mut bases: Vec<_> = (0..2).map(&mut base).collect();
    bases.dedup();
    bases.truncate(random.random_range(0..3));
    let mut rules = TourRules::new().with_bases(bases);
    if !rules.bases().is_empty() && random.random() {
        rules = rules
            .with_endurance(random.random_range(10.0..60.0))
            .with_turnaround([0.0, 5.0][random.random_range(0..2)]);
    }
    if random.random() {
        rules = rules.with_acceleration(random.random_range(0.5..4.0));
    }
    if random.random_ratio(1, 3) {
        rules = rules.with_separation(random.random_range(0.1..1.5));
    }
    if random.random_ratio(1, 4) { rules.with_fly_over() } else { rules }
}

/// Where tours are refused, follows what the error says until there are some.
fn check_one(kind: Kind, seed: u64) -> Result<(), String> {
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    let space = if seed % 3 == 2 { maps::jagged(random) } else { maps::grid(random) };
    let sensor =
        ["disc:0.5", "disc:0.83", "exp:0.7", "linear:2", "disc:6"][random.random_range(0..5)];
    let mut case = Case::of(maps::sweep(&space, kind, random), sensor).under(random_rules(random));
    case.tolerance = [0.01, 0.1, 5.0][random.random_range(0..3)];
    let mut robots = random.random_range(1..5);
    for _ in 0..5 {
        match case.plan(TourGoal::quickest(0.6, robots)) {
            Ok(tours) => {
                let (routes, report) = (tours.routes(), case.judge(0.6, tours.routes()));
                assert!(routes.robot_count() as u64 <= robots);
                assert!(routes.distance() >= tours.floor().unwrap_or(0.0) * (1.0 - 1e-9));
                let Some(fault) = report.faults().first() else { return Ok(()) };
                return Err(format!("{fault:?} under {:?}", case.rules));
            }
            Err(
                Error::TooFewForRegions { regions: needed, .. }
                | Error::TooFewForBases { bases: needed, .. },
            ) => {
                robots = needed as u64;
            }
            Err(Error::NoBase(_)) => case.rules = case.rules.with_fly_over(),
            Err(Error::OutOfRange { endurance, .. }) => {
                case.rules = case.rules.with_endurance(endurance)
            }
            Err(error) => return Err(error.to_string()),
        }
    }
    Err("the errors' remedies do not help".into())
}

fn check(kind: Kind, seeds: u64) {
    let factor = std::env::var("SWEEP_CASES").map_or(1, |text| text.parse().unwrap());
    let fault =
        |seed| check_one(kind, seed).err().map(|fault| format!("{kind:?}, seed {seed}: {fault}"));
    let faults: Vec<_> = (0..seeds * factor).filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn linear_tours_verify() {
    check(Kind::Linear, 16);
}

#[test]
fn circular_tours_verify() {
    check(Kind::Circular, 16);
}

#[test]
fn radial_tours_verify() {
    check(Kind::Radial, 16);
}

#[test]
fn tours_of_open_drawn_fronts_verify() {
    check(Kind::OpenFronts, 10);
}

#[test]
fn tours_of_closed_drawn_fronts_verify() {
    check(Kind::ClosedFronts, 10);
}

#[test]
fn tours_of_a_users_own_schedule_verify() {
    check(Kind::Ellipse, 2);
}

#[test]
fn tracks_outlive_a_straightening_that_is_over_the_endurance() {
    for seed in [52, 85] {
        check_one(Kind::Linear, seed).unwrap();
    }
}

#[test]
fn a_chord_of_a_drawn_front_is_flown_whole() {
    check_one(Kind::ClosedFronts, 30).unwrap();
    for seed in [39, 49, 65] {
        check_one(Kind::OpenFronts, seed).unwrap();
    }
}

#[test]
fn lanes_that_part_and_close_again_get_one_between_them() {
    check_one(Kind::OpenFronts, 84).unwrap();
}
