//! The part of a summary that all models share: the area, the sweep and the files.

use std::time::Duration;

use serde_json::{Value, json};
use sweepguard::Planner;
use sweepguard::plan::SweepKind;
use sweepguard::sensing::Spacing;

use crate::outputs::Written;
use crate::problem::Problem;
use crate::settings::{Front, ProblemSettings};
use crate::words::{self, Sheet, counted, grouped};

pub struct Overview<'a> {
    pub settings: &'a ProblemSettings,
    pub problem: &'a Problem,
    pub planner: &'a Planner,
    pub written: &'a Written,
}

impl Overview<'_> {
    pub fn to_json(&self, seconds: &[(&str, Duration)]) -> Value {
        let Self { problem: Problem { map, sweep, sensor, .. }, .. } = self;
        // As given, since the way to the plane and back adds rounding.
        let center = match self.settings.front {
            Front::Circular(Some(given)) | Front::Radial(Some(given), _) => Some(given),
            _ => sweep.center().and_then(|center| map.frame().to_input(center)),
        };
        let seconds = seconds.iter().map(|&(stage, time)| (stage, time.as_secs_f64()));
        json!({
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
            "files": self.written.paths(),
            "missions": self.written.missions_json(),
            "seconds": seconds.collect::<Value>(),
        })
    }

    pub fn describe_area(&self, sheet: &mut Sheet) {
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
    }

    pub fn describe_sweep(&self, sheet: &mut Sheet, spacing: Spacing) {
        let frame = self.problem.map.frame();
        let cells = counted(self.planner.decomposition().cells().len() as u64, "cell");
        sheet.row("Sweep", format_args!("{}, in {cells}", self.sweep()));
        let [gap, reach] =
            [spacing.gap(), spacing.reach()].map(|length| words::length(length, frame));
        sheet.row("Spacing", format_args!("at most {gap} apart, and {reach} from a wall"));
    }

    pub fn describe_files(&self, sheet: &mut Sheet) {
        self.written.lines().for_each(|line| sheet.row("Wrote", line));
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
        let best = if self.settings.wants_best_angle() { " (the best)" } else { "" };
        text.extend(sweep.angle().map(|angle| format!(", at angle {angle}{best}")));
        text
    }
}
