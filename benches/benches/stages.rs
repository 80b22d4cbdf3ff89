//! Each stage of the solve on its own, for tuning: `cargo bench -p sweep-benches -- flow`.

use std::time::Duration;

use circulation_flow::Dag;
use criterion::{BenchmarkId, Criterion};
use sweep_benches::environments::{Family, Tangle, wavy_fronts};
use sweep_benches::{Sweep, baseline, standard_spacing};
use sweep_geom::FreeSpace;
use sweep_team::Solver;

const SIZE: usize = 100_000;

fn main() {
    // As the command does.
    sweep_support::threads::allow_busy_waiting();
    let mut criterion = Criterion::default()
        .sample_size(20)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    for family in [Family::RectangleRandom, Family::RingRandom, Family::Comb, Family::Bays] {
        stages(&mut criterion, family);
    }
    tangles(&mut criterion);
    paper(&mut criterion);
    criterion.final_summary();
}

fn stages(criterion: &mut Criterion, family: Family) {
    let (map, spacing) = (family.generate(SIZE), standard_spacing());
    let validate = || FreeSpace::new(&map.polygons).unwrap();
    let (space, fronts) = (validate(), wavy_fronts(map.bounds()));
    let mut group = criterion.benchmark_group(family.name());
    group.bench_function("validate", |bencher| bencher.iter(validate));
    for sweep in Sweep::of_the_paper(map.center).into_iter().chain([Sweep::Drawn(&fronts)]) {
        let decompose = || sweep.decompose(&space).unwrap();
        let cells = decompose();
        group.bench_function(BenchmarkId::new("decompose", sweep), |bencher| {
            bencher.iter(|| decompose().measure());
        });
        group.bench_function(BenchmarkId::new("flow", sweep), |bencher| {
            bencher.iter(|| Solver::new(&cells).on_front(spacing).unwrap());
        });
        group.bench_function(BenchmarkId::new("redeploy", sweep), |bencher| {
            bencher.iter(|| Solver::new(&cells).redeployed(spacing).unwrap());
        });
    }
    group.finish();
}

fn tangles(criterion: &mut Criterion) {
    for tangle in Tangle::ALL {
        let graph = tangle.generate(SIZE);
        let dag = || Dag::new(graph.nodes, graph.arcs.iter().copied()).unwrap();
        criterion.bench_function(&format!("not-planar/flow/{}", tangle.name()), |bencher| {
            bencher.iter(|| dag().min_flow(&graph.demands).unwrap());
        });
    }
}

fn paper(criterion: &mut Criterion) {
    let (map, spacing) = (Family::RectangleRandom.generate(SIZE), standard_spacing());
    let demand = |length| spacing.robots_open(length).unwrap();
    criterion.bench_function("rectangle-random/baseline", |bencher| {
        bencher.iter(|| baseline::solve(&map.polygons, demand));
    });
}
