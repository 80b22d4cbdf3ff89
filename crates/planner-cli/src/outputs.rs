//! The files that `-o` names: refused early if they cannot be written, and written at the end.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use sweepguard::export::{
    ExportError, Exporter, Format, Report, Sketch, TourTradeoffRow, TradeoffRow, Warning,
};
use sweepguard::{Frame, Plan};

use crate::failure::{Failure, Result};
use crate::interrupt::Interrupt;
use crate::problem::Problem;
use crate::progress::with_progress;
use crate::settings::is_standard_input;
use crate::terminal::tell;
use crate::words::{counted, duration, rounded};

/// The most take-offs whose times are listed for a person.
const LISTED_STARTS: usize = 24;

type Writer<'a> = dyn Fn(&Exporter, Format, &Path) -> std::result::Result<Report, ExportError> + 'a;

pub struct Outputs {
    files: Vec<(Format, PathBuf)>,
    exporter: Exporter,
}

/// The files of each output: one, or one for each robot or sortie.
#[derive(Default)]
pub struct Written(Vec<Report>);

impl Outputs {
    pub fn of_plan(paths: Vec<PathBuf>, exporter: Exporter) -> Result<Self> {
        let mut files = Vec::new();
        for path in paths {
            let file = (Format::from_path(&path)?, path);
            if !files.contains(&file) {
                files.push(file);
            }
        }
        Ok(Self { files, exporter })
    }

    pub fn of_tradeoff(paths: Vec<PathBuf>) -> Result<Self> {
        let is_refused =
            |path: &&PathBuf| !Format::from_path(path).is_ok_and(Format::holds_tradeoff);
        if let Some(path) = paths.iter().find(is_refused) {
            let cause = "a trade-off is written as .csv, .svg or .png".to_owned();
            return Err(Failure::BadInput(cause).about(path.display()));
        }
        Self::of_plan(paths, Exporter::new())
    }

    pub fn of_sketch(paths: Vec<PathBuf>) -> Result<Self> {
        let is_refused =
            |path: &&PathBuf| !matches!(Format::from_path(path), Ok(Format::Png | Format::Svg));
        if let Some(path) = paths.iter().find(is_refused) {
            let cause = "a map's features are drawn as .svg or .png".to_owned();
            return Err(Failure::BadInput(cause).about(path.display()));
        }
        Self::of_plan(paths, Exporter::new())
    }

    pub fn is_empty(&self) -> bool {
        self.files.is_empty()
    }

    pub fn any(&self, test: impl Fn(Format) -> bool) -> bool {
        self.files.iter().any(|&(format, _)| test(format))
    }

    /// Refuses an output that is one of these inputs, or that could not be written.
    pub fn protect<'a>(&mut self, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
        for input in inputs {
            // The shell may have opened a file as standard input.
            let input = if is_standard_input(input) { Path::new("/dev/stdin") } else { input };
            self.exporter = std::mem::take(&mut self.exporter).protecting(input);
        }
        self.files.iter().try_for_each(|(format, path)| {
            self.exporter.check(*format, path).map_err(|error| explain(error, path))
        })
    }

    /// Refuses an output that is one of a problem's files, or that its map does not allow.
    pub fn check_problem(&mut self, problem: &Problem) -> Result<()> {
        self.protect(&problem.files)?;
        let advice =
            "write .csv, or say what the coordinates are with --crs lonlat or --crs EPSG:N";
        self.check_frame(problem.map.frame(), advice)
    }

    /// Refuses a geographic format for a planar map.
    pub fn check_frame(&self, frame: &Frame, advice: &str) -> Result<()> {
        match self.files.iter().find(|(format, _)| format.needs_geographic_map()) {
            Some((format, path)) if !frame.is_geographic() => {
                let failure = Failure::from(ExportError::NeedsGeographicMap(*format));
                Err(failure.about(path.display()).advising(advice))
            }
            _ => Ok(()),
        }
    }

    pub fn write_plan(&self, plan: &Plan) -> Result<Written> {
        self.write(plan.tour_rules().is_some(), &|exporter, format, path| {
            exporter.write_file(plan, format, path)
        })
    }

    pub fn write_sketch(&self, sketch: &Sketch) -> Result<Written> {
        self.write(false, &|exporter, format, path| {
            exporter.write_sketch_file(sketch, format, path)
        })
    }

    pub fn write_tradeoff(&self, rows: &[TradeoffRow]) -> Result<Written> {
        self.write(false, &|exporter, format, path| {
            exporter.write_tradeoff_file(rows, format, path)
        })
    }

    pub fn write_tour_tradeoff(&self, rows: &[TourTradeoffRow]) -> Result<Written> {
        self.write(true, &|exporter, format, path| {
            exporter.write_tour_tradeoff_file(rows, format, path)
        })
    }

    fn write(&self, is_tours: bool, write: &Writer) -> Result<Written> {
        let mut written = Written::default();
        for (format, path) in &self.files {
            let interrupt = Interrupt::hold();
            let report = with_progress(&format!("Writing {}", path.display()), |progress| {
                let (progress, interrupt) = (progress.clone(), interrupt.clone());
                let exporter = self.exporter.clone().with_progress(move |done, total| {
                    progress.report(done, total);
                    if interrupt.has_come() {
                        ControlFlow::Break(())
                    } else {
                        ControlFlow::Continue(())
                    }
                });
                write(&exporter, *format, path)
            });
            interrupt.release();
            let report = report.map_err(|error| explain(error, path))?;
            // Several formats of the same missions would repeat their warnings.
            let is_new = |warning: &&Warning| {
                !format.is_one_file_per_robot()
                    || !written.0.iter().any(|old| old.warnings().contains(warning))
            };
            for warning in report.warnings().iter().filter(is_new) {
                let advice = advice(warning, is_tours);
                tell("warning", format_args!("{}: {warning}{advice}", path.display()));
            }
            written.0.push(report);
        }
        Ok(written)
    }
}

