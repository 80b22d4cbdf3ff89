use std::mem::ManuallyDrop;

use serde_json::{Value, json};
use sweepguard::geo_types::Coord;
use sweepguard::plan::{Certificate, SweepKind, TourRules};
use sweepguard::verify::{Fault, FaultKind, Report, Verifier};
use sweepguard::{Frame, Model, Plan};

use crate::failure::{Failure, Result};
use crate::flags::VerifyFlags;
use crate::progress::with_progress;
use crate::terminal::print;
use crate::words::{self, Sheet, counted, grouped};
use crate::{closest, saved};

pub fn run(flags: &VerifyFlags) -> Result<()> {
    let plan = ManuallyDrop::new(saved::open(&flags.plan)?);
    let report = check(&plan, flags.effort);
    let printed = print(if flags.json {
        format!("{:#}", to_json(&plan, &report))
    } else {
        to_text(&plan, &report)
    });
    // The verdict stands even if nobody reads the report.
    if report.passed() {
        return printed;
    }
    let cause = format!("the plan fails, with {}", counted(report.fault_count() as u64, "fault"));
    Err(Failure::Unmet(cause).about(saved::name(&flags.plan)))
}

pub fn check(plan: &Plan, effort: f64) -> Report {
    with_progress("Checking routes", |progress| {
        let progress = |done, total| progress.report(done, total);
        Verifier::new().with_effort(effort).with_progress(&progress).plan(plan)
    })
}

pub fn to_text(plan: &Plan, report: &Report) -> String {
    let (frame, coverage) = (plan.frame(), report.coverage());
    let claim = format!(
        "{}{}, at probability {}",
        if matches!(plan.model(), Model::Tours) { "tours for " } else { "" },
        counted(plan.fleet(), "robot"),
        words::probability(plan.probability())
    );
    let mut sheet = Sheet(format!(
        "The plan {}: {claim}.",
        if report.passed() { "holds" } else { "does NOT hold" }
    ));
    let verdict = match plan.tour_rules() {
        _ if !report.passed() => "checked",
        Some(rules) if rules.flies_over() => "all that search in the free space",
        Some(rules) if !rules.bases().is_empty() => "all in the free space or joining a base to it",
        _ => "all in the free space",
    };
    let fastest =
        report.top_speed().map(|speed| format!(", the fastest at {}", words::speed(speed, frame)));
    sheet.row(
        "Legs",
        format_args!("{}, {verdict}{}", grouped(report.legs()), fastest.unwrap_or_default()),
    );
    if let Some(rules) = plan.tour_rules().filter(|_| report.passed()) {
        for (index, rule) in kept_rules(rules, frame).iter().enumerate() {
            sheet.row(if index == 0 { "Keeps to" } else { "" }, rule);
        }
    }
    closest::describe(&mut sheet, report.closest_approach(), frame);
    if let Some(worst) = coverage.worst() {
        let (chance, place) = (
            words::probability((worst.probability() * 1e6).round() / 1e6),
            words::place(worst.place(), frame),
        );
        sheet.row("Worst", format_args!("probability {chance}, at {place}"));
        if plan.sweep().kind() != SweepKind::Linear {
            let allowance = words::length(coverage.allowance(), frame);
            sheet.row(
                "",
                format_args!("with robots taken {allowance} nearer, for the routes' tolerance"),
            );
        }
        let (length, pieces) =
            (words::length(coverage.length(), frame), counted(coverage.pieces() as u64, "piece"));
        sheet.row(
            "Looked",
            format_args!("at every point of {pieces} of the front, {length} in all"),
        );
        sheet.row(
            "",
            if coverage.is_exhaustive() {
                "before and after every vertex, waypoint and crossing".to_owned()
            } else {
                format!(
                    "a sample, with {}; --effort looks harder",
                    counted(coverage.fronts() as u64, "whole front")
                )
            },
        );
    }
    match plan.certificate() {
        _ if !certificate_holds(report) => {}
        Certificate::Antichain(_) | Certificate::Moments(_) => {
            let team = counted(plan.robots(), "robot");
            sheet.row("Proof", format_args!("the saved cells need {team}"));
        }
        &Certificate::Floor(Some(floor)) => {
            let floor = words::length(floor, frame);
            sheet.row("Floor", format_args!("the stated {floor} is not above the tracks' length"));
        }
        _ => {}
    }
    for fault in report.faults() {
        sheet.row("Fault", on_map(fault, frame));
    }
    let unlisted = report.fault_count() - report.faults().len();
    if unlisted > 0 {
        sheet.row("", format_args!("and {} more", grouped(unlisted as u64)));
    }
    sheet.0
}

