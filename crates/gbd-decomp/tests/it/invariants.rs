//! What holds for every decomposition.

use gbd_decomp::sweep_geom::{cross, dot};
use gbd_decomp::{Cell, Decomposition, Slice};

use crate::grids::area;

/// How far off a length may be between two times, as `docs/model.md` states it.
fn length_error(cells: &Decomposition, slice: &Slice, times: [f64; 2]) -> f64 {
    let (schedule, bounds) = (cells.schedule(), cells.space().bounds());
    let size = bounds.width() + bounds.height();
    let corners = [bounds.min(), bounds.max()];
    let rounding = f64::EPSILON * corners.iter().map(|at| at.x.abs() + at.y.abs()).sum::<f64>();
    let ray_center = schedule.focus().filter(|_| schedule.period().is_none());
    let grazed = ray_center.zip(slice.walls()).and_then(|(center, walls)| {
        walls.iter().filter(|stroke| stroke.start().point != stroke.end().point).find_map(
            |stroke| {
                let wall = stroke.wall();
                let length = dot(wall.delta(), wall.delta()).sqrt();
                let height = cross(wall.start - center, wall.delta()).abs() / length;
                (height < 4.0 * rounding).then_some(length)
            },
        )
    });
    match grazed {
        None => 1e-8 * size,
        // In these few floats of time the front's end runs the length of the wall.
        Some(wall) if times[1] - times[0] < 32.0 * f64::EPSILON => wall,
        Some(_) => (rounding * size).sqrt(),
    }
}

pub fn assert_sound(cells: &Decomposition, label: &str) {
    let space = cells.space();
    let size = space.bounds().width() + space.bounds().height();
    let tolerance = size * 1e-5;
    let mut areas = vec![0.0; space.region_count()];
    let mut front_lengths = 0.0;
    for cell in cells.cells() {
        assert!(cell.start() < cell.end() && cell.from() < cell.to(), "{label}: {cell:?}");
        let outline = cell.outline(tolerance);
        let holes: f64 = outline.interiors().iter().map(|hole| area(&hole.0)).sum();
        let covered = area(&outline.exterior().0) + holes;
        assert!(
            covered >= -tolerance * (cell.longest() + tolerance),
            "{label}: {cell:?} covers {covered}"
        );
        areas[cell.region().index()] += covered;
        front_lengths += cell.longest();

        let (mut reached, mut longest) = (cell.start(), 0.0_f64);
        cell.for_each_stretch(|slice, times, lengths| {
            assert_eq!(times[0], reached, "{label}: {cell:?}");
            reached = times[1];
            longest = longest.max(lengths[0]).max(lengths[1]);
            let (mut last, error) = (lengths[0], length_error(cells, slice, times));
            for step in 1..=6 {
                let length =
                    slice.length_at(times[0] + (times[1] - times[0]) * f64::from(step) / 6.0);
                let backwards = (last - length) * (lengths[1] - lengths[0]).signum();
                assert!(backwards < error, "{label}: {cell:?} turns within {times:?}");
                last = length;
            }
        });
        assert_eq!(reached, cell.end(), "{label}");
        assert!((longest - cell.longest()).abs() <= 1e-9 * size, "{label}: {cell:?}");
    }
    for (region, covered) in space.regions().zip(areas) {
        let error = (covered - space.region_area(region)).abs();
        assert!(error <= 2.0 * tolerance * front_lengths, "{label}: the area is off by {error}");
    }
    for junction in cells.junctions() {
        assert!(junction.before().all(|cell| cell.to() == junction.id()), "{label}");
        assert!(junction.after().all(|cell| cell.from() == junction.id()), "{label}");
        if cells.schedule().period().is_none() {
            for side in [junction.before().collect::<Vec<_>>(), junction.after().collect()] {
                let pieces: Vec<_> =
                    side.iter().map(|cell| cell.piece_at(junction.time()).unwrap()).collect();
                let in_order = pieces.is_sorted_by(|a, b| a.upper.along <= b.lower.along + 1e-6);
                assert!(in_order, "{label}: {junction:?}");
            }
        }
    }
}

/// The cells' longest fronts and their junctions' degrees, which no symmetry changes.
pub fn assert_alike(first: &Decomposition, second: &Decomposition, tolerance: f64, label: &str) {
    assert_alike_by([first, second], |cell| cell.longest(), tolerance, label);
}

/// A slice this brief lies along a wall that is within rounding of the front.
const INSTANT: f64 = 1e-9;

/// A cell's longest front but for instants, in which the length between two walls is approximate.
pub fn longest_beyond_instants(cell: Cell) -> f64 {
    let mut longest = 0.0_f64;
    cell.for_each_stretch(|slice, _, lengths| {
        if slice.end() - slice.start() > INSTANT {
            longest = longest.max(lengths[0]).max(lengths[1]);
        }
    });
    longest
}

pub fn assert_alike_by(
    [first, second]: [&Decomposition; 2],
    length: fn(Cell) -> f64,
    tolerance: f64,
    label: &str,
) {
    let shape = |cells: &Decomposition| {
        let degree = |id| cells.junction(id).before().len() + cells.junction(id).after().len();
        let mut shape: Vec<_> = cells
            .cells()
            .map(|cell| (degree(cell.from()) + degree(cell.to()), length(cell)))
            .collect();
        shape.sort_by(|a, b| a.partial_cmp(b).unwrap());
        shape
    };
    let (first, second) = (shape(first), shape(second));
    assert_eq!(first.len(), second.len(), "{label}");
    for (a, b) in first.iter().zip(&second) {
        assert!(a.0 == b.0 && (a.1 - b.1).abs() <= tolerance, "{label}: {a:?} against {b:?}");
    }
}
