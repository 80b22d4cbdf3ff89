use std::process::Command;

use anyhow::{Result, ensure};
use sweep_benches::{Sweep, environments::Family};

use crate::bench::{
    Bench,
    command::Problem,
    python::{Script, python_with},
    report::{Table, Target, figure, grouped, milliseconds, row},
    sampling::{agree, compare},
    scratch,
};
use crate::workspace_root;

pub fn run(bench: &mut Bench) -> Result<()> {
    install()?;
    let (folder, size, rounds) = (scratch()?, bench.size(100_000), bench.rounds(15));
    let mut table = Table::new("map,vertices,command ms,Python ms,ratio");
    let (mut cases, mut version) = (Vec::new(), String::new());
    for family in Family::ALL {
        let map = family.generate(size);
        let problem = Problem::generated(folder.path(), &map, Sweep::Linear)?;
        let script = Script::start("shapely", include_str!("package.py"), problem.map())?;
        let [command, python] = compare(
            rounds,
            [&|| Ok(bench.sweepguard.plan(&problem, &[])?.run), &|| script.time("plan")],
        )?;
        agree(
            (&format!("the command on {family}"), command.robots()),
            ("Python", python.robots()),
        )?;
        let ratio = python.over(&command);
        cases.push((family.to_string(), ratio));
        let times = [command, python].map(|runs| milliseconds(runs.seconds()));
        table.push(row![family, map.vertex_count(), times[0], times[1], figure(ratio.median)]);
        version.clone_from(&script.version);
    }
    let what =
        format!("Python on a geometry against the command on WKT, {} vertices", grouped(size));
    bench.report.target_for_all(&what, Target::TimesTheTime(1.0), &cases);
    let text = format!(
        "`sweepguard.plan` on a shapely geometry, in {version}, against `sweepguard plan --json` \
         from start to exit. Rounds: {rounds}."
    );
    bench.report.heading("The Python package", &text);
    bench.report.table("python", &table)
}

/// Builds the package from the working tree, in the same profile as this program.
fn install() -> Result<()> {
    let mut pip = Command::new(python_with("shapely")?);
    pip.args(["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]);
    if cfg!(debug_assertions) {
        pip.env("MATURIN_PEP517_ARGS", "--profile dev");
    }
    ensure!(pip.arg(workspace_root()).status()?.success(), "cannot install the package");
    Ok(())
}
