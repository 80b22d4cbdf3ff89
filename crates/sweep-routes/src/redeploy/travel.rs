//! The paths of transfers, and their lengths.
//!
//! A transfer takes the shortest path. Only where a region has very many tracks are robots chosen
//! by straight distances, and those who go between the same two cells share most of one path.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use rayon::prelude::*;
use sweep_geom::geo_types::Coord;
use sweep_paths::{NavMesh, Place, Searcher};

use super::network::{Link, Network};
use crate::graph::CellGraph;
use crate::problem::Problem;
use crate::progress::Progress;
use crate::roster::TrackId;
use crate::section::{Section, distance, path_length};
use crate::timetable::{Timetable, Transfer};
use crate::{Error, limits};

/// The most tracks for which every path is searched for.
const MOST_EXACT_TRACKS: usize = 30_000;
/// The searches that may go into improving the first choice of robots.
const SEARCH_ALLOWANCE: usize = 20_000;

/// The mean number of corners in a run that long paths share.
const RUN: u64 = 64;

/// Finds paths between the tracks of one timetable.
pub(super) struct Travel<'a> {
    pub problem: &'a Problem,
    pub mesh: &'a NavMesh,
    pub graph: &'a CellGraph<'a>,
    pub table: &'a Timetable,
    pub network: &'a Network,
}

/// The lengths of the transfers that have been asked about.
pub(super) struct Lengths<'a> {
    travel: &'a Travel<'a>,
    searcher: Searcher<'a>,
    known: HashMap<[TrackId; 2], f64>,
    allowance: usize,
}

/// The middle of a path, with its two ends.
struct Trunk {
    ends: [Place; 2],
    runs: Vec<Arc<[Coord]>>,
    length: f64,
}

impl<'a> Lengths<'a> {
    pub fn new(travel: &'a Travel<'a>) -> Self {
        Self {
            travel,
            searcher: travel.mesh.searcher(),
            known: HashMap::new(),
            allowance: SEARCH_ALLOWANCE,
        }
    }

    pub fn is_exact(&self) -> bool {
        self.travel.is_exact()
    }

    /// The way from the end of one track to the start of another. Where no path is found this is
    /// the straight distance, and [`Travel::transfers`] gives the error if the link is chosen.
    pub fn between(&mut self, from: TrackId, to: TrackId) -> f64 {
        let (travel, network) = (self.travel, self.travel.network);
        let straight = distance(network.end(from).point, network.start(to).point);
        if !self.is_exact() {
            return straight;
        }
        let search = || {
            travel.path(&mut self.searcher, from, to).map_or(straight, |path| path_length(&path))
        };
        *self.known.entry([from, to]).or_insert_with(search)
    }

    /// The same, or `None` if it would take a search and the allowance is spent.
    pub fn within_allowance(&mut self, from: TrackId, to: TrackId) -> Option<f64> {
        if !self.known.contains_key(&[from, to]) {
            self.allowance = self.allowance.checked_sub(1)?;
        }
        Some(self.between(from, to))
    }
}

