//! Cuts traced rings into chains that are monotone in time, and lists the events at their ends.
//!
//! It takes linear time. A sweep over chains has an event only at each local extremum, not at each vertex.

use std::hint::select_unpredictable;
use std::ops::{Range, RangeInclusive};

use sweep_geom::Step;
use sweep_support::threads;

use crate::chain::{Chain, ChainId};
use crate::event::{Event, Kind};
use crate::trace::{Position, Trace, TracedRing};

/// The chains, and the events in a list for each batch of rings.
pub(crate) fn find(trace: &Trace) -> (Vec<Chain>, Vec<Vec<Event>>) {
    const BATCH: usize = 8192;
    let batches = threads::batches(trace.rings().iter().map(|ring| ring.sites.len()), BATCH);
    let batches = threads::map(batches, |batch| {
        let rings = &trace.rings()[batch];
        let capacity = rings.iter().map(|ring| ring.sites.len()).sum::<usize>() * 3 / 8;
        let mut found =
            Chains { chains: Vec::with_capacity(capacity), events: Vec::with_capacity(capacity) };
        let mut changes = Vec::new();
        rings.iter().for_each(|ring| found.add_ring(trace, ring, &mut changes));
        found
    });
    let mut chains = Vec::with_capacity(batches.iter().map(|batch| batch.chains.len()).sum());
    let events = batches.into_iter().map(|mut batch| {
        let before = chains.len() as u32;
        let renumbered = |id: ChainId| ChainId(id.0.saturating_add(before));
        for event in &mut batch.events {
            (event.lower, event.upper) = (renumbered(event.lower), renumbered(event.upper));
        }
        chains.extend(batch.chains);
        batch.events
    });
    let events = events.collect();
    (chains, events)
}

struct Chains {
    chains: Vec<Chain>,
    events: Vec<Event>,
}

/// Stands in for the error of a schedule that states none, relative to a stroke's coordinates.
const NEARLY_LEVEL: f64 = 1e-13;

/// Whether a stroke is so brief that its ends may be out of order as floats.
#[inline(always)]
fn is_brief(trace: &Trace, [start, end]: [Position; 2]) -> bool {
    let guessed = || NEARLY_LEVEL * (start.time.abs() + start.along.abs());
    let error = if trace.time_error().is_finite() { trace.time_error() } else { guessed() };
    (end.time - start.time).abs() <= error
}

/// The sites of a ring at which the step changes, or a brief stroke begins. Which they are is
/// unpredictable, so they are listed without a branch.
#[inline]
fn changes<'a>(trace: &Trace, sites: Range<u32>, buffer: &'a mut Vec<u32>) -> &'a [u32] {
    if buffer.len() < sites.len() {
        buffer.resize(sites.len(), 0);
    }
    let steps = &trace.steps()[sites.start as usize..sites.end as usize];
    let strokes = trace.positions()[sites.start as usize..=sites.end as usize].array_windows();
    let (mut count, mut last) = (0, Step::Level);
    for ((&step, &stroke), site) in steps.iter().zip(strokes).zip(sites) {
        buffer[count] = site;
        count += usize::from((step != last) | is_brief(trace, stroke));
        last = step;
    }
    &buffer[..count]
}

