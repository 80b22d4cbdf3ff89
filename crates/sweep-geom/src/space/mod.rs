//! The area to be searched.

mod active;
mod error;
mod extrema;
mod islands;
mod loops;
mod raster;
mod simple;
mod touches;
mod validate;

use std::sync::Arc;

use geo_types::{Coord, Line, LineString, MultiPolygon, Polygon, Rect};

pub use self::error::SpaceError;
use self::islands::islands;
pub(crate) use self::loops::signed_area;
use self::loops::{InputRing, Loop, Loops};
use crate::predicates::{on_segment, orientation};

/// Leaves room in a `u32` for the places at which a schedule cuts walls.
const MAX_VERTICES: usize = 1 << 29;

/// Polygons whose walls are known not to cross, grouped into connected regions.
///
/// Cloning is cheap.
#[derive(Clone, Debug)]
#[doc(alias = "MultiPolygon", alias = "workspace")]
pub struct FreeSpace(Arc<Inner>);

#[derive(Debug)]
struct Inner {
    loops: Loops,
    /// Where each region's rings start, and where the last one's end.
    region_starts: Vec<usize>,
    bounds: Rect,
}

/// A connected part of the free space.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct RegionId(u32);

impl RegionId {
    /// Its number, from 0.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl std::fmt::Display for RegionId {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.0.fmt(formatter)
    }
}

/// A closed wall of the free space.
#[derive(Clone, Copy, Debug)]
pub struct Ring<'a> {
    region: RegionId,
    points: &'a [Coord],
}

impl<'a> Ring<'a> {
    /// The region that it bounds.
    pub fn region(&self) -> RegionId {
        self.region
    }

    /// Its vertices, with the free space on their left and the first repeated at the end.
    ///
    /// A ring may visit a point twice. Each visit bounds one wedge of free space, and nothing
    /// passes from one wedge to another.
    pub fn points(&self) -> &'a [Coord] {
        self.points
    }
}

impl FreeSpace {
    /// Checks polygons exactly, in `O(n log n)` time, and moves no vertex.
    ///
    /// Rings may run either way, repeat vertices, and touch in points.
    ///
    /// # Errors
    /// Where walls cross or lie on each other, a ring is misplaced or has no area, or a coordinate
    /// is out of range. The error gives the place.
    pub fn new(polygons: &MultiPolygon) -> Result<Self, SpaceError> {
        let mut loops = collect(polygons)?;
        let mut topology = validate::check(&loops, &islands(&loops))?;
        for (ring, &group) in loops.loops.iter().zip(&topology.groups) {
            if ring.owner != loops.loops[group as usize].owner {
                return Err(SpaceError::Nesting(loops.points[ring.range.start]));
            }
        }
        if !topology.touches.is_empty() {
            loops = touches::relinked(&loops, topology.touches)?;
            topology = validate::check(&loops, &islands(&loops))?;
        }
        let mut regions = 0;
        for (ring, &group) in topology.groups.iter().enumerate() {
            let is_new = group as usize == ring;
            loops.loops[ring].owner =
                if is_new { regions } else { loops.loops[group as usize].owner };
            regions += u32::from(is_new);
        }
        Ok(Self::from_regions(loops.grouped()))
    }

    fn from_regions(loops: Loops) -> Self {
        let mut region_starts = vec![0];
        for region in loops.loops.chunk_by(|a, b| a.owner == b.owner) {
            region_starts.push(region_starts[region_starts.len() - 1] + region.len());
        }
        let [least, most] = loops.bounds();
        Self(Arc::new(Inner { loops, region_starts, bounds: Rect::new(least, most) }))
    }

    /// The area of all regions.
    pub fn area(&self) -> f64 {
        self.0.loops.loops.iter().map(|ring| ring.area).sum()
    }

    /// The smallest box that holds it.
    pub fn bounds(&self) -> Rect {
        self.0.bounds
    }

    /// How many vertices its rings have.
    pub fn vertex_count(&self) -> usize {
        self.0.loops.points.len() - self.0.loops.loops.len()
    }

    /// How many connected parts it has.
    pub fn region_count(&self) -> usize {
        self.0.region_starts.len() - 1
    }

    /// Its connected parts.
    pub fn regions(&self) -> impl ExactSizeIterator<Item = RegionId> + Clone + use<> {
        (0..self.region_count() as u32).map(RegionId)
    }

