use anyhow::Result;
use sweep_benches::{Sweep, environments::Family};

use crate::bench::{
    Bench,
    command::Problem,
    report::{Table, Target, figure, grouped, milliseconds, row},
    sampling::{agree, compare},
    scratch,
};

pub fn run(bench: &mut Bench) -> Result<()> {
    let (size, rounds, folder) = (bench.size(100_000), bench.rounds(3), scratch()?);
    let mut table = Table::new("map,sweep,robots,json ms,plain ms,ratio");
    let mut cases = Vec::new();
    for family in Family::ALL {
        let map = family.generate(size);
        for sweep in Sweep::of_the_paper(map.center) {
            let problem = Problem::generated(folder.path(), &map, sweep)?;
            let json = || Ok(bench.sweepguard.plan(&problem, &[])?.run);
            let plain = || bench.sweepguard.plan_by_default(&problem);
            let [json, plain] = compare(rounds, [&json, &plain])?;
            agree(("--json", json.robots()), ("the plain summary", plain.robots()))?;
            let ratio = plain.over(&json);
            cases.push((format!("{family} {sweep}"), ratio));
            let mut row = row![family, sweep, json.robots()];
            row.extend([json, plain].map(|runs| milliseconds(runs.seconds())));
            row.push(figure(ratio.median));
            table.push(row);
        }
    }
    let what = "The plain summary against `--json`";
    bench.report.target_for_all(what, Target::TimesTheTime(5.0), &cases);
    let text = format!(
        "The whole command, on every family of about {} vertices. The plain summary also finds the \
         redeployed team. Rounds: {rounds}.",
        grouped(size)
    );
    bench.report.heading("The plain summary", &text);
    bench.report.table("summary", &table)
}
