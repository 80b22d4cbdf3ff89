use std::mem::ManuallyDrop;

use sweepguard::Plan;
use sweepguard::plan::TourRules;

use crate::failure::{Result, bad_input};
use crate::flags::ExportFlags;
use crate::outputs::Written;
use crate::saved;
use crate::settings::ExportSettings;
use crate::terminal::print;

pub fn run(flags: ExportFlags) -> Result<()> {
    let settings = ExportSettings::new(flags.outputs, std::slice::from_ref(&flags.plan))?;
    let plan = ManuallyDrop::new(saved::open(&flags.plan)?);
    write(&settings, &plan)?
        .lines()
        .try_for_each(|line| print(format_args!("Wrote {}", line.replace('\n', "\n      "))))
}

pub fn write(settings: &ExportSettings, plan: &Plan) -> Result<Written> {
    let advice = "write .csv, or plan again with --crs lonlat or --crs EPSG:N";
    settings.outputs.check_frame(plan.frame(), advice)?;
    let speed = plan.routes().and_then(|routes| routes.clock().speed());
    if let Some(flag) = settings.needing_times.filter(|_| speed.is_none()) {
        return bad_input(format!(
            "{flag} needs routes with times; make the plan again with --speed"
        ));
    }
    let planned = plan.tour_rules().and_then(TourRules::acceleration);
    if let Some((planned, given)) = planned.zip(settings.acceleration).filter(|(a, b)| a != b) {
        return bad_input(format!(
            "these tours were planned for an acceleration of {planned}; leave out --acceleration \
             {given}, or plan again with it"
        ));
    }
    settings.outputs.write_plan(plan)
}
