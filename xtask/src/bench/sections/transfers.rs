use anyhow::Result;
use sweep_benches::{Sweep, environments::Family};

use crate::bench::{
    Bench,
    command::Problem,
    report::{Table, Target, figure, grouped, milliseconds, row},
    sampling::{Run, compare},
    scratch,
};

pub fn run(bench: &mut Bench) -> Result<()> {
    let (size, rounds, folder) = (bench.size(100_000), bench.rounds(3), scratch()?);
    let mut table = Table::new("map,robots redeployed,solve ms,routes ms,ratio,closest ms,MB");
    let mut cases = Vec::new();
    for family in Family::ALL {
        let problem = Problem::generated(folder.path(), &family.generate(size), Sweep::Linear)?;
        let solve = || {
            let outcome = bench.sweepguard.plan(&problem, &[])?;
            Ok(Run { seconds: outcome.solve_seconds()?, ..outcome.run })
        };
        let routes = || {
            let outcome = bench.sweepguard.plan(&problem, &["--redeploy", "--speed", "1"])?;
            // Only a command that has worked out every route knows the distance.
            outcome.number("/distance")?;
            let seconds = outcome.number("/seconds/routes")?;
            let before = outcome.number("/seconds/read")? + outcome.solve_seconds()?;
            let stages = [before, seconds, outcome.run.seconds - before - seconds];
            Ok(Run { seconds, stages, ..outcome.run })
        };
        let [solve, routes] = compare(rounds, [&solve, &routes])?;
        let ratio = routes.over(&solve);
        cases.push((family.to_string(), ratio));
        table.push(row![
            family,
            routes.robots(),
            milliseconds(solve.seconds()),
            milliseconds(routes.seconds()),
            figure(ratio.median),
            milliseconds(routes.spread(|run| run.stages[2]).median),
            figure(routes.spread(|run| run.megabytes).median),
        ]);
    }
    let what = format!("Redeployed routes against the solve at {} vertices", grouped(size));
    bench.report.target_for_all(&what, Target::TimesTheTime(200.0), &cases);
    let text = format!(
        "`sweepguard plan --redeploy --speed 1` on every family, under the linear sweep. The \
         routes' time is the one that `--json` gives. The rest of the command's goes to finding \
         the closest approach. Rounds: {rounds}."
    );
    bench.report.heading("Redeployed routes on every family", &text);
    bench.report.table("transfers", &table)
}
