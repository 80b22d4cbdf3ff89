mod fault;

use std::collections::BTreeSet;

use sensing::Sensor;
use sweep_plan::{Cell, CellId, Certificate, JunctionId, LegKind, Moment, Plan};

pub use self::fault::CertificateFault;
use crate::detection::worst_between;

/// Checks the proof that no smaller team will do, against the plan's own cell graph.
///
/// The cells and their lengths are taken as the plan states them. Tours have no such proof: their
/// floor must not be above the length of their tracks, and their robots must be those that fly.
///
/// # Errors
/// The first thing that does not hold.
pub fn check_certificate(plan: &Plan) -> Result<(), CertificateFault> {
    let demands = Demands::new(plan.sensor(), plan.probability())?;
    check_cells(plan, &demands)?;
    let proven = match plan.certificate() {
        Certificate::Antichain(cells) => {
            check_flow(plan)?;
            weigh_antichain(plan, cells)?
        }
        Certificate::Moments(moments) => weigh_moments(plan, moments, &demands)?,
        &Certificate::Floor(floor) => return check_floor(plan, floor),
        _ => return Err(CertificateFault::UnknownKind),
    };
    let (team, fleet) = (plan.robots(), plan.fleet());
    if !(proven[0]..=proven[1]).contains(&team.into()) {
        return Err(CertificateFault::Bound { proven: proven[0], team });
    }
    if fleet < team { Err(CertificateFault::Fleet { fleet, team }) } else { Ok(()) }
}

fn check_floor(plan: &Plan, floor: Option<f64>) -> Result<(), CertificateFault> {
    let (mut tracks, mut flying, mut route) = (0.0, 0, Vec::new());
    if let Some(routes) = plan.routes() {
        for robot in routes.robots() {
            if routes.route(robot, &mut route).is_ok() && route.len() > 1 {
                let searches =
                    route.windows(2).filter(|at| at[0].leg_to(&at[1]) == LegKind::Search);
                tracks += searches.map(|leg| leg[0].distance_to(&leg[1])).sum::<f64>();
                flying += 1;
            }
        }
    }
    if let Some(stated) = [plan.robots(), plan.fleet()].into_iter().find(|&count| count != flying) {
        return Err(CertificateFault::Flying { stated, flying });
    }
    // Tracks may leave out spans of the front's time that are only rounding error.
    match floor.filter(|floor| !(0.0..=tracks * (1.0 + 1e-6)).contains(floor)) {
        Some(floor) => Err(CertificateFault::Floor { floor, tracks }),
        None => Ok(()),
    }
}

struct Demands {
    reach: f64,
    gap: f64,
}

impl Demands {
    /// Takes the sensor's word for its spacing, once `rho` shows that a wider one fails.
    fn new(sensor: &dyn Sensor, probability: f64) -> Result<Self, CertificateFault> {
        let spacing = sensor.reach(probability).zip(sensor.gap(probability));
        let is_widest = |&(reach, gap): &(f64, f64)| {
            let alone = sensor.rho(reach * 1.001 + 1e-9 * gap);
            let shared = worst_between(|distance| sensor.rho(distance), gap * 1.001).1;
            gap > 0.0 && alone.max(shared) <= probability + 1e-12
        };
        let (reach, gap) = spacing.filter(is_widest).ok_or(CertificateFault::Spacing)?;
        Ok(Self { reach, gap })
    }

    /// The least and the most that a length needs, which differ only within rounding of a step.
    fn of(&self, length: f64, closed: bool) -> [u64; 2] {
        [1.0 - 1e-14, 1.0 + 1e-14].map(|rounding| {
            let length = length * rounding;
            let robots = match closed {
                false => 1.0 + ((length - 2.0 * self.reach) / self.gap - 1e-9).ceil(),
                true if length <= 2.0 * self.reach => 1.0,
                true => (length / self.gap - 1e-9).ceil().max(2.0),
            };
            robots.max(1.0) as u64
        })
    }
}

fn numbered(plan: &Plan) -> impl Iterator<Item = (CellId, &Cell)> {
    plan.cells().iter().enumerate().map(|(index, cell)| (CellId::new(index), cell))
}