impl Chains {
    fn add_ring(&mut self, trace: &Trace, ring: &TracedRing, buffer: &mut Vec<u32>) {
        let (sites, region) = (ring.sites.start..ring.sites.end - 1, ring.region);
        let (first, steps) = (ChainId(self.chains.len() as u32), trace.steps());
        // The run so far, by its first and last site in ring order.
        let (mut run, mut from, mut to) = (Step::Jump, sites.start, sites.start);
        let (mut previous, mut is_running) = (ChainId::NONE, false);
        // A ring with a jump starts at one.
        let is_cut = steps[sites.start as usize] == Step::Jump;
        for &site in changes(trace, sites.clone(), buffer) {
            let step = steps[site as usize];
            if std::mem::replace(&mut is_running, step != Step::Level) {
                to = site;
            }
            if step == Step::Level {
                continue;
            }
            if is_brief(trace, [trace.position(site), trace.position(site + 1)]) {
                self.steps(trace, site..=site + 1);
            }
            if step != run {
                let chain = Chain::of_run(run, [from, to], region);
                previous = self.add(trace, chain, previous, is_cut.then_some(from));
                if step == Step::Jump {
                    self.cut_off(trace, std::mem::replace(&mut previous, ChainId::NONE), to);
                }
                (run, from) = (step, site);
            } else if to != site {
                self.steps(trace, to..=site);
            }
        }
        let to = if is_running { sites.end } else { to };
        let chain = Chain::of_run(run, [from, to], region);
        let last = self.add(trace, chain, previous, is_cut.then_some(from));
        if is_cut {
            self.cut_off(trace, last, to);
        } else if last == ChainId::NONE {
            self.single(trace, Kind::Ring, sites.start, first);
            self.chains.push(Chain { start: sites.start, end: sites.start, region });
        } else {
            let laps = trace.period().map_or(0.0, |period| (ring.winding / period).round());
            let sites = [last, first].map(|id| self.chains[id.index()].end);
            self.pair(trace, Kind::End, [last, first], sites, laps as i8);
        }
    }

    /// Adds a chain, if there is one, and the event between it and the one before it round the ring.
    /// Without one before it, it may come out of a cut at a site.
    #[inline(always)]
    fn add(
        &mut self,
        trace: &Trace,
        chain: Option<Chain>,
        previous: ChainId,
        cut: Option<u32>,
    ) -> ChainId {
        let Some(chain) = chain else { return ChainId::NONE };
        let (id, before) =
            (ChainId(self.chains.len() as u32), self.chains.get(previous.index()).copied());
        self.chains.push(chain);
        match (before, cut) {
            (Some(before), _) if chain.is_lower_wall() => {
                let is_birth = starts_below(trace, chain, before);
                let kind = select_unpredictable(is_birth, Kind::Birth, Kind::Split);
                self.pair(trace, kind, [id, previous], [chain.start, before.start], 0);
            }
            (Some(before), _) => {
                self.pair(trace, Kind::End, [previous, id], [before.end, chain.end], 0)
            }
            (None, Some(site)) => self.cut_off(trace, id, site),
            (None, None) => {}
        }
        id
    }

    /// Adds the event for an end of a chain that lies on the first or the last front.
    fn cut_off(&mut self, trace: &Trace, id: ChainId, site: u32) {
        if let Some(chain) = self.chains.get(id.index()) {
            let kind = if site == chain.start { Kind::FirstFront } else { Kind::LastFront };
            self.single(trace, kind, site, id);
        }
    }

    #[cold]
    fn steps(&mut self, trace: &Trace, sites: RangeInclusive<u32>) {
        sites.for_each(|site| self.single(trace, Kind::Step, site, ChainId::NONE));
    }

    fn single(&mut self, trace: &Trace, kind: Kind, site: u32, chain: ChainId) {
        self.pair(trace, kind, [chain; 2], [site; 2], 0);
    }

    #[inline(always)]
    fn pair(
        &mut self,
        trace: &Trace,
        kind: Kind,
        [lower, upper]: [ChainId; 2],
        sites: [u32; 2],
        laps: i8,
    ) {
        // Adding zero turns -0 into 0.
        let (site, time) = (sites[0], trace.position(sites[0]).time + 0.0);
        self.events.push(Event {
            time,
            site,
            kind,
            laps,
            is_wide: sites[1] != site,
            ties: false,
            lower,
            upper,
        });
    }
}

/// For two chains that start together, whether the first is at the lesser `along`.
#[inline(always)]
fn starts_below(trace: &Trace, own: Chain, other: Chain) -> bool {
    if trace.is_linear()
        && own.start == other.start
        && let Some(is_above) = trace.is_certainly_above(own.second(), other.first_stroke())
    {
        return !is_above;
    }
    trace.side(own.first_stroke(), other.first_stroke(), [0.0; 2]).is_lt()
}