    /// Its rings, region by region, each region's outer ring first.
    #[inline]
    pub fn rings(&self) -> impl ExactSizeIterator<Item = Ring<'_>> + Clone {
        let rings = self.0.loops.loops.iter();
        rings.map(|ring| Ring { region: RegionId(ring.owner), points: self.points_of(ring) })
    }

    /// The area of one region.
    ///
    /// # Panics
    /// Here and in the other methods that take one, if the region is not of this space.
    pub fn region_area(&self, region: RegionId) -> f64 {
        self.loops_of(region).iter().map(|ring| ring.area).sum()
    }

    /// One region as a polygon. Its rings may touch themselves.
    pub fn region_polygon(&self, region: RegionId) -> Polygon {
        let line = |ring: &Loop| LineString::new(self.points_of(ring).to_vec());
        let rings = self.loops_of(region);
        Polygon::new(line(&rings[0]), rings[1..].iter().map(line).collect())
    }

    /// One polygon for each region. [`FreeSpace::new`] takes them back.
    pub fn to_multi_polygon(&self) -> MultiPolygon {
        self.regions().map(|region| self.region_polygon(region)).collect()
    }

    /// The space of one region alone.
    pub fn only_region(&self, region: RegionId) -> Self {
        let mut loops = Loops::default();
        for ring in self.loops_of(region) {
            let start = loops.points.len();
            loops.points.extend_from_slice(self.points_of(ring));
            loops.loops.push(Loop { range: start..loops.points.len(), owner: 0, ..*ring });
        }
        Self::from_regions(loops)
    }

    /// The first region that holds a point, inside or on a wall. It looks at every ring.
    pub fn region_at(&self, point: Coord) -> Option<RegionId> {
        self.locate(point).map(|(region, _)| region)
    }

    /// The region that holds a point strictly inside, on none of its walls.
    pub fn region_around(&self, point: Coord) -> Option<RegionId> {
        self.locate(point).and_then(|(region, on_wall)| (!on_wall).then_some(region))
    }

    /// The first region that holds a point, and whether the point is on one of its walls.
    fn locate(&self, point: Coord) -> Option<(RegionId, bool)> {
        self.regions().find_map(|region| {
            let mut inside = false;
            for ring in self.loops_of(region).iter().filter(|ring| ring.may_hold(point)) {
                for pair in self.points_of(ring).windows(2) {
                    let (start, end) = (pair[0], pair[1]);
                    if (start.y < point.y) == (end.y < point.y) && start.y != point.y {
                        continue;
                    }
                    if on_segment(Line::new(start, end), point) {
                        return Some((region, true));
                    }
                    let spans = (start.y < point.y) != (end.y < point.y);
                    inside ^= spans && orientation(start, end, point).is_gt() == (start.y < end.y);
                }
            }
            inside.then_some((region, false))
        })
    }

    /// The [`points`](Ring::points) of all [`rings`](Self::rings), one ring after another.
    #[inline]
    pub fn points(&self) -> &[Coord] {
        &self.0.loops.points
    }

    #[inline]
    fn points_of(&self, ring: &Loop) -> &[Coord] {
        &self.0.loops.points[ring.range.clone()]
    }

    fn loops_of(&self, region: RegionId) -> &[Loop] {
        let starts = &self.0.region_starts;
        &self.0.loops.loops[starts[region.index()]..starts[region.index() + 1]]
    }
}

/// The polygons' rings, oriented so that the free space is on their left.
fn collect(polygons: &MultiPolygon) -> Result<Loops, SpaceError> {
    let mut rings = Vec::new();
    for (polygon, owner) in polygons.iter().zip(0..) {
        let all = std::iter::once(polygon.exterior()).chain(polygon.interiors()).enumerate();
        rings.extend(all.map(|(at, ring)| InputRing {
            points: &ring.0,
            owner,
            anticlockwise: Some(at == 0),
        }));
    }
    rings.retain(|ring| !ring.points.is_empty());
    match rings.iter().map(|ring| ring.points.len()).sum() {
        0 => Err(SpaceError::Empty),
        1..=MAX_VERTICES => Loops::new(&rings),
        _ => Err(SpaceError::TooLarge),
    }
}
