//! Every waypoint as it is, with numbers that read back exactly.

use std::io::Write;

use sweep_frame::Frame;

use crate::reading::RouteReader;
use crate::{ExportError, Warning};

pub(crate) fn write(
    frame: &Frame,
    routes: RouteReader,
    out: &mut dyn Write,
) -> Result<Vec<Warning>, ExportError> {
    writeln!(out, "robot,time,front,x,y")?;
    routes.all(|robot, route| {
        for waypoint in route {
            let mut point = waypoint.point();
            if frame.is_geographic() {
                point = frame.to_lonlat(point).ok_or(ExportError::Waypoint { robot })?;
            }
            // Adding zero turns -0 into 0.
            write!(out, "{robot},{},", waypoint.time() + 0.0)?;
            if let Some(front) = waypoint.front() {
                write!(out, "{}", front + 0.0)?;
            }
            writeln!(out, ",{},{}", point.x + 0.0, point.y + 0.0)?;
        }
        Ok(())
    })
}
