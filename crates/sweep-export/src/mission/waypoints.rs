//! A mission as Mission Planner's `.waypoints`.

use std::io::{self, Write};

use super::Mission;
use super::mavlink::{Command, commands};

/// How each of these files begins: the format's name, and the start of the row for home.
const HEADER: &str = "QGC WPL 110\n0\t1\t0\t16\t0\t0\t0\t0\t";

pub(crate) fn write(mission: &Mission, out: &mut dyn Write) -> io::Result<()> {
    let home = mission.points[0].lonlat;
    writeln!(out, "{HEADER}{}\t{}\t0\t1", home.y, home.x)?;
    for (index, Command { number, frame, parameters }) in (1..).zip(commands(mission)) {
        write!(out, "{index}\t0\t{frame}\t{number}")?;
        for parameter in parameters {
            write!(out, "\t{}", parameter.unwrap_or(0.0))?;
        }
        writeln!(out, "\t1")?;
    }
    Ok(())
}

pub(crate) fn is_ours(head: &[u8]) -> bool {
    head.starts_with(HEADER.as_bytes())
}
