//! The robots that the page animates.

use serde_json::json;
use sweep_plan::{LegKind, Plan, RobotId, Waypoint};

use super::activity::code;
use super::grid::{Grid, Ticks, differences};
use crate::reading::{Kind, sorties};
use crate::shapes::{route_length, runs, simplify_motion};

const MAX_ROBOTS: usize = 4000;
const MAX_WAYPOINTS: usize = 800_000;

/// How the page's script numbers a stay on the ground, after the kinds of leg.
const GROUND: usize = 3;

/// Every `stride`-th robot, where the stride doubles whenever they get too many.
pub(super) struct Robots<'a> {
    plan: &'a Plan,
    grid: Grid,
    clock: Ticks,
    is_mission: bool,
    pub(super) stride: usize,
    kept: Vec<Robot>,
    waypoints: usize,
}

struct Robot {
    number: usize,
    waypoints: usize,
    json: String,
}

impl<'a> Robots<'a> {
    pub(super) fn new(
        plan: &'a Plan,
        grid: Grid,
        clock: Ticks,
        is_mission: bool,
        team: usize,
    ) -> Self {
        let stride = team.div_ceil(MAX_ROBOTS).max(1);
        Self { plan, grid, clock, is_mission, stride, kept: Vec::new(), waypoints: 0 }
    }

    pub(super) fn add(&mut self, robot: RobotId, route: &[Waypoint], cells: &[usize]) {
        let number = robot.index();
        if !number.is_multiple_of(self.stride) {
            return;
        }
        let (rows, model) = (self.rows(route), Kind::of(self.plan));
        let (mut searched, mut transferred, mut transfers) = (0.0, 0.0, 0);
        for (kind, run) in runs(route, |from, to| model.leg(from, to)) {
            match (kind, route_length(run)) {
                (LegKind::Search, length) => searched += length,
                (LegKind::Transfer, length) if length > 0.0 => {
                    (transferred, transfers) = (transferred + length, transfers + 1);
                }
                _ => {}
            }
        }
        let waypoints = rows.len();
        let json = json!({
            "id": number,
            "route": differences(rows),
            "cells": cells,
            "distance": route_length(route),
            "searched": searched,
            "transferred": transferred,
            "transfers": transfers,
            "takeOffs": sorties(self.plan, route).iter().map(|sortie| self.clock.of(route[sortie.start].time())).collect::<Vec<_>>(),
        });
        self.kept.push(Robot { number, waypoints, json: json.to_string() });
        self.waypoints += waypoints;
        while self.waypoints > MAX_WAYPOINTS && self.kept.len() > 1 {
            self.stride *= 2;
            self.kept.retain(|robot| robot.number.is_multiple_of(self.stride));
            self.waypoints = self.kept.iter().map(|robot| robot.waypoints).sum();
        }
    }

    /// Time, place, and the kind of the leg that ends there.
    fn rows(&self, route: &[Waypoint]) -> Vec<[i64; 4]> {
        let row = |waypoint: &Waypoint, kind: usize| {
            let [x, y] = self.grid.place(waypoint.point());
            [self.clock.of(waypoint.time()), x, y, kind as i64]
        };
        // On the schedule's clock nobody is ever seen changing places.
        let kind = |from: &Waypoint, to: &Waypoint| match Kind::of(self.plan).leg(from, to) {
            LegKind::Reposition if !self.is_mission => LegKind::Search,
            kind => kind,
        };
        let mut rows = vec![row(&route[0], code(LegKind::Search))];
        for sortie in sorties(self.plan, route) {
            if sortie.start > 0 {
                rows.push(row(&route[sortie.start], GROUND));
            }
            for (kind, run) in runs(&route[sortie], kind) {
                let kept = simplify_motion(run, self.grid.tolerance());
                rows.extend(kept[1..].iter().map(|waypoint| row(waypoint, code(kind))));
            }
        }
        rows
    }

    pub(super) fn json(&self) -> impl ExactSizeIterator<Item = &str> {
        self.kept.iter().map(|robot| robot.json.as_str())
    }
}
