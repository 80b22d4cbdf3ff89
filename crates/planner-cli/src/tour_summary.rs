//! What `plan --tours` found, for a person or for a program.

use std::time::Duration;

use serde_json::Value;
use sweepguard::plan::Approach;
use sweepguard::{TourRules, Tours};

use crate::closest;
use crate::failure::Result;
use crate::overview::Overview;
use crate::tour_flags::TourSettings;
use crate::words::{self, Sheet, counted, grouped};

pub struct TourSummary<'a> {
    pub overview: Overview<'a>,
    pub settings: &'a TourSettings,
    pub rules: &'a TourRules,
    pub tours: &'a Tours,
    pub closest: Option<Approach>,
}

impl TourSummary<'_> {
    pub fn to_json(&self, seconds: &[(&str, Duration)]) -> Value {
        let (tours, routes) = (self.tours, self.tours.routes());
        let mut summary = self.overview.to_json(seconds);
        summary["robots"] = tours.robots().into();
        summary["fleet"] = tours.robots().into();
        summary["probability"] = tours.probability().into();
        summary["redeploy"] = false.into();
        summary["tours"] = true.into();
        summary["duration"] = routes.duration().into();
        summary["distance"] = routes.distance().into();
        summary["floor"] = tours.floor().into();
        summary["sorties"] = tours.sorties().into();
        if tours.robots() > 1 {
            summary["closest"] = self.closest.map(|closest| closest.distance()).into();
        }
        summary
    }

    pub fn to_text(&self) -> Result<String> {
        let (tours, routes, frame) =
            (self.tours, self.tours.routes(), self.overview.problem.map.frame());
        let mut sheet = Sheet(format!(
            "{} will see every point with probability {}, in {}.",
            counted(tours.robots(), "robot"),
            words::probability(tours.probability()),
            words::duration(routes.duration()),
        ));
        if let Some(fleet) = self.settings.fleet.filter(|&fleet| fleet > tours.robots()) {
            let (spare, fleet) = (grouped(fleet - tours.robots()), grouped(fleet));
            sheet.row(
                "Spare",
                format_args!("{spare} more, of the {fleet}, would not shorten the mission"),
            );
        }
        if let Some(deadline) = self.settings.deadline {
            let spare = words::duration((deadline - routes.duration()).max(0.0));
            sheet.row(
                "Deadline",
                format_args!("{}, with {spare} to spare", words::duration(deadline)),
            );
        }
        self.overview.describe_area(&mut sheet);
        self.overview.describe_sweep(&mut sheet, tours.spacing());
        let speed = words::speed(self.settings.flying.speed, frame);
        let sorties = counted(tours.sorties(), "sortie");
        sheet.row(
            "Sorties",
            format_args!(
                "{sorties} at {speed}, the longest {}",
                words::duration(self.longest_sortie()?)
            ),
        );
        let floor = tours.floor().map(|floor| {
            format!(
                ", {:.2} times the floor of {}",
                routes.distance() / floor,
                words::length(floor, frame)
            )
        });
        sheet.row(
            "Travel",
            format_args!(
                "{} in all{}",
                words::length(routes.distance(), frame),
                floor.unwrap_or_default()
            ),
        );
        closest::describe(&mut sheet, self.closest, frame);
        self.overview.describe_files(&mut sheet);
        Ok(sheet.0)
    }

    fn longest_sortie(&self) -> Result<f64> {
        let routes = self.tours.routes().to_waypoints()?;
        let times = routes.iter().flat_map(|route| {
            self.rules
                .sorties(route)
                .into_iter()
                .map(|sortie| route[sortie.end - 1].time() - route[sortie.start].time())
        });
        Ok(times.fold(0.0, f64::max))
    }
}
