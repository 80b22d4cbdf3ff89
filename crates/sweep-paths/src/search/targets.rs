//! Where one search may end, and how far that is at least.

use geo_types::Coord;

use crate::{NavMesh, Place, mesh::FaceId};

/// The search steers by this many of the nearest targets, and bounds the rest together.
const MOST_HEURISTIC_TARGETS: usize = 24;

#[derive(Clone, Copy)]
pub(super) struct Target {
    /// In the caller's list.
    pub index: usize,
    pub place: Place,
    /// The straight distance from the start.
    pub straight: f64,
}

impl Target {
    pub fn rank(&self) -> (u64, usize) {
        (self.straight.to_bits(), self.index)
    }
}

#[derive(Default)]
pub(super) struct Targets {
    by_distance: Vec<Target>,
    /// A target in a portal or on a vertex is listed under each of its faces.
    by_face: Vec<(FaceId, usize)>,
}

impl Targets {
    /// Takes the candidates that are in the region of `from`, and tells whether there are any.
    pub fn reset(&mut self, mesh: &NavMesh, from: Place, candidates: &[Target]) -> bool {
        let region = Some(mesh.face(from.face).region);
        self.by_distance.clear();
        self.by_distance
            .extend(candidates.iter().filter(|target| mesh.region_of(target.place) == region));
        self.by_distance.sort_unstable_by_key(Target::rank);
        self.by_face.clear();
        for (position, target) in self.by_distance.iter().enumerate() {
            mesh.for_faces_at(target.place, |face| self.by_face.push((face, position)));
        }
        self.by_face.sort_unstable();
        !self.by_face.is_empty()
    }

    #[inline]
    pub fn in_face(&self, face: FaceId) -> impl Iterator<Item = &Target> {
        let here = self.listed_from(face).iter().take_while(move |entry| entry.0 == face);
        here.map(|&(_, position)| &self.by_distance[position])
    }

    #[inline]
    pub fn any_between(&self, first: FaceId, until: FaceId) -> bool {
        self.listed_from(first).first().is_some_and(|entry| entry.0 < until)
    }

    /// A lower bound on a whole path that has come `so_far`, given one for each target.
    #[inline]
    pub fn least(&self, so_far: f64, whole_path_to: impl Fn(Coord) -> f64) -> f64 {
        let mut least = f64::INFINITY;
        for (position, target) in self.by_distance.iter().enumerate() {
            if target.straight >= least {
                break;
            }
            if position == MOST_HEURISTIC_TARGETS {
                return least.min(target.straight.max(so_far));
            }
            least = least.min(whole_path_to(target.place.point));
        }
        least
    }

    #[inline]
    fn listed_from(&self, face: FaceId) -> &[(FaceId, usize)] {
        &self.by_face[self.by_face.partition_point(|entry| entry.0 < face)..]
    }
}