impl Travel<'_> {
    fn is_exact(&self) -> bool {
        self.network.tracks.len() <= MOST_EXACT_TRACKS
    }

    /// For each track, the transfer that follows it.
    pub fn transfers(
        &self,
        links: &[Option<Link>],
        progress: Progress,
    ) -> Result<Vec<Option<Transfer>>, Error> {
        let pair = |(link, to): (&Option<Link>, u32)| Some([link.as_ref()?.from, TrackId(to)]);
        let mut pairs: Vec<_> = links.iter().zip(0..).filter_map(pair).collect();
        let cells =
            |&[from, to]: &[TrackId; 2]| (self.network.end(from).cell, self.network.start(to).cell);
        pairs.sort_by_key(cells);
        let convoys: Vec<_> =
            pairs.chunk_by(|a, b| !self.is_exact() && cells(a) == cells(b)).collect();
        let (mut transfers, mut known, mut corners) = (vec![None; links.len()], HashMap::new(), 0);
        const ROUND: usize = 4096;
        for (round, batch) in convoys.chunks(ROUND).enumerate() {
            progress.report((round * ROUND) as f64 / convoys.len() as f64);
            let found = batch.par_iter().with_min_len(64).map_init(
                || self.mesh.searcher(),
                |searcher, convoy| self.convoy(searcher, convoy),
            );
            for (found, convoy) in found.collect::<Vec<_>>().into_iter().zip(batch) {
                for (mut transfer, &[from, _]) in found?.into_iter().zip(*convoy) {
                    corners += transfer.bends.iter().map(|run| run.len()).sum::<usize>();
                    if transfer.bends.len() > 3 {
                        transfer.bends.iter_mut().for_each(|run| intern(&mut known, run));
                    }
                    transfers[from.index()] = Some(transfer);
                }
            }
            limits::check_waypoints(corners as f64)?;
        }
        Ok(transfers)
    }

    /// The transfers between some pairs of tracks. All join the middle of the first one's path.
    fn convoy(
        &self,
        searcher: &mut Searcher,
        pairs: &[[TrackId; 2]],
    ) -> Result<Vec<Transfer>, Error> {
        let (mut trunk, mut transfers) = (None::<Trunk>, Vec::with_capacity(pairs.len()));
        for &[from, to] in pairs {
            let ends = [self.network.end(from).point, self.network.start(to).point];
            if let Some(trunk) = &trunk {
                let mut first = shortest(searcher, self.place(from, 1)?, trunk.ends[0])?;
                let mut last = shortest(searcher, trunk.ends[1], self.place(to, 0)?)?;
                let count = last.len();
                (first[0], last[count - 1]) = (ends[0], ends[1]);
                let length = path_length(&first) + trunk.length + path_length(&last);
                let [first, last] = [&first[1..first.len() - 1], &last[1..count - 1]]
                    .map(|run| (!run.is_empty()).then(|| Arc::from(run)));
                let bends =
                    first.into_iter().chain(trunk.runs.iter().cloned()).chain(last).collect();
                transfers.push(Transfer { to, bends, length });
                continue;
            }
            let mut path = self.path(searcher, from, to)?;
            let count = path.len();
            (path[0], path[count - 1]) = (ends[0], ends[1]);
            // Merged corners would differ from path to path, and long ones could share no runs.
            if self.is_exact() && (4..=4 * RUN as usize).contains(&count) {
                self.problem.walls().merge_corners(&mut path, self.problem.corner_price());
            }
            let corners = &path[1..path.len() - 1];
            let is_cut =
                |corner: &Coord| corners.len() as u64 > RUN && hash(*corner) < u64::MAX / RUN;
            let runs: Vec<Arc<[Coord]>> = corners.split_inclusive(is_cut).map(Arc::from).collect();
            if pairs.len() > 1 && corners.len() > 1 {
                let (last, region) = (corners.len() - 1, self.graph.cells[0].region());
                let place = |at: usize, toward: usize| {
                    self.mesh.place(corners[at], Some(corners[toward]), region)
                };
                let ends = place(0, 1).ok().zip(place(last, last - 1).ok());
                trunk = ends.map(|ends| Trunk {
                    ends: ends.into(),
                    runs: runs.clone(),
                    length: path_length(corners),
                });
            }
            transfers.push(Transfer { to, bends: runs.into(), length: path_length(&path) });
        }
        Ok(transfers)
    }

    fn path(
        &self,
        searcher: &mut Searcher,
        from: TrackId,
        to: TrackId,
    ) -> Result<Vec<Coord>, Error> {
        shortest(searcher, self.place(from, 1)?, self.place(to, 0)?)
    }

    /// The start (0) or the end (1) of a track, in the wedge of free space that the track is in.
    fn place(&self, track: TrackId, end: usize) -> Result<Place, Error> {
        let (problem, table, schedule) = (self.problem, self.table, self.problem.schedule());
        let slot = table.roster.slot(table.roster.tracks[track.index()][end]);
        let (stage, station) =
            (&table.stages.stages[slot.stage.index()], table.stages.ends(slot.stage)[end]);
        let (cell, mut cursor) = (
            self.graph.cells[stage.cell as usize],
            table.paths.cursor(problem, slot, station.front()),
        );
        let fraction = station.section.fraction(schedule, cursor.along(station) - cursor.offset);
        // A robot at the very end of a piece may stand still, so look a little inwards too.
        let inwards =
            if cell.is_closed() { fraction } else { 0.5 + (fraction - 0.5) * (1.0 - 1e-6) };
        let inner = cell.piece_at(stage.inner_fronts[end]);
        let toward = inner
            .map(|piece| Section::new(&piece, cell.is_closed(), schedule).point(schedule, inwards));
        let place =
            self.mesh.place(self.network.tracks[track.index()][end].point, toward, cell.region());
        place.map_err(|error| Error::NoPath(error.to_string()))
    }
}

/// The points of the shortest path, of which there are at least two.
fn shortest(searcher: &mut Searcher, from: Place, to: Place) -> Result<Vec<Coord>, Error> {
    let Some(path) = searcher.shortest_path(from, to) else {
        let [from, to] = [from, to].map(|place| place.point().x_y());
        return Err(Error::NoPath(format!("no path leads from {from:?} to {to:?}")));
    };
    let mut points = path.into_points();
    points.resize(points.len().max(2), to.point());
    Ok(points)
}

/// In a maze, many long paths run together. They are cut at the same corners, so that each run can
/// be stored once. `known` holds runs by a hash of their first and last corner.
fn intern(known: &mut HashMap<[u64; 2], Arc<[Coord]>>, run: &mut Arc<[Coord]>) {
    let same = known.entry([run[0], run[run.len() - 1]].map(hash)).or_insert_with(|| run.clone());
    if Arc::ptr_eq(same, run) || same == run {
        *run = same.clone();
    }
}

fn hash(point: Coord) -> u64 {
    let mut hasher = DefaultHasher::new();
    [point.x, point.y].map(f64::to_bits).hash(&mut hasher);
    hasher.finish()
}
