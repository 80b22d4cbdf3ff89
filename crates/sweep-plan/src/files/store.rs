//! Holds the routes of a loaded plan: in memory while they are small, then in a temporary file.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Mutex, PoisonError};

use geo_types::Coord;

use super::budget::{self, List};
use super::{LoadError, records, validate};
use crate::{RobotId, RouteError, RouteSource, Waypoint};

const IN_MEMORY: usize = 128 << 20;
const WAYPOINTS: u64 = 1_000_000_000;
/// Time, front (NaN for none), x and y.
const WAYPOINT_BYTES: usize = 32;

pub(super) struct Store {
    /// Where each route starts, in bytes, and where the last one ends.
    starts: Vec<u64>,
    /// The first routes.
    memory: Vec<u8>,
    memory_limit: usize,
    /// The rest.
    file: Option<Mutex<File>>,
    /// The first robot and waypoint whose front falls. The model, which says whether it may, can
    /// come later in the file.
    pub first_fall: Option<(usize, usize)>,
}

impl Store {
    pub fn new() -> Self {
        Self {
            starts: vec![0],
            memory: Vec::new(),
            memory_limit: IN_MEMORY,
            file: None,
            first_fall: None,
        }
    }

    /// Checks and adds the next robot's route.
    pub fn push(&mut self, List(route): List<records::Waypoint>) -> Result<(), LoadError> {
        let robot = self.robot_count();
        let end = self.starts[robot] + (route.len() * WAYPOINT_BYTES) as u64;
        if robot as u64 >= validate::ROBOTS || end > WAYPOINTS * WAYPOINT_BYTES as u64 {
            let limits = format!("{} routes or {WAYPOINTS} waypoints", validate::ROBOTS);
            return Err(LoadError::TooLarge(format!("it has more than {limits}")));
        }
        validate::route(robot, &route).map_err(LoadError::Invalid)?;
        self.first_fall = self.first_fall.or_else(|| Some((robot, validate::first_fall(&route)?)));
        budget::refund(size_of_val(&route[..]));
        let mut bytes = Vec::with_capacity(route.len() * WAYPOINT_BYTES);
        for (time, front, x, y) in route {
            bytes.extend(
                [time, front.unwrap_or(f64::NAN), x, y].map(f64::to_le_bytes).as_flattened(),
            );
        }
        self.starts.push(end);
        if end <= self.memory_limit as u64 {
            self.memory.extend(bytes);
            return Ok(());
        }
        self.spill(&bytes).map_err(LoadError::Spill)
    }

    fn spill(&mut self, bytes: &[u8]) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(Mutex::new(tempfile::tempfile()?)),
        };
        file.get_mut().unwrap_or_else(PoisonError::into_inner).write_all(bytes)
    }
}

impl RouteSource for Store {
    fn robot_count(&self) -> usize {
        self.starts.len() - 1
    }

    fn route(&self, robot: RobotId, out: &mut Vec<Waypoint>) -> Result<(), RouteError> {
        let Some(&[start, end, ..]) = self.starts.get(robot.index()..) else {
            return Err(RouteError::NoSuchRobot(robot));
        };
        let (held, mut read) = (self.memory.len() as u64, Vec::new());
        let bytes = match self.file.as_ref().filter(|_| end > held) {
            None => &self.memory[start as usize..end as usize],
            Some(file) => {
                read.resize((end - start) as usize, 0);
                let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
                file.seek(SeekFrom::Start(start - held))
                    .and_then(|_| file.read_exact(&mut read))
                    .map_err(|error| RouteError::Failed { robot, cause: error.to_string() })?;
                &read
            }
        };
        out.clear();
        out.extend(bytes.as_chunks().0.as_chunks().0.iter().map(|numbers: &[[u8; 8]; 4]| {
            let [time, front, x, y] = numbers.map(f64::from_le_bytes);
            Waypoint::new(time, Some(front).filter(|front| !front.is_nan()), Coord { x, y })
        }));
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn routes_come_back_from_memory_and_from_the_file() {
        let mut store = Store { memory_limit: 5 * WAYPOINT_BYTES, ..Store::new() };
        let lengths = [2, 0, 2, 3, 0, 1, 4];
        let record = |robot: usize, step: u32| {
            (f64::from(step), (step != 1).then_some(f64::from(step)), robot as f64, -0.5)
        };
        for (robot, length) in lengths.into_iter().enumerate() {
            budget::spend(length as usize * size_of::<records::Waypoint>()).unwrap();
            store.push((0..length).map(|step| record(robot, step)).collect()).unwrap();
        }
        assert_eq!(store.memory.len(), 4 * WAYPOINT_BYTES);
        let mut route = Vec::new();
        for (robot, length) in lengths.into_iter().enumerate().rev() {
            store.route(RobotId::new(robot), &mut route).unwrap();
            let found = route.iter().map(|at| (at.time(), at.front(), at.point().x, at.point().y));
            assert!(found.eq((0..length).map(|step| record(robot, step))), "robot {robot}");
        }
        assert!(store.route(RobotId::new(7), &mut route).is_err());
    }
}