/// Every junction has one time and one region, and every cell leads to a later one, so the graph
/// has no cycle.
fn check_cells(plan: &Plan, demands: &Demands) -> Result<(), CertificateFault> {
    let mut junctions = vec![None; 2 * plan.cells().len()];
    for (id, cell) in numbered(plan) {
        let mut fits = |junction: JunctionId, time: f64| {
            let slot = junctions.get_mut(junction.index());
            slot.is_some_and(|slot| {
                *slot.get_or_insert((time, cell.region())) == (time, cell.region())
            })
        };
        let is_sound = cell.start() < cell.end()
            && (0.0..f64::INFINITY).contains(&cell.longest())
            && cell.region().index() < plan.space().region_count();
        if !(is_sound && fits(cell.from(), cell.start()) && fits(cell.to(), cell.end())) {
            return Err(CertificateFault::Cell(id));
        }
        let [least, most] = demands.of(cell.longest(), cell.is_closed());
        if !(least..=most).contains(&cell.demand()) {
            return Err(CertificateFault::Demand {
                cell: id,
                stated: cell.demand(),
                needed: least,
            });
        }
    }
    Ok(())
}

fn check_flow(plan: &Plan) -> Result<(), CertificateFault> {
    let mut flows = vec![[0_u128; 2]; plan.junction_count()];
    for (id, cell) in numbered(plan) {
        if cell.robots() < cell.demand() {
            return Err(CertificateFault::Shortfall(id));
        }
        flows[cell.to().index()][0] += u128::from(cell.robots());
        flows[cell.from().index()][1] += u128::from(cell.robots());
    }
    let mut joining = 0;
    for (index, [arriving, leaving]) in flows.into_iter().enumerate() {
        if arriving == 0 {
            joining += leaving;
        } else if leaving != 0 && leaving != arriving {
            let junction = JunctionId::new(index);
            return Err(CertificateFault::Leak { junction, arriving, leaving });
        }
    }
    let team = plan.robots();
    if joining == team.into() { Ok(()) } else { Err(CertificateFault::Flow { joining, team }) }
}

fn weigh_antichain(plan: &Plan, antichain: &[CellId]) -> Result<[u128; 2], CertificateFault> {
    let mut listed = vec![false; plan.cells().len()];
    for &id in antichain {
        if listed.get_mut(id.index()).is_none_or(|slot| std::mem::replace(slot, true)) {
            return Err(CertificateFault::Listing(id));
        }
    }
    let mut in_order: Vec<_> = numbered(plan).collect();
    in_order.sort_by(|a, b| a.1.start().total_cmp(&b.1.start()));
    // For each junction, a listed cell from which a robot can get there.
    let mut upstream = vec![None; plan.junction_count()];
    let mut weight = 0;
    for (id, cell) in in_order {
        let mut source = upstream[cell.from().index()];
        if listed[id.index()] {
            if let Some(earlier) = source.replace(id) {
                return Err(CertificateFault::Chain(earlier, id));
            }
            weight += u128::from(cell.demand());
        }
        let slot = &mut upstream[cell.to().index()];
        *slot = slot.or(source);
    }
    Ok([weight; 2])
}

fn weigh_moments(
    plan: &Plan,
    moments: &[Moment],
    demands: &Demands,
) -> Result<[u128; 2], CertificateFault> {
    let mut regions = vec![Some(Vec::new()); plan.space().region_count()];
    for (id, cell) in numbered(plan) {
        regions[cell.region().index()].get_or_insert_default().push((id, cell));
    }
    let mut weight = [0; 2];
    for moment in moments {
        let (region, time) = (moment.region().index(), moment.time());
        let cells = regions.get_mut(region).and_then(Option::take);
        let cells = cells.ok_or(CertificateFault::Region(region))?;
        let mut listed = BTreeSet::new();
        for &(id, length) in moment.pieces() {
            let cell = plan.cell(id).filter(|_| listed.insert(id));
            let cell = cell.ok_or(CertificateFault::Listing(id))?;
            let slack = 1e-9 * (cell.longest() + demands.gap);
            if !(0.0..=cell.longest() + slack).contains(&length) {
                return Err(CertificateFault::Length(id));
            }
            let [least, most] = demands.of(length, cell.is_closed());
            weight = [weight[0] + u128::from(least), weight[1] + u128::from(most)];
        }
        let mismatch = |is_alive: &dyn Fn(&Cell) -> bool| {
            let alive = cells.iter().filter(|(_, cell)| is_alive(cell)).map(|&(id, _)| id);
            listed.symmetric_difference(&alive.collect()).next().copied()
        };
        let after = mismatch(&|cell| cell.start() <= time && time < cell.end());
        let before = mismatch(&|cell| cell.start() < time && time <= cell.end());
        if let Some(cell) = before.and(after) {
            return Err(CertificateFault::Alive { time, cell });
        }
    }
    match regions.iter().position(Option::is_some) {
        Some(region) => Err(CertificateFault::Region(region)),
        None => Ok(weight),
    }
}
