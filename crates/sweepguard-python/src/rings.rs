//! Finds the rings in a polygon's coordinates, which shapely gives quickly but as one run.

use pyo3::prelude::*;
use rustc_hash::FxHashSet;

/// The polygon as well-known binary. A ring ends where its first point comes again. That is certain
/// only if the point never comes after that, so for any other polygon this gives `None`.
#[pyfunction]
pub fn polygon_wkb(coordinates: &[u8]) -> Option<Vec<u8>> {
    const POLYGON: u32 = 3;
    let points = coordinates.as_chunks().0.as_chunks::<2>().0;
    // Adding zero turns -0 into 0.
    let key = |point: [[u8; 8]; 2]| point.map(|bytes| (f64::from_ne_bytes(bytes) + 0.0).to_bits());
    let (mut rings, mut closed, mut start) = (Vec::new(), FxHashSet::default(), 0);
    for (index, &point) in points.iter().enumerate() {
        let point = key(point);
        if closed.contains(&point) {
            return None;
        }
        if index > start && point == key(points[start]) {
            closed.insert(point);
            rings.push(&points[start..=index]);
            start = index + 1;
        }
    }
    if start < points.len() {
        return None;
    }
    let mut wkb = Vec::with_capacity(9 + 4 * rings.len() + coordinates.len());
    wkb.push(cfg!(target_endian = "little").into());
    wkb.extend(POLYGON.to_ne_bytes());
    wkb.extend(u32::try_from(rings.len()).ok()?.to_ne_bytes());
    for ring in rings {
        wkb.extend(u32::try_from(ring.len()).ok()?.to_ne_bytes());
        wkb.extend_from_slice(ring.as_flattened().as_flattened());
    }
    Some(wkb)
}
