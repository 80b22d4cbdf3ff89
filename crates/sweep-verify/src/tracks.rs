//! Every searching leg of every robot, indexed by place.

use geo_types::Coord;
use sweep_plan::{LegKind, RobotId, Routes, Waypoint};

use crate::fault::{Fault, FaultKind};
use crate::geometry::{Bounds, BoxTree, Scene, between, cross, dot, norm};
use crate::legs::first_not_finite;

/// Long legs are indexed in parts, so that slanted ones have small boxes: this many for a leg of
/// average length.
const PARTS: f64 = 4.0;
/// How many pairs of legs are tried, and how many crossings kept, at an effort of 1.
const PAIRS: f64 = 200e6;
const CROSSINGS: f64 = 2e6;

pub(crate) struct Tracks {
    pub legs: Vec<Leg>,
    tree: BoxTree,
    /// The leg that each box of the tree is around a part of.
    owners: Vec<u32>,
    /// The direction of the tree's first axis. It follows a straight front, so that lanes at any
    /// heading have thin boxes.
    axis: Coord,
}

#[derive(Clone, Copy)]
pub(crate) struct Leg {
    pub robot: RobotId,
    /// Its number in the robot's route.
    pub number: usize,
    /// The end with the earlier front first, whichever way it is flown.
    pub ends: [Waypoint; 2],
}

/// A point inside two legs.
pub(crate) struct Crossing {
    pub legs: [usize; 2],
    /// How far along the first it lies.
    pub fraction: f64,
    /// The least distance from an end of either leg to the line of the other.
    pub depth: f64,
}

impl Leg {
    pub fn points(&self) -> [Coord; 2] {
        self.ends.map(|end| end.point())
    }

    pub fn fronts(&self) -> [f64; 2] {
        self.ends.map(|end| end.front().unwrap_or(f64::NAN))
    }

    /// The place and the schedule's time, a fraction of the way along.
    pub fn at(&self, fraction: f64) -> (Coord, f64) {
        let ([start, end], [from, to]) = (self.points(), self.fronts());
        (between(start, end, fraction), from + (to - from) * fraction)
    }

    pub fn length(&self) -> f64 {
        self.ends[0].distance_to(&self.ends[1])
    }
}

impl Tracks {
    /// Gives `None` if the routes have more than `most` waypoints.
    pub fn read(scene: &Scene, routes: &Routes, most: usize) -> Option<Self> {
        let (mut legs, mut route, mut count) = (Vec::new(), Vec::new(), 0);
        for robot in routes.robots() {
            // A route that cannot be read is reported with the faults of its legs.
            if routes.route(robot, &mut route).is_err() || first_not_finite(&route).is_some() {
                continue;
            }
            count += route.len();
            if count > most {
                return None;
            }
            for (number, leg) in route.windows(2).enumerate() {
                if leg[0].leg_to(&leg[1]) == LegKind::Search {
                    let rises = leg[0].front() < leg[1].front();
                    let ends = if rises { [leg[0], leg[1]] } else { [leg[1], leg[0]] };
                    legs.push(Leg { robot, number, ends });
                }
            }
        }
        Some(Self::new(scene, legs))
    }

    fn new(scene: &Scene, legs: Vec<Leg>) -> Self {
        let axis = if scene.schedule.is_linear() {
            let [start, end] =
                scene.alongs.map(|along| scene.schedule.point(scene.events[0], along));
            Some((end - start) / norm(end - start)).filter(|axis| norm(*axis).is_finite())
        } else {
            None
        };
        let axis = axis.unwrap_or(Coord { x: 1.0, y: 0.0 });
        let average = legs.iter().map(Leg::length).sum::<f64>() / legs.len() as f64;
        let (mut boxes, mut owners) = (Vec::new(), Vec::new());
        for (leg, id) in legs.iter().zip(0..) {
            let [start, end] = leg.points().map(|point| turned(axis, point));
            let parts = (PARTS * (leg.length() / average)).ceil().max(1.0);
            for part in 0..parts as u32 {
                let ends = [part, part + 1].map(|at| between(start, end, f64::from(at) / parts));
                boxes.push(Bounds::around(ends));
                owners.push(id);
            }
        }
        Self { legs, tree: BoxTree::new(boxes.into_iter()), owners, axis }
    }

    /// Replaces `found` with at least the legs within `pad` of a line, each once and in order.
    pub fn near(&self, line: &[Coord], pad: f64, found: &mut Vec<u32>) {
        found.clear();
        for ends in line.windows(2) {
            let [from, to] = [ends[0], ends[1]].map(|point| turned(self.axis, point));
            self.tree.near_segment(from, to, pad, |part| found.push(self.owners[part as usize]));
        }
        found.sort_unstable();
        found.dedup();
    }

    /// Where legs cross, and whether that is all such places.
    pub fn crossings(&self, effort: f64) -> (Vec<Crossing>, bool) {
        let (mut crossings, mut near, mut pairs) = (Vec::new(), Vec::new(), 0);
        for (first, leg) in self.legs.iter().enumerate() {
            self.near(&leg.points(), 0.0, &mut near);
            pairs += near.len();
            if pairs as f64 > PAIRS * effort || crossings.len() as f64 > CROSSINGS * effort {
                return (crossings, false);
            }
            let later = near.iter().map(|&second| second as usize).filter(|&second| second > first);
            crossings.extend(later.filter_map(|second| self.crossing([first, second])));
        }
        (crossings, true)
    }

    fn crossing(&self, legs: [usize; 2]) -> Option<Crossing> {
        let [first, second] = legs.map(|leg| self.legs[leg].points());
        let sides = |ends: [Coord; 2], [start, end]: [Coord; 2]| {
            let sides = ends.map(|point| cross(end - start, point - start));
            (sides[0] * sides[1] < 0.0).then(|| sides.map(|side| side.abs() / norm(end - start)))
        };
        let ([before, after], others) = (sides(first, second)?, sides(second, first)?);
        let depth = before.min(after).min(others[0]).min(others[1]);
        Some(Crossing { legs, fraction: before / (before + after), depth })
    }

    /// The fault of a crossing, where robots must keep their order along the front.
    pub fn change_of_order(&self, scene: &Scene, crossing: &Crossing) -> Option<Fault> {
        let [leg, other] = crossing.legs.map(|leg| &self.legs[leg]);
        // Legs that stand for curves may cross by the tolerance, though the curves only touch.
        (leg.robot != other.robot && crossing.depth > 2.0 * scene.allowance).then(|| {
            let kind = FaultKind::ChangesOrder { other: other.robot };
            Fault::on_leg(kind, &leg.ends, 0, crossing.fraction).by(leg.robot).after(leg.number)
        })
    }
}

fn turned(axis: Coord, point: Coord) -> Coord {
    Coord { x: dot(axis, point), y: cross(axis, point) }
}
