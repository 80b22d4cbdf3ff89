//! What the targets call the solve: from polygons in memory to a team with a checked proof.

use std::time::Instant;

use anyhow::{Error, Result};
use gbd_decomp::Decomposition;
use sweep_benches::{Sweep, environments::Environment, environments::Family, standard_spacing};
use sweep_geom::FreeSpace;
use sweep_team::{Model, Solver};

use super::sampling::Run;

pub const STAGES: [&str; 3] = ["validate", "decompose", "flow"];

/// The jagged obstacles that stand for the paper's maps, under the linear sweep.
pub const RECTANGLE: Family = Family::RectangleRandom;
/// The same under the circular and radial sweeps.
pub const RING: Family = Family::RingRandom;
/// The paper's three settings.
pub const SETTINGS: [Family; 3] =
    [Family::RectangleRegular, Family::RectangleRandom, Family::RectangleVaried];

pub fn solve(map: &Environment, sweep: Sweep) -> Result<Run> {
    solve_for(Model::OnFront, map, sweep)
}

pub fn solve_for(model: Model, map: &Environment, sweep: Sweep) -> Result<Run> {
    timed(model, map, sweep, |_| ())
}

/// Keeps the stages apart, as the command does: cells are measured before the flow begins, and not
/// while its graph is prepared.
pub fn solve_in_stages(map: &Environment, sweep: Sweep) -> Result<Run> {
    timed(Model::OnFront, map, sweep, Decomposition::measure)
}

/// Freeing the memory counts too, as it does for the baseline.
fn timed(model: Model, map: &Environment, sweep: Sweep, finish: fn(&Decomposition)) -> Result<Run> {
    let spacing = standard_spacing();
    let mut since = Instant::now();
    let mut lap = || std::mem::replace(&mut since, Instant::now()).elapsed().as_secs_f64();
    let space = FreeSpace::new(&map.polygons)?;
    let validate = lap();
    let cells = sweep.decompose(&space).map_err(Error::from_boxed)?;
    finish(&cells);
    let decompose = lap();
    let robots = match model {
        Model::Redeployed => Solver::new(&cells).redeployed(spacing)?.robots(),
        _ => Solver::new(&cells).on_front(spacing)?.robots(),
    };
    let flow = lap();
    drop((space, cells));
    let stages = [validate, decompose + lap(), flow];
    Ok(Run { stages, ..Run::new(stages.iter().sum(), robots) })
}

pub fn decompose(map: &Environment, sweep: Sweep) -> Result<Decomposition> {
    let cells = sweep.decompose(&FreeSpace::new(&map.polygons)?).map_err(Error::from_boxed)?;
    cells.measure();
    Ok(cells)
}

/// Each schedule, on the kind of map that the paper tries it on.
pub fn the_papers_cases(size: usize) -> [(Family, Environment, Sweep<'static>); 3] {
    let ring = RING.generate(size);
    let [linear, circular, radial] = Sweep::of_the_paper(ring.center);
    [
        (RECTANGLE, RECTANGLE.generate(size), linear),
        (RING, ring.clone(), circular),
        (RING, ring, radial),
    ]
}
