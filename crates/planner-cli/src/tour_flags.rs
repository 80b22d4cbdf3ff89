//! The flags of tours, and whether they go together.

use clap::Args;
use sweepguard::geo_types::Coord;
use sweepguard::{TourGoal, TourRules};

use crate::failure::{Failure, Result, bad_input};
use crate::flags::{PlanFlags, RouteFlags, TradeoffFlags};
use crate::fleet_sizes::FleetRange;
use crate::output_flags::plan_outputs;
use crate::outputs::Outputs;
use crate::settings::ProblemSettings;
use crate::values;

#[derive(Args)]
#[command(next_help_heading = "Tours")]
pub struct TourFlags {
    /// Let any fleet, even one robot, fly the tracks in turn; needs --speed
    #[arg(long)]
    pub tours: bool,
    /// Where tours start and end, in the map's coordinates; may be repeated
    #[arg(long = "base", value_name = "X,Y", value_parser = values::point, allow_hyphen_values = true)]
    pub bases: Vec<Coord>,
    /// The longest sortie from a base and back, as 90s, 18min or 1.5h
    #[arg(long, value_name = "TIME", value_parser = values::positive_time, allow_hyphen_values = true)]
    pub endurance: Option<f64>,
    /// The time on the ground between two sorties [default: 0]
    #[arg(long, value_name = "TIME", value_parser = values::time, allow_hyphen_values = true)]
    pub turnaround: Option<f64>,
    /// Let transfers fly straight over obstacles and between regions
    #[arg(long)]
    pub fly_over: bool,
    /// Keep robots that are away from their bases this far apart, by waiting
    #[arg(long, value_name = "D", value_parser = values::positive, allow_hyphen_values = true)]
    pub separation: Option<f64>,
}

/// What all tours of one run keep to.
pub struct Flying {
    pub speed: f64,
    pub tolerance: Option<f64>,
    /// Its bases are in the map's own coordinates.
    pub rules: TourRules,
}

pub struct TourSettings {
    pub problem: ProblemSettings,
    pub flying: Flying,
    pub goal: TourGoal,
    /// The fleet and the deadline, where they were given.
    pub fleet: Option<u64>,
    pub deadline: Option<f64>,
    pub outputs: Outputs,
    pub json: bool,
}

pub struct TourTradeoffSettings {
    pub problem: ProblemSettings,
    pub flying: Flying,
    pub probability: f64,
    pub range: FleetRange,
    pub outputs: Outputs,
    pub json: bool,
}

impl TourFlags {
    /// Refuses these flags, and the `others` that were given, in a run without tours.
    pub fn refuse(&self, others: &[(&str, bool)]) -> Result<()> {
        let own = [
            ("--base", !self.bases.is_empty()),
            ("--endurance", self.endurance.is_some()),
            ("--turnaround", self.turnaround.is_some()),
            ("--fly-over", self.fly_over),
            ("--separation", self.separation.is_some()),
        ];
        own.iter()
            .chain(others)
            .find(|flag| flag.1)
            .map_or(Ok(()), |flag| bad_input(format!("{} needs --tours", flag.0)))
    }

    fn flying(self, routes: RouteFlags, acceleration: Option<f64>) -> Result<Flying> {
        let Some(speed) = routes.speed else {
            return bad_input(
                "--tours needs --speed, since tours are chosen by the time they take",
            );
        };
        if self.endurance.is_some() && self.bases.is_empty() {
            return bad_input(
                "--endurance needs --base X,Y, where the robots land between sorties",
            );
        }
        if self.turnaround.is_some() && self.endurance.is_none() {
            return bad_input(
                "--turnaround needs --endurance; without that, a robot flies one sortie",
            );
        }
        let mut rules = TourRules::new().with_bases(self.bases);
        rules = self.endurance.into_iter().fold(rules, TourRules::with_endurance);
        rules = self.turnaround.into_iter().fold(rules, TourRules::with_turnaround);
        rules = self.separation.into_iter().fold(rules, TourRules::with_separation);
        rules = acceleration.into_iter().fold(rules, TourRules::with_acceleration);
        let rules = if self.fly_over { rules.with_fly_over() } else { rules };
        Ok(Flying { speed, tolerance: routes.tolerance, rules })
    }
}

impl TryFrom<PlanFlags> for TourSettings {
    type Error = Failure;

    fn try_from(mut flags: PlanFlags) -> Result<Self> {
        if flags.redeploy {
            return bad_input("--tours and --redeploy are two models; choose one");
        }
        let (fleet, deadline) = (flags.robots, flags.within);
        let goal = match (flags.probability, fleet, deadline) {
            (Some(probability), fleet, None) => TourGoal::quickest(probability, fleet.unwrap_or(1)),
            (Some(probability), None, Some(deadline)) => {
                TourGoal::fewest_robots(probability, deadline)
            }
            (None, fleet, Some(deadline)) => {
                TourGoal::best_probability(fleet.unwrap_or(1), deadline)
            }
            (None, _, None) => {
                return bad_input(
                    "--tours needs --probability P for the shortest mission, or --within TIME for \
                     the best probability in that time",
                );
            }
            (Some(_), Some(_), Some(_)) => {
                return bad_input(
                    "give two of --probability, --robots and --within, and the third is found",
                );
            }
        };
        let flying = flags.tours.flying(flags.routes, flags.outputs.acceleration.take())?;
        let problem = ProblemSettings::new(flags.map, flags.sweep, flags.sensor)?;
        let mut outputs = plan_outputs(flags.outputs)?;
        outputs.protect(problem.files())?;
        Ok(Self { problem, flying, goal, fleet, deadline, outputs, json: flags.json })
    }
}

impl TryFrom<TradeoffFlags> for TourTradeoffSettings {
    type Error = Failure;

    fn try_from(flags: TradeoffFlags) -> Result<Self> {
        let Some(probability) = flags.probability else {
            return bad_input("--tours needs --probability P, at which the fleets are compared");
        };
        let range = FleetRange::new(flags.from, flags.to, flags.step)?;
        let flying = flags.tours.flying(flags.routes, flags.acceleration)?;
        let problem = ProblemSettings::new(flags.map, flags.sweep, flags.sensor)?;
        let outputs = problem.tradeoff_outputs(flags.outputs)?;
        Ok(Self { problem, flying, probability, range, outputs, json: flags.json })
    }
}
