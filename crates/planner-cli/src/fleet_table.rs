//! What `tradeoff` found, with or without tours.

use std::path::PathBuf;

use serde_json::{Value, json};
use sweepguard::Tradeoff;
use sweepguard::plan::TourTradeoff;

use crate::failure::Result;
use crate::outputs::{Outputs, Written};
use crate::terminal::print;

/// What each size of fleet can do.
pub struct FleetTable {
    pub(crate) rows: Rows,
    /// The rows, for a person.
    pub text: String,
    /// The files that were read.
    pub(crate) inputs: Vec<PathBuf>,
}

pub enum Rows {
    Teams(Vec<Tradeoff>),
    Tours(Vec<TourTradeoff>),
}

impl FleetTable {
    pub(crate) fn print(&self, outputs: &Outputs, as_json: bool) -> Result<()> {
        let written = self.write_to(outputs)?;
        if as_json {
            let json = json!({"rows": self.to_json(), "files": written.paths()});
            return print(format_args!("{json:#}"));
        }
        print(&self.text)?;
        written.lines().try_for_each(|line| print(format_args!("Wrote {line}")))
    }

    pub(crate) fn write_to(&self, outputs: &Outputs) -> Result<Written> {
        match &self.rows {
            Rows::Teams(rows) => outputs.write_tradeoff(rows),
            Rows::Tours(rows) => outputs.write_tour_tradeoff(rows),
        }
    }

    /// The rows, for a program.
    pub fn to_json(&self) -> Value {
        let team = |row: &Tradeoff| {
            json!({
                "robots": row.robots(),
                "on_front": row.on_front(),
                "redeployed": row.redeployed(),
            })
        };
        let tours = |row: &TourTradeoff| {
            json!({
                "robots": row.robots(),
                "duration": row.duration(),
                "distance": row.distance(),
                "sorties": row.sorties(),
            })
        };
        match &self.rows {
            Rows::Teams(rows) => rows.iter().map(team).collect(),
            Rows::Tours(rows) => rows.iter().map(tours).collect(),
        }
    }
}
