//! What `plan` found, for a person or for a program.

use std::time::Duration;

use serde_json::Value;
use sweepguard::plan::Approach;
use sweepguard::{Goal, Model, Routes, Team};

use crate::closest;
use crate::overview::Overview;
use crate::progress::with_progress;
use crate::settings::PlanSettings;
use crate::words::{self, Sheet, counted, grouped};

pub struct Summary<'a> {
    pub settings: &'a PlanSettings,
    pub overview: Overview<'a>,
    pub team: &'a Team,
    /// The routes, if they are on the mission clock.
    pub mission: Option<&'a Routes>,
    pub closest: Option<Approach>,
}

impl Summary<'_> {
    pub fn to_json(&self, seconds: &[(&str, Duration)]) -> Value {
        let (team, mut summary) = (self.team, self.overview.to_json(seconds));
        summary["robots"] = team.robots().into();
        summary["fleet"] = self.fielded().into();
        summary["probability"] = team.probability().into();
        summary["redeploy"] = matches!(team.model(), Model::Redeployed).into();
        summary["tours"] = false.into();
        summary["robots_in_other_regions"] = self.other_regions().0.into();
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
        let (team, frame) = (self.team, self.overview.problem.map.frame());
        let mut sheet = Sheet(format!(
            "{} will see every point with probability {}.",
            counted(team.robots(), "robot"),
            words::probability(team.probability()),
        ));
        self.describe_fleet(&mut sheet);
        self.overview.describe_area(&mut sheet);
        self.describe_regions(&mut sheet);
        self.overview.describe_sweep(&mut sheet, team.spacing());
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
        self.overview.describe_files(&mut sheet);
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
                self.overview.planner.team(&self.overview.problem.sensor, goal, Model::Redeployed)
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

    fn describe_regions(&self, sheet: &mut Sheet) {
        let space = self.overview.problem.map.space();
        let regions = space.region_count() as u64;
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
        let space = self.overview.problem.map.space();
        let larger = |a, b| if space.region_area(b) > space.region_area(a) { b } else { a };
        space.regions().reduce(larger).map_or((0, 0.0), |largest| {
            let robots = self.team.robots() - self.team.robots_by_region()[largest.index()];
            (robots, space.area() - space.region_area(largest))
        })
    }
}
