//! On a handful of tracks, the search is compared with every order, direction and share.

use fastrand::Rng;
use tour_routing::{End, Error, Point, Problem, StraightLines, Tour, Track, TrackId};

const BASE: Point = [50.0, 0.0];

fn distance(from: Point, to: Point) -> f64 {
    (to[0] - from[0]).hypot(to[1] - from[1])
}

fn random_tracks(seed: u64, count: usize) -> Vec<[Point; 2]> {
    let mut random = Rng::with_seed(seed);
    let mut point = || [(); 2].map(|()| f64::from(random.u32(0..100)));
    (0..count).map(|_| [point(), point()]).collect()
}

fn problem(tracks: &[[Point; 2]]) -> Problem {
    let track = |&ends: &[Point; 2]| Track::new(ends, distance(ends[0], ends[1]));
    Problem::new(tracks.iter().map(track).collect()).with_bases(vec![BASE])
}

fn solve(problem: &Problem) -> Result<Vec<Tour>, Error> {
    problem.solve(&mut StraightLines::new(problem, 1.0))
}

/// The shortest way from a point through a set of tracks, given as bits, to the base.
fn shortest(tracks: &[[Point; 2]], at: Point, set: usize) -> f64 {
    let ways = (0..2 * tracks.len()).filter(|end| set >> (end / 2) & 1 == 1).map(|end| {
        let [entry, exit] = [end % 2, 1 - end % 2].map(|side| tracks[end / 2][side]);
        distance(at, entry) + distance(entry, exit) + shortest(tracks, exit, set ^ 1 << (end / 2))
    });
    ways.reduce(f64::min).unwrap_or(distance(at, BASE))
}

/// Each sortie's length, measured afresh. Every track must be flown once.
fn sorties(tracks: &[[Point; 2]], tours: &[Tour]) -> Vec<Vec<f64>> {
    let mut flown: Vec<_> =
        tours.iter().flat_map(|tour| tour.sorties().concat()).map(End::track).collect();
    flown.sort();
    assert_eq!(flown, (0..tracks.len()).map(TrackId).collect::<Vec<_>>());
    let length = |entries: &Vec<End>| {
        let ends = entries.iter().flat_map(|&end| [end, end.opposite()]);
        let points: Vec<_> = [BASE]
            .into_iter()
            .chain(ends.map(|end| tracks[end.track().0][end.side()]))
            .chain([BASE])
            .collect();
        points.windows(2).map(|leg| distance(leg[0], leg[1])).sum()
    };
    tours.iter().map(|tour| tour.sorties().iter().map(length).collect()).collect()
}

#[test]
fn one_robot_finds_the_best_order() {
    for seed in 0..40 {
        let tracks = random_tracks(seed, 1 + seed as usize % 6);
        let found = sorties(&tracks, &solve(&problem(&tracks)).unwrap())[0][0];
        let best = shortest(&tracks, BASE, (1 << tracks.len()) - 1);
        assert!((found - best).abs() < 1e-6, "seed {seed}: {found}, not {best}");
    }
}

#[test]
fn two_robots_come_near_the_best_shares() {
    let mut ratios = Vec::new();
    for seed in 0..30 {
        let tracks = random_tracks(seed, 6);
        let alone: Vec<_> = (0..64).map(|set| shortest(&tracks, BASE, set)).collect();
        let best = (0..64).map(|set| alone[set].max(alone[63 ^ set])).fold(f64::INFINITY, f64::min);
        let tours = solve(&problem(&tracks).with_robots(2)).unwrap();
        ratios.push(sorties(&tracks, &tours).concat().into_iter().fold(0.0, f64::max) / best);
    }
    assert!(ratios.iter().all(|ratio| (1.0 - 1e-9..1.1).contains(ratio)), "{ratios:?}");
    assert!(ratios.iter().sum::<f64>() / 30.0 < 1.02, "{ratios:?}");
}

#[test]
fn sorties_keep_to_the_endurance_and_times_add_up() {
    for seed in 0..10 {
        let tracks = random_tracks(seed, 40);
        let tours = solve(&problem(&tracks).with_robots(3).with_endurance(400.0, 30.0)).unwrap();
        for (tour, lengths) in tours.iter().zip(sorties(&tracks, &tours)) {
            assert!(lengths.iter().all(|&length| length <= 400.0 + 1e-6), "{lengths:?}");
            let time = lengths.iter().map(|length| length + 30.0).sum::<f64>() - 30.0;
            assert!((tour.time() - time).abs() < 1e-6);
        }
    }
}

#[test]
fn a_track_that_is_out_of_range_is_named() {
    let tracks = [[[50.0, 1.0], [50.0, 9.0]], [[50.0, 90.0], [50.0, 99.0]]];
    assert_eq!(
        solve(&problem(&tracks).with_endurance(100.0, 0.0)),
        Err(Error::OutOfRange(TrackId(1)))
    );
}