/// The flag that mends what a warning says.
fn advice(warning: &Warning, is_tours: bool) -> &'static str {
    match warning {
        Warning::NoMissionClock => "; plan with --speed",
        Warning::LongMissions { .. } if is_tours => {
            "; --base with a shorter --endurance gives more and shorter ones"
        }
        Warning::LongMissions { .. } | Warning::LongTracks { .. } => {
            "; on a curved sweep, a larger --tolerance gives fewer"
        }
        Warning::CloseRobots { .. } if is_tours => "; plan with --separation",
        Warning::LittleClearance { .. } => "; plan with that much --clearance",
        Warning::ErasesGeofence => {
            "; give a .plan that has them as the map, or upload them again afterwards"
        }
        Warning::GeofenceLeftOut => "; -o with a .plan file keeps them",
        Warning::LongSortie { .. } => {
            "; the plan leaves out climbing and landing, so lower --endurance or the altitudes, and give --acceleration if you have not"
        }
        Warning::BelowCameraHeight { .. } => "; leave out --altitude",
        Warning::HighTransfers { .. } => "; lower --altitude or --altitude-step",
        _ => "",
    }
}

fn explain(error: ExportError, path: &Path) -> Failure {
    let advice = match error {
        ExportError::Io { .. } | ExportError::Protected { .. } => return error.into(),
        ExportError::TooLarge { .. } | ExportError::TooManyFiles { .. } => {
            "--redeploy and --region make the team smaller, and --tolerance its routes"
        }
        ExportError::NoTerrain => {
            "leave out --above-terrain, or write those with --autopilot ardupilot"
        }
        ExportError::NeedsAircraft(_) => "give an --altitude above 0",
        ExportError::Altitude(_) => "lower --altitude-step",
        ExportError::TooFast { .. } => "plan with a lower --speed",
        _ => return Failure::from(error).about(path.display()),
    };
    Failure::from(error).about(path.display()).advising(advice)
}

impl Written {
    pub fn paths(&self) -> Vec<String> {
        self.0.iter().flat_map(Report::paths).map(|path| path.display().to_string()).collect()
    }

    /// One text for each output. That of missions has further lines, with the times that they will take.
    pub fn lines(&self) -> impl Iterator<Item = String> {
        self.0.iter().enumerate().filter_map(|(index, report)| {
            let files = match report.paths() {
                [] => return None,
                [only] => only.display().to_string(),
                all @ [first, .., last] => {
                    let missions = counted(all.len() as u64, "mission");
                    format!("{} to {} ({missions})", first.display(), last.display())
                }
            };
            let is_said = self.0[..index].iter().any(|earlier| earlier.timing() == report.timing());
            let times = if is_said { Vec::new() } else { timing_lines(report) };
            Some([vec![files], times].concat().join("\n"))
        })
    }

    /// The times that each set of missions will take, as a list.
    pub fn missions_json(&self) -> Value {
        let missions = |report: &Report| {
            let timing = report.timing()?;
            let files: Vec<_> =
                report.paths().iter().map(|path| path.display().to_string()).collect();
            Some(json!({
                "files": files,
                "starts": timing.starts(),
                "duration": timing.duration(),
                "longest": timing.longest(),
                "out_of_line": timing.out_of_line(),
            }))
        };
        self.0.iter().filter_map(missions).collect()
    }
}

fn timing_lines(report: &Report) -> Vec<String> {
    let Some(timing) = report.timing() else { return Vec::new() };
    let mut line = format!("on an autopilot, about {}", duration(timing.duration()));
    match timing.out_of_line() {
        _ if report.paths().len() == 1 => {}
        Some(metres) => {
            line += &format!(", with robots up to {} m out of line", rounded(metres.ceil()))
        }
        None => line += &format!(", and {} for the longest mission", duration(timing.longest())),
    }
    let mut late: Vec<_> =
        timing.starts().iter().zip(report.paths()).filter(|(start, _)| **start >= 0.5).collect();
    late.sort_by(|a, b| a.0.total_cmp(b.0));
    let listed = late.iter().take(LISTED_STARTS);
    let starts = listed
        .map(|(start, path)| format!("start {} after {}", path.display(), duration(start.round())));
    let more = late.len().checked_sub(LISTED_STARTS).filter(|&more| more > 0);
    let more = more
        .map(|more| format!("and {}; plan --json lists all", counted(more as u64, "later start")));
    [line].into_iter().chain(starts).chain(more).collect()
}
