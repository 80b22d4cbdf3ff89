use anyhow::Result;
use sweep_benches::{Sweep, baseline, standard_spacing};

use crate::bench::{
    Bench,
    report::{Table, Target, figure, grouped, milliseconds, row},
    sampling::{Run, agree, compare},
    solve::{RECTANGLE, solve},
};

pub fn run(bench: &mut Bench) -> Result<()> {
    let spacing = standard_spacing();
    let demand = |length| spacing.robots_open(length).expect("generated lengths are modest");
    let mut table = Table::new("map,vertices,robots,rounds,solve ms,baseline ms,ratio");
    for (size, rounds, wanted) in [(100_000, 15, 20.0), (1_000_000, 5, 150.0)] {
        let (size, rounds) = (bench.size(size), bench.rounds(rounds));
        let map = RECTANGLE.generate(size);
        let paper = || Run::of(|| Ok(baseline::solve(&map.polygons, demand).robots));
        let [ours, theirs] = compare(rounds, [&|| solve(&map, Sweep::Linear), &paper])?;
        agree(("the solve", ours.robots()), ("the baseline", theirs.robots()))?;

        let ratio = theirs.over(&ours);
        let what = format!("Solve against the baseline, {} vertices", grouped(size));
        bench.report.target(what, Target::TimesFaster(wanted), ratio);
        table.push(row![
            RECTANGLE,
            map.vertex_count(),
            ours.robots(),
            rounds,
            milliseconds(ours.seconds()),
            milliseconds(theirs.seconds()),
            figure(ratio.median),
        ]);
    }
    bench.report.heading(
        "The paper's method",
        "The baseline keeps chains in a search tree, splits each cell into two nodes, and runs \
         Dinic's algorithm twice, on one core. It validates nothing and proves nothing.",
    );
    bench.report.table("baseline", &table)
}
