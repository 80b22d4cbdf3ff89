//! Cuts traced rings into monotone chains, and lists the events at their ends.

use std::hint::select_unpredictable;
use std::ops::{Range, RangeInclusive};

use sweep_geom::internal::{Place, Trace, TracedRing, batches, map_in_parallel};
use sweep_geom::{RegionId, Schedule, Site, Step, Stroke};

/// A run of sites on which time never falls, from its earliest site to its latest.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Chain {
    pub start: u32,
    pub end: u32,
    pub region: RegionId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ChainId(u32);

impl ChainId {
    /// Stands for the walls that a closed front does not have.
    pub const NONE: Self = Self(u32::MAX);

    pub fn all(chains: &[Chain]) -> impl Iterator<Item = (Self, &Chain)> {
        (0..).map(Self).zip(chains)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Chain {
    /// The chain of a run of steps between two sites in ring order, unless they are jumps.
    #[inline]
    fn of_run(run: Step, [from, to]: [u32; 2], region: RegionId) -> Option<Self> {
        match run {
            Step::Later => Some(Self { start: from, end: to, region }),
            Step::Earlier => Some(Self { start: to, end: from, region }),
            _ => None,
        }
    }

    /// A chain that runs with its ring has the free space on its left, at greater `along`.
    #[inline]
    pub fn is_lower_wall(&self) -> bool {
        self.start < self.end
    }

    #[inline]
    pub fn step(&self) -> i32 {
        if self.is_lower_wall() { 1 } else { -1 }
    }

    /// The site after its first.
    #[inline]
    pub fn second(&self) -> u32 {
        self.start.wrapping_add_signed(self.step())
    }

    /// The first site whose rounded time is later, or else the last. Bisection spares walking a long
    /// wall again for each cell beside it.
    #[inline(always)]
    pub fn site_after(&self, trace: &Trace, time: f64) -> u32 {
        if self.is_lower_wall() {
            let places = &trace.places()[self.start as usize..=self.end as usize];
            self.start + first_failing(places.len() - 1, |at| places[at].time <= time)
        } else {
            let places = &trace.places()[self.end as usize..=self.start as usize];
            let last = places.len() - 1;
            self.start - first_failing(last, |at| places[last - at].time <= time)
        }
    }

    #[inline]
    pub fn beginning<'a>(&self, trace: &'a Trace) -> (Site<'a>, Stroke<'a>) {
        (trace.site(self.start), trace.stroke(self.start, self.second()))
    }
}

/// The first number from 1 that fails a test which holds for some first of them, or else `last`.
/// Whatever the test, the result fails it or is `last`.
#[inline(always)]
fn first_failing(last: usize, holds: impl Fn(usize) -> bool) -> u32 {
    // Most chains are short, and the end of a loop over one would be mispredicted.
    const AT_ONCE: usize = 4;
    let held = (1..=AT_ONCE)
        .rev()
        .fold(0, |later, at| select_unpredictable(holds(at.min(last)), later + 1, 0));
    let (mut low, mut high) = (AT_ONCE, last);
    if held < AT_ONCE {
        return last.min(held + 1) as u32;
    }
    while low + 1 < high {
        let middle = low.midpoint(high);
        (low, high) = select_unpredictable(holds(middle), (middle, high), (low, middle));
    }
    high as u32
}

/// What happens at a site. Events at one moment are handled in this order, as if every obstacle
/// and every dead end began a little later and ended a little sooner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    /// Two chains end: a cell dies, or two merge.
    End,
    /// A chain runs into the last front.
    LastFront,
    /// A whole ring lies along a closed front.
    Ring,
    /// A chain comes out of the first front.
    FirstFront,
    Split,
    Birth,
    /// No chain starts or ends, but a length may jump, so its time must be in exact order too.
    Step,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Event {
    pub time: f64,
    /// Where it happens on the lower wall.
    pub site: u32,
    pub kind: Kind,
    /// For an end: how many laps to add to the upper wall's `along` to join it to the lower one's.
    pub laps: i8,
    /// Whether it has another site on the upper wall, because a wall along the front lies between.
    pub is_wide: bool,
    pub lower: ChainId,
    pub upper: ChainId,
}

impl Event {
    /// Where it happens on the upper wall.
    pub fn upper_site(&self, chains: &[Chain]) -> u32 {
        match self.kind {
            _ if !self.is_wide => self.site,
            Kind::End => chains[self.upper.index()].end,
            _ => chains[self.upper.index()].start,
        }
    }
}

/// The chains, and the events in a list for each batch of rings.
pub(crate) fn find<S: Schedule>(trace: &Trace, schedule: &S) -> (Vec<Chain>, Vec<Vec<Event>>) {
    const BATCH: usize = 8192;
    let batches = batches(trace.rings().iter().map(|ring| ring.sites.len()), BATCH);
    let batches = map_in_parallel(batches, |batch| {
        let rings = &trace.rings()[batch];
        let room = rings.iter().map(|ring| ring.sites.len()).sum::<usize>() * 3 / 8;
        let mut found =
            Chains { chains: Vec::with_capacity(room), events: Vec::with_capacity(room) };
        let mut changes = Vec::new();
        rings.iter().for_each(|ring| found.add_ring(trace, schedule, ring, &mut changes));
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
fn is_brief(trace: &Trace, [start, end]: [Place; 2]) -> bool {
    let guessed = || NEARLY_LEVEL * (start.time.abs() + start.along.abs());
    let error = if trace.time_error().is_finite() { trace.time_error() } else { guessed() };
    (end.time - start.time).abs() <= error
}

/// The sites of a ring at which a run does not simply go on. Which they are is unpredictable, so
/// they are listed without a branch.
#[inline]
fn changes<'a>(trace: &Trace, sites: Range<u32>, room: &'a mut Vec<u32>) -> &'a [u32] {
    if room.len() < sites.len() {
        room.resize(sites.len(), 0);
    }
    let steps = &trace.steps()[sites.start as usize..sites.end as usize];
    let strokes = trace.places()[sites.start as usize..=sites.end as usize].array_windows();
    let (mut count, mut last) = (0, Step::Level);
    for ((&step, &stroke), site) in steps.iter().zip(strokes).zip(sites) {
        room[count] = site;
        count += usize::from((step != last) | is_brief(trace, stroke));
        last = step;
    }
    &room[..count]
}

impl Chains {
    fn add_ring<S: Schedule>(
        &mut self,
        trace: &Trace,
        schedule: &S,
        ring: &TracedRing,
        room: &mut Vec<u32>,
    ) {
        let (sites, region) = (ring.sites.start..ring.sites.end - 1, ring.region);
        let (first, steps) = (ChainId(self.chains.len() as u32), trace.steps());
        // The run so far, by its first and last site in ring order.
        let (mut run, mut from, mut to) = (Step::Jump, sites.start, sites.start);
        let (mut previous, mut is_running) = (ChainId::NONE, false);
        // A ring with a jump starts at one.
        let is_cut = steps[sites.start as usize] == Step::Jump;
        for &site in changes(trace, sites.clone(), room) {
            let step = steps[site as usize];
            if std::mem::replace(&mut is_running, step != Step::Level) {
                to = site;
            }
            if step == Step::Level {
                continue;
            }
            if is_brief(trace, [trace.place(site), trace.place(site + 1)]) {
                self.steps(trace, site..=site + 1);
            }
            if step != run {
                let chain = Chain::of_run(run, [from, to], region);
                previous = self.add(trace, schedule, chain, previous, is_cut.then_some(from));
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
        let last = self.add(trace, schedule, chain, previous, is_cut.then_some(from));
        if is_cut {
            self.cut_off(trace, last, to);
        } else if last == ChainId::NONE {
            self.single(trace, Kind::Ring, sites.start, first);
            self.chains.push(Chain { start: sites.start, end: sites.start, region });
        } else {
            let laps = schedule.period().map_or(0.0, |period| (ring.winding / period).round());
            let sites = [last, first].map(|id| self.chains[id.index()].end);
            self.pair(trace, Kind::End, [last, first], sites, laps as i8);
        }
    }

    /// Adds a chain, if there is one, and the event between it and the one before it round the ring.
    /// Without one before it, it may come out of a cut at a site.
    #[inline(always)]
    fn add<S: Schedule>(
        &mut self,
        trace: &Trace,
        schedule: &S,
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
                let is_birth = starts_below(trace, schedule, chain, before);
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
        let (site, time) = (sites[0], trace.place(sites[0]).time + 0.0);
        self.events.push(Event { time, site, kind, laps, is_wide: sites[1] != site, lower, upper });
    }
}

/// For two chains that start together, whether the first is at the lesser `along`.
#[inline(always)]
fn starts_below<S: Schedule>(trace: &Trace, schedule: &S, own: Chain, other: Chain) -> bool {
    if schedule.is_linear()
        && own.start == other.start
        && let Some(is_above) = trace.is_plainly_above(own.second(), [other.start, other.second()])
    {
        return !is_above;
    }
    let (site, stroke) = own.beginning(trace);
    schedule.side(&site, &stroke, &other.beginning(trace).1).is_lt()
}
