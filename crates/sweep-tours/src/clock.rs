//! Puts tours on the mission's clock, and writes them as waypoints.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use sweep_plan::Waypoint;

use crate::flight::{Flight, Itinerary};
use crate::pace::{distance, length};
use crate::separation::{Airspace, Halt};
use crate::site::Site;

/// Each robot's waypoints. Front times that differ by no more than `instant` count as one.
pub(crate) fn waypoints(site: &Site, robots: &[Itinerary], instant: f64) -> Vec<Vec<Waypoint>> {
    let widened = |separation: f64| separation * (1.0 + 1e-6) + 100.0 * site.pace.rounding;
    let mut airspace = site.rules.separation().map(widened).map(Airspace::new);
    let mut routes = vec![Vec::new(); robots.len()];
    // The sortie that is ready first goes first, and of equals that of the busiest robot. The bits
    // of times are in their order.
    let load = |robot: usize| robots[robot].time(&site.pace, site.rules.turnaround()).to_bits();
    let mut queue: BinaryHeap<_> =
        (0..robots.len()).map(|robot| (Reverse(0_u64), load(robot), robot, 0)).collect();
    while let Some((Reverse(ready), load, robot, sortie)) = queue.pop() {
        let (ready, flights) = (f64::from_bits(ready), &robots[robot].flights);
        let has_base = robots[robot].base.is_some();
        let (places, halts) = halts(site, &flights[sortie], has_base);
        let departures =
            airspace.as_mut().map(|airspace| airspace.reserve(&halts, ready, site.endurance()));
        let mut writer =
            Writer { site, flight: &flights[sortie], has_base, instant, route: &mut routes[robot] };
        let mut time = departures.as_ref().map_or(ready, |departures| departures[0]);
        for (run, ends) in places.windows(2).enumerate() {
            // A wait that is only the rounding of a sum is none.
            let wait = departures
                .as_ref()
                .map(|departures| departures[run])
                .filter(|&at| at > time * (1.0 + 1e-11));
            writer.add(ends[0], time, wait);
            time = wait.unwrap_or(time);
            let points = &flights[sortie].points[ends[0]..=ends[1]];
            let whole = length(points).max(f64::MIN_POSITIVE);
            for (step, leg) in points.windows(2).enumerate() {
                time = after(time, halts[run].onward * (distance(leg[0], leg[1]) / whole));
                if step + 2 < points.len() {
                    writer.add(ends[0] + step + 1, time, None);
                }
            }
        }
        writer.add(flights[sortie].fronts.len(), time, None);
        if sortie + 1 < flights.len() {
            queue.push((
                Reverse(after(time, site.rules.turnaround()).to_bits()),
                load,
                robot,
                sortie + 1,
            ));
        }
    }
    routes
}

/// A later time, rounded up so that no speed is exceeded.
fn after(time: f64, span: f64) -> f64 {
    let later = time + span;
    if later - time < span { later.next_up() } else { later }
}

/// The corners of a flight, with their places among its points.
fn halts(site: &Site, flight: &Flight, has_base: bool) -> (Vec<usize>, Vec<Halt>) {
    let mut places = vec![0];
    site.pace.for_each_run(&flight.points, |_, to| places.push(to));
    let halt = |(number, &place): (usize, &usize)| {
        let run = places.get(number + 1).map(|&next| &flight.points[place..=next]);
        let point = flight.points[place];
        // A wait over the base would read as a landing.
        let may_wait = run.is_none() || !(has_base && point == flight.points[0]);
        Halt { point, onward: run.map_or(0.0, |run| site.pace.run(length(run))), may_wait }
    };
    let halts = places.iter().enumerate().map(halt).collect();
    (places, halts)
}

struct Writer<'a> {
    site: &'a Site,
    flight: &'a Flight,
    has_base: bool,
    instant: f64,
    route: &'a mut Vec<Waypoint>,
}

impl Writer<'_> {
    /// Adds a point of the flight. A leg searches if both its waypoints have a front, so a point is
    /// repeated without one where a leg that does not search would otherwise seem to.
    fn add(&mut self, place: usize, arrival: f64, departure: Option<f64>) {
        let legs = &self.flight.fronts;
        let leg = |number: usize| legs.get(number).copied().flatten();
        let (incoming, outgoing) =
            (leg(place.wrapping_sub(1)).map(|leg| leg[1]), leg(place).map(|leg| leg[0]));
        let is_on_ground = self.has_base && (place == 0 || place == legs.len());
        let point = self.flight.points[place];
        // Only a transfer, here of no length, may fly over a point where walls touch.
        let flies_over = || self.site.rules.flies_over() && self.site.walls.touch_at(point);
        let fronts: &[Option<f64>] = match (incoming, outgoing) {
            (Some(from), Some(to)) if (to - from).abs() <= self.instant && !flies_over() => {
                &[incoming]
            }
            (Some(_), Some(_)) => &[incoming, None, outgoing],
            (Some(_), None) if is_on_ground || leg(place + 1).is_some() => &[incoming, None],
            (None, Some(_)) if is_on_ground => &[None, outgoing],
            _ => &[incoming.or(outgoing)],
        };
        self.route.extend(fronts.iter().map(|&front| Waypoint::new(arrival, front, point)));
        self.route
            .extend(departure.map(|time| Waypoint::new(time, fronts[fronts.len() - 1], point)));
    }
}