fn kept_rules(rules: &TourRules, frame: &Frame) -> Vec<String> {
    let (bases, turnaround) = (rules.bases().len() as u64, rules.turnaround());
    let rules = [
        (bases > 0).then(|| format!("{}, where each tour starts and ends", counted(bases, "base"))),
        rules.endurance().map(|time| format!("an endurance of {}", words::duration(time))),
        (turnaround > 0.0).then(|| format!("a turnaround of {}", words::duration(turnaround))),
        rules.acceleration().map(|rate| {
            format!("an acceleration of {}², from rest at every corner", words::speed(rate, frame))
        }),
        rules.separation().map(|apart| format!("a separation of {}", words::length(apart, frame))),
    ];
    rules.into_iter().flatten().collect()
}

pub fn to_json(plan: &Plan, report: &Report) -> Value {
    let (frame, coverage) = (plan.frame(), report.coverage());
    let pair = |place: Coord| [place.x, place.y];
    let fault = |fault| {
        let fault = on_map(fault, frame);
        json!({
            "message": fault.kind().to_string(),
            "robot": fault.robot().map(|robot| robot.index()),
            "leg": fault.leg(),
            "place": fault.place().map(pair),
            "time": fault.time(),
            "front": fault.front(),
        })
    };
    let mut json = json!({
        "passed": report.passed(),
        "robots": plan.robots(),
        "fleet": plan.fleet(),
        "probability": plan.probability(),
        "certificate": certificate_holds(report),
        "legs": report.legs(),
        "top_speed": report.top_speed(),
        "closest": report.closest_approach().map(|closest| json!({
            "distance": closest.distance(),
            "robots": closest.robots().map(|robot| robot.index()),
            "place": frame.to_input(closest.place()).map(pair),
            "time": closest.time(),
        })),
        "worst": coverage.worst().map(|worst| json!({
            "probability": worst.probability(),
            "place": frame.to_input(worst.place()).map(pair),
            "front": worst.front(),
        })),
        "looked": {
            "exhaustive": coverage.is_exhaustive(),
            "fronts": coverage.fronts(),
            "pieces": coverage.pieces(),
            "length": coverage.length(),
            "allowance": coverage.allowance(),
        },
        "fault_count": report.fault_count(),
        "faults": report.faults().iter().map(fault).collect::<Value>(),
    });
    if let &Certificate::Floor(floor) = plan.certificate() {
        let rules = plan.tour_rules().cloned().unwrap_or_default();
        let bases = rules.bases().iter().map(|&base| frame.to_input(base).map(pair));
        json["tours"] = json!({
            "floor": floor,
            "bases": bases.collect::<Vec<_>>(),
            "endurance": rules.endurance(),
            "turnaround": rules.turnaround(),
            "acceleration": rules.acceleration(),
            "fly_over": rules.flies_over(),
            "separation": rules.separation(),
        });
    }
    json
}

fn certificate_holds(report: &Report) -> bool {
    !report.faults().iter().any(|fault| matches!(fault.kind(), FaultKind::Certificate(_)))
}

fn on_map(fault: &Fault, frame: &Frame) -> Fault {
    fault.clone().map_place(|place| frame.to_input(place).unwrap_or(place))
}
