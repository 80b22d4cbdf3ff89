//! One GPX 1.1 track for each robot. It has no `ele`, which would be a height above the sea.

use std::io::Write;

use sweep_plan::Plan;

use super::track::{Tracker, cut_at_antimeridian};
use crate::reading::RouteReader;
use crate::text::{Xml, summary, title};
use crate::{ExportError, StartTime, Warning};

/// Older Garmin units cut a track at 250 to 500 points.
const KEPT_POINTS: usize = 250;

pub(crate) fn write(
    plan: &Plan,
    routes: RouteReader,
    start: StartTime,
    out: &mut dyn Write,
) -> Result<Vec<Warning>, ExportError> {
    let tracker = Tracker::new(plan, routes.routes, start);
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<gpx version="1.1" creator="sweepguard" xmlns="http://www.topografix.com/GPX/1/1">"#
    )?;
    let (name, about) = (title(plan), summary(plan));
    writeln!(out, "<metadata><name>{}</name><desc>{}</desc></metadata>", Xml(&name), Xml(&about))?;
    let mut long = Vec::new();
    let mut warnings = routes.all(|robot, route| {
        writeln!(out, "<trk><name>Robot {robot}</name><number>{robot}</number>")?;
        let parts = cut_at_antimeridian(&tracker.track(robot, route)?);
        let points: usize = parts.iter().map(Vec::len).sum();
        long.extend((points > KEPT_POINTS).then_some((points, robot)));
        for part in parts {
            writeln!(out, "<trkseg>")?;
            for fix in part {
                // The schema allows -180 but not 180.
                let longitude = fix.lonlat.x.min(179.999_999_999);
                write!(out, r#"<trkpt lat="{}" lon="{longitude}">"#, fix.lonlat.y)?;
                if let Some(start) = tracker.start {
                    write!(out, "<time>{}</time>", start.after(fix.time)?)?;
                }
                writeln!(
                    out,
                    "{}</trkpt>",
                    if fix.transfer { "<type>transfer</type>" } else { "" }
                )?;
            }
            writeln!(out, "</trkseg>")?;
        }
        Ok(writeln!(out, "</trk>")?)
    })?;
    writeln!(out, "</gpx>")?;
    if let Some(&(points, robot)) = long.iter().max() {
        warnings.push(Warning::LongTracks {
            tracks: long.len(),
            robot,
            points,
            limit: KEPT_POINTS,
        });
    }
    Ok(warnings)
}
