//! Teams against brute force, and under the symmetries that must keep them.

#[path = "../../../gbd-decomp/tests/it/grids.rs"]
mod grids;

use gbd_decomp::Decomposition;
use gbd_decomp::geo_types::{Coord, MultiPolygon, polygon};
use rand::Rng;
use sensing::{SensorModel, Spacing};
use sweep_geom::{Circular, FreeSpace, Linear, Radial, Reversed, Schedule};
use sweep_team::{Error, FlowGraph, Goal, Model, Solver, best_angle, demand_steps};

use crate::grids::{mapped, random_center, random_map, seeds, xy};

const MODELS: [Model; 2] = [Model::OnFront, Model::Redeployed];

fn sensor(text: &str) -> SensorModel {
    text.parse().unwrap()
}

fn spacing(text: &str) -> Spacing {
    Spacing::new(&sensor(text), 0.8).unwrap()
}

/// Sweep number 0, 1 or 2: linear, circular or radial.
fn sweep(
    map: &MultiPolygon,
    kind: u64,
    center: Coord,
    degrees: f64,
    reversed: bool,
) -> Decomposition {
    fn run<S: Schedule + 'static>(
        map: &MultiPolygon,
        schedule: S,
        reversed: bool,
    ) -> Decomposition {
        let cells = match reversed {
            true => Decomposition::of_polygons(map, Reversed(schedule)),
            false => Decomposition::of_polygons(map, schedule),
        };
        cells.unwrap()
    }
    match kind % 3 {
        0 => run(map, Linear::new(degrees).unwrap(), reversed),
        1 => run(map, Circular::new(center).unwrap(), reversed),
        _ => run(map, Radial::new(center, degrees).unwrap(), reversed),
    }
}

fn teams(cells: &Decomposition, spacing: Spacing) -> [u64; 2] {
    let solver = Solver::new(cells);
    [solver.on_front(spacing).unwrap().robots(), solver.redeployed(spacing).unwrap().robots()]
}

#[test]
fn mirroring_quarter_turns_and_reversal_keep_the_team() {
    for (seed, mut rng) in seeds(600) {
        let (map, center) = (random_map(&mut rng), random_center(&mut rng));
        let degrees = [0.0, 45.0, 90.0, 225.0, 17.0][rng.random_range(0..5)];
        // The discs fit the grid exactly, so rounding would show.
        let spacing = spacing(["exp:1.3", "disc:0.5", "disc:1.5"][rng.random_range(0..3)]);
        let team = teams(&sweep(&map, seed, center, degrees, false), spacing);
        assert!(team[1] <= team[0], "seed {seed}");
        assert_eq!(teams(&sweep(&map, seed, center, degrees, true), spacing), team, "seed {seed}");
        let (mirror, turn) = (|p: Coord| xy(p.x, -p.y), |p: Coord| xy(-p.y, p.x));
        let mirrored = sweep(&mapped(&map, mirror), seed, mirror(center), -degrees, false);
        assert_eq!(teams(&mirrored, spacing), team, "seed {seed}");
        let turned = sweep(&mapped(&map, turn), seed, turn(center), degrees + 90.0, false);
        assert_eq!(teams(&turned, spacing), team, "seed {seed}");
    }
}

fn demand_at(cell: gbd_decomp::Cell, spacing: Spacing, time: f64) -> u64 {
    let Some(length) = cell.length_at(time).filter(|_| time < cell.end()) else { return 0 };
    spacing.robots(length, cell.is_closed()).unwrap()
}

/// The fine sensor makes the solver go through coarse levels first, which the steps never do.
#[test]
fn the_redeployed_team_is_the_peak_of_the_steps_and_the_steps_follow_the_lengths() {
    for (seed, mut rng) in seeds(150) {
        let cells = sweep(&random_map(&mut rng), seed, random_center(&mut rng), 17.0, rng.random());
        let spacing = spacing(if seed % 10 == 0 { "disc:0.002" } else { "exp:2" });
        let team = Solver::new(&cells).redeployed(spacing).unwrap();
        for peak in team.peaks() {
            let mut changes = Vec::new();
            for cell in cells.cells().filter(|cell| cell.region() == peak.region()) {
                let steps = demand_steps(cell, spacing).unwrap();
                for _ in 0..20 {
                    let time = rng.random_range(cell.start()..cell.end());
                    let step = steps[steps.partition_point(|step| step.0 <= time) - 1];
                    assert_eq!(step.1, demand_at(cell, spacing, time), "seed {seed}");
                }
                let mut last = 0;
                for (time, demand) in steps.into_iter().chain([(cell.end(), 0)]) {
                    changes
                        .push((time, demand as i64 - std::mem::replace(&mut last, demand as i64)));
                }
            }
            changes.sort_by(|a, b| a.partial_cmp(b).unwrap());
            let totals = changes.iter().scan(0, |total, change| {
                *total += change.1;
                Some(*total)
            });
            assert_eq!(totals.max(), Some(peak.robots() as i64), "seed {seed}");
        }
    }
}

#[test]
fn near_ties_never_leave_a_team_unproven() {
    let mut valid = 0;
    for (seed, mut rng) in seeds(600) {
        let (sin, cos) = 30_f64.to_radians().sin_cos();
        let turn = |p: Coord| xy(p.x * cos - p.y * sin + 0.3, p.x * sin + p.y * cos + 700.7);
        let (map, center) = (mapped(&random_map(&mut rng), turn), turn(random_center(&mut rng)));
        if FreeSpace::new(&map).is_ok() {
            let team = teams(&sweep(&map, seed, center, 30.0, rng.random()), spacing("disc:0.5"));
            assert!(0 < team[1] && team[1] <= team[0], "seed {seed}");
            valid += 1;
        }
    }
    assert!(valid > 300, "only {valid} maps stayed valid when turned");
}

