use std::f64::consts::TAU;

use gbd_decomp::Decomposition;
use geo_types::{LineString, coord};
use sweep_benches::{environments::Family, standard_spacing};
use sweep_geom::{Circular, Drawn};
use sweep_team::Solver;

#[test]
fn fine_polygons_as_rings_come_close_to_the_circular_sweep_among_convex_obstacles() {
    let map = Family::Convex.generate(2_000);
    let ring = |radius: f64| {
        let corner = |step: u32| {
            let (y, x) = (TAU * f64::from(step % 720) / 720.0).sin_cos();
            map.center + coord! { x: x, y: y } * radius
        };
        (0..=720).map(corner).collect::<LineString>()
    };
    let rings = [0.0, 0.1, 0.4, 1.0].map(|share| ring(share * map.bounds().width()));
    let drawn = Decomposition::of_polygons(&map.polygons, Drawn::new(&rings).unwrap()).unwrap();
    let circle =
        Decomposition::of_polygons(&map.polygons, Circular::new(map.center).unwrap()).unwrap();
    let teams = |cells: &Decomposition| {
        let (solver, spacing) = (Solver::new(cells), standard_spacing());
        [solver.on_front(spacing).unwrap().robots(), solver.redeployed(spacing).unwrap().robots()]
    };
    for (drawn, circle) in teams(&drawn).into_iter().zip(teams(&circle)) {
        assert!(circle > 100 && drawn.abs_diff(circle) * 50 <= circle, "{drawn} against {circle}");
    }
}
