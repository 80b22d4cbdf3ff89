//! What `plan` found, for a person or for a program.

use std::time::Duration;

use serde_json::{Value, json};
use sweepguard::plan::{Approach, SweepKind};
use sweepguard::{Goal, Model, Planner, Routes, Team};

use crate::closest;
use crate::outputs::Written;
use crate::problem::Problem;
use crate::progress::with_progress;
use crate::settings::{Front, PlanSettings};
use crate::words::{self, Sheet, counted, grouped};

pub struct Summary<'a> {
    pub settings: &'a PlanSettings,
    pub problem: &'a Problem,
    pub planner: &'a Planner,
    pub team: &'a Team,
    /// The routes, if they are on the mission clock.
    pub mission: Option<&'a Routes>,
    pub closest: Option<Approach>,
    pub written: &'a Written,
}

impl Summary<'_> {
    pub fn to_json(&self, seconds: &[(&str, Duration)]) -> Value {
        let Self { problem: Problem { map, sweep, sensor, .. }, team, .. } = self;
        // As given, since the way to the plane and back adds rounding.
        let center = match self.settings.problem.front {
            Front::Circular(Some(given)) | Front::Radial(Some(given), _) => Some(given),
            _ => sweep.center().and_then(|center| map.frame().to_input(center)),
        };
        let seconds = seconds.iter().map(|&(stage, time)| (stage, time.as_secs_f64()));
        let mut summary = json!({
            "robots": team.robots(),
            "fleet": self.fielded(),
            "probability": team.probability(),
            "redeploy": matches!(team.model(), Model::Redeployed),
            "sensor": sensor.to_string(),
            "sweep": sweep.kind().to_string(),
            "angle": sweep.angle(),
            "center": center.map(|center| [center.x, center.y]),
            "reverse": sweep.is_reversed(),
            "cells": self.planner.decomposition().cells().len(),
            "regions": map.space().region_count(),
            "vertices": map.space().vertex_count(),
            "geographic": map.frame().is_geographic(),
            "area": map.space().area(),
            "area_given_up": map.area_given_up(),
            "area_left_out": map.area_left_out(),
            "robots_in_other_regions": self.other_regions().0,
            "files": self.written.paths(),
            "missions": self.written.missions_json(),
            "seconds": seconds.collect::<Value>(),
        });
        if let Some(routes) = self.mission {
            summary["duration"] = routes.duration().into();
            summary["distance"] = routes.distance().into();
            if routes.robot_count() > 1 {
                summary["closest"] = self.closest.map(|closest| closest.distance()).into();
            }
        }
        summary
    }

    pub fn to_text(&self) -> String {
        let (team, frame) = (self.team, self.problem.map.frame());
        let mut sheet = Sheet(format!(
            "{} will see every point with probability {}.",
            counted(team.robots(), "robot"),
            words::probability(team.probability()),
        ));
        self.describe_fleet(&mut sheet);
        self.describe_area(&mut sheet);
        let cells = counted(self.planner.decomposition().cells().len() as u64, "cell");
        sheet.row("Sweep", format_args!("{}, in {cells}", self.sweep()));
        let [gap, reach] = [team.spacing().gap(), team.spacing().reach()]
            .map(|length| words::length(length, frame));
        sheet.row("Spacing", format_args!("at most {gap} apart, and {reach} from a wall"));
        if let Some((routes, speed)) = self.mission.zip(self.settings.speed) {
            let (duration, speed) =
                (words::duration(routes.duration()), words::speed(speed, frame));
            let distance = words::length(routes.distance(), frame);
            sheet.row(
                "Mission",
                format_args!("{duration} at {speed}, and {distance} of travel in all"),
            );
        }
        closest::describe(&mut sheet, self.closest, frame);
        self.written.lines().for_each(|line| sheet.row("Wrote", line));
        sheet.0
    }

    fn describe_fleet(&self, sheet: &mut Sheet) {
        let Self { team, settings, .. } = self;
        let given =
            if let Goal::Fleet(fleet) = settings.goal { Some(fleet) } else { settings.fleet };
        if let Some(fleet) = given.filter(|&fleet| fleet > team.robots()) {
            let (spare, used) = (fleet - team.robots(), self.fielded() - team.robots());
            let (count, fate) = match (settings.fleet, team.model(), self.mission) {
                (None, ..) => (spare, "would not raise the probability"),
                (_, Model::Redeployed, None) => (spare, "could shorten the mission; add --speed"),
                (_, Model::Redeployed, _) if used > 0 => {
                    (used, "will join them, to shorten the mission")
                }
                (_, Model::Redeployed, _) => (spare, "would not shorten the mission"),
                _ => (spare, "can stay at home"),
            };
            sheet.row(
                "Spare",
                format_args!("{} more, of the {}, {fate}", grouped(count), grouped(fleet)),
            );
        }
        if let Model::OnFront = team.model() {
            let goal = Goal::Probability(team.probability());
            let redeployed = with_progress("Trying redeployment", |_| {
                self.planner.team(&self.problem.sensor, goal, Model::Redeployed)
            });
            match redeployed.map(|fewer| fewer.robots()) {
                Ok(robots) if robots < team.robots() => sheet.row(
                    "Fewer",
                    format_args!(
                        "{} will do with --redeploy, which lets robots leave the front",
                        grouped(robots)
                    ),
                ),
                Ok(_) => {}
                Err(error) => sheet.row("Fewer", format_args!("unknown: with --redeploy, {error}")),
            }
        }
    }

    fn describe_area(&self, sheet: &mut Sheet) {
        let map = &self.problem.map;
        let (space, frame) = (map.space(), map.frame());
        let (area, regions) = (words::area(space.area(), frame), space.region_count() as u64);
        let vertices = grouped(space.vertex_count() as u64);
        sheet.row(
            "Area",
            format_args!("{area} in {}, with {vertices} vertices", counted(regions, "region")),
        );
        let whole = space.area() + map.area_given_up() + map.area_left_out();
        for (flag, lost) in
            [("--clearance", map.area_given_up()), ("--region", map.area_left_out())]
        {
            if lost > 0.0 {
                let (area, share) = (words::area(lost, frame), words::percent(lost, whole));
                sheet.row("Given up", format_args!("{area} ({share}) to {flag}"));
            }
        }
        if regions > 1 {
            let (robots, area) = self.other_regions();
            let (robots, others) = (counted(robots, "robot"), counted(regions - 1, "region"));
            let share = words::percent(area, space.area());
            sheet.row(
                "Regions",
                format_args!("{robots} for {others} other than the largest, {share} of the area;"),
            );
            sheet.row("", "see --region largest, --clearance and --margin");
        }
    }

    /// The team, and the spare robots that shorten its mission.
    fn fielded(&self) -> u64 {
        self.mission.map_or(self.team.robots(), |routes| routes.robot_count() as u64)
    }

    /// The robots and the area of the regions other than the largest.
    fn other_regions(&self) -> (u64, f64) {
        let space = self.problem.map.space();
        let larger = |a, b| if space.region_area(b) > space.region_area(a) { b } else { a };
        space.regions().reduce(larger).map_or((0, 0.0), |largest| {
            let robots = self.team.robots() - self.team.robots_by_region()[largest.index()];
            (robots, space.area() - space.region_area(largest))
        })
    }

    fn sweep(&self) -> String {
        let Problem { sweep, map, .. } = self.problem;
        let way = |forwards, backwards| if sweep.is_reversed() { backwards } else { forwards };
        let center =
            sweep.center().map(|center| words::place(center, map.frame())).unwrap_or_default();
        let mut text = match (sweep.kind(), sweep.lines()) {
            (SweepKind::Circular, _) => {
                format!("circular, {} {center}", way("outwards from", "inwards to"))
            }
            (SweepKind::Radial, _) => {
                format!("radial, {} about {center}", way("anticlockwise", "clockwise"))
            }
            (_, Some(lines)) => {
                format!("{}through {} drawn fronts", way("", "backwards "), lines.len())
            }
            (kind, None) => format!("{kind}{}", way("", ", backwards")),
        };
        let best = if self.settings.problem.wants_best_angle() { " (the best)" } else { "" };
        text.extend(sweep.angle().map(|angle| format!(", at angle {angle}{best}")));
        text
    }
}