/// Each half of the arc is a hair over three footprints long just as it touches the far wall.
#[test]
fn a_demand_that_lasts_an_instant_beside_a_tangent_counts_in_both_directions() {
    let field = polygon![(x: 0., y: -3.), (x: 10., y: -3.), (x: 10., y: 3.), (x: 0., y: 3.)].into();
    for reversed in [false, true] {
        assert_eq!(
            teams(&sweep(&field, 1, xy(-5000, 0), 0.0, reversed), spacing("disc:0.5")),
            [8, 8]
        );
    }
}

/// One side of the wall gains what the other loses, so no time is ruled out until it is searched.
#[test]
fn a_long_plateau_is_searched_part_by_part() {
    let field = polygon!(
        exterior: [(x: 0., y: 0.), (x: 100., y: 0.), (x: 100., y: 100.), (x: 0., y: 100.)],
        interiors: [[(x: 10., y: 10.), (x: 90., y: 90.), (x: 50., y: 50.000001)]],
    );
    assert_eq!(
        teams(&sweep(&field.into(), 0, xy(0, 0), 0.0, false), spacing("disc:0.0001"))[1],
        500_001
    );
}

#[test]
fn a_shared_graph_serves_its_own_cells_and_no_others() {
    let mut maps = seeds(2).map(|(_, mut rng)| random_map(&mut rng));
    let [own, other] = [0; 2].map(|_| sweep(&maps.next().unwrap(), 0, xy(0, 0), 0.0, false));
    let graph = FlowGraph::default();
    for spacing in ["exp:1", "disc:0.5"].map(spacing) {
        let expected = Solver::new(&own).on_front(spacing);
        assert_eq!(Solver::with_graph(&own, &graph).on_front(spacing), expected);
        let misused = Solver::with_graph(&other, &graph).on_front(spacing);
        assert!(matches!(misused, Err(Error::Unproven(_))), "{misused:?}");
    }
}

#[test]
fn a_tiny_sensor_is_counted_without_listing_every_step() {
    let kite =
        polygon![(x: 0., y: 0.), (x: 30., y: -20.), (x: 100., y: 0.), (x: 30., y: 20.)].into();
    assert_eq!(
        teams(&sweep(&kite, 0, xy(0, 0), 0.0, false), spacing("disc:0.00000003")),
        [666_666_667; 2]
    );
}

#[test]
fn a_fleet_gets_the_highest_probability_that_fits() {
    for (seed, mut rng) in seeds(120) {
        let cells = sweep(&random_map(&mut rng), seed, random_center(&mut rng), 0.0, false);
        let sensor = sensor(
            ["exp:1", "gauss:1", "linear:2", "table:(0 0.9, 1 0.6, 3 0.6)"][rng.random_range(0..4)],
        );
        let solver = Solver::new(&cells);
        for model in MODELS {
            let fleet = rng.random_range(1..60);
            let fits = |fleet, probability| {
                Spacing::new(&sensor, probability)
                    .is_ok_and(|spacing| solver.robots(model, spacing).unwrap() <= fleet)
            };
            match solver.best_probability(model, &sensor, fleet) {
                Ok(best) => {
                    assert!(fits(fleet, best) && !fits(fleet, best + 2e-10), "seed {seed}");
                    assert!(
                        teams(&cells, Spacing::new(&sensor, best).unwrap())[1] <= fleet,
                        "seed {seed}"
                    );
                }
                Err(Error::FleetTooSmall { smallest, .. }) => {
                    assert!(
                        smallest > fleet && fits(smallest, 1e-300) && !fits(smallest - 1, 1e-300),
                        "seed {seed}"
                    );
                }
                Err(error) => panic!("seed {seed}: {error}"),
            }
        }
    }
}

#[test]
fn the_best_angle_beats_every_whole_degree_and_finds_the_main_walls() {
    let (sin, cos) = 24.456_f64.to_radians().sin_cos();
    let strip =
        polygon![(x: 0., y: 0.), (x: 900., y: 0.), (x: 900., y: 10.), (x: 0., y: 10.)].into();
    let strip = mapped(&strip, |p| xy(p.x * cos - p.y * sin, p.x * sin + p.y * cos));
    let maps = seeds(2).take(2).map(|(_, mut rng)| random_map(&mut rng)).chain([strip]);
    for (index, map) in maps.enumerate() {
        let (space, sensor) = (FreeSpace::new(&map).unwrap(), sensor("exp:1"));
        let decompose = |angle| Ok(Decomposition::new(&space, Linear::new(angle).unwrap())?);
        for (model, goal) in MODELS.into_iter().zip([Goal::Fleet(30), Goal::Probability(0.8)]) {
            let score = |angle| {
                let cells = decompose(angle).unwrap();
                match goal {
                    Goal::Fleet(fleet) => {
                        -Solver::new(&cells).best_probability(model, &sensor, fleet).unwrap_or(0.0)
                    }
                    _ => Solver::new(&cells).robots(model, spacing("exp:1")).unwrap() as f64,
                }
            };
            let angle =
                best_angle(&space, 180, decompose, (model, &sensor, goal), &|_, _| {}).unwrap();
            let best = score(angle);
            assert!((0..360).all(|degrees| best <= score(f64::from(degrees))));
            if index == 2 && model == Model::OnFront {
                assert!((angle - 24.456).abs() < 1e-9, "{angle}");
            }
        }
    }
}
