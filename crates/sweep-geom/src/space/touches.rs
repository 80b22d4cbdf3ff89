//! Closes the gaps of zero width.
//!
//! Where walls touch, each gets a vertex, and the rings are relinked so that every visit of the
//! point bounds one wedge of free space. After that a touch needs no special case anywhere.

use std::cmp::Ordering;

use geo_types::Coord;

use super::SpaceError;
use super::loops::{InputRing, Loops, precedes};
use crate::predicates::orientation;

/// A point that lies on the wall from vertex `wall` to the next, and on some other wall.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Touch {
    pub point: Coord,
    pub wall: u32,
}

pub(super) fn relinked(loops: &Loops, touches: Vec<Touch>) -> Result<Loops, SpaceError> {
    let (mut nodes, mut shared) = link(loops, touches);
    shared.sort_by(|&a, &b| order(nodes[a].point, nodes[b].point));
    let mut links = Vec::new();
    for visits in shared.chunk_by(|&a, &b| nodes[a].point == nodes[b].point) {
        pair_wedges(&nodes, visits, &mut links)?;
    }
    for (node, next) in links {
        nodes[node].next = next;
    }
    let mut seen = vec![false; nodes.len()];
    let (mut points, mut rings) = (Vec::with_capacity(loops.points.len()), Vec::new());
    for mut at in 0..nodes.len() {
        let start = points.len();
        while !std::mem::replace(&mut seen[at], true) {
            points.push(nodes[at].point);
            at = nodes[at].next as usize;
        }
        if start < points.len() {
            points.push(points[start]);
            rings.push(start..points.len());
        }
    }
    drop(nodes);
    let given = |ring| InputRing { points: &points[ring], owner: 0, anticlockwise: None };
    Loops::new(&rings.into_iter().map(given).collect::<Vec<_>>())
}

struct Node {
    point: Coord,
    previous: u32,
    next: u32,
}

fn order(a: Coord, b: Coord) -> Ordering {
    a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y))
}

/// The rings as linked nodes with one at every touch, and which nodes those are.
fn link(loops: &Loops, mut touches: Vec<Touch>) -> (Vec<Node>, Vec<usize>) {
    let points = &loops.points;
    touches.sort_by(|a, b| {
        let along = order(a.point, b.point);
        let wall = a.wall as usize;
        let rises = precedes(points[wall], points[wall + 1]);
        a.wall.cmp(&b.wall).then(if rises { along } else { along.reverse() })
    });
    touches.dedup();
    let mut touches = touches.into_iter().peekable();
    let (mut nodes, mut shared) = (Vec::<Node>::with_capacity(points.len()), Vec::new());
    let push = |nodes: &mut Vec<Node>, point: Coord| {
        let index = nodes.len() as u32;
        nodes.push(Node { point, previous: index.wrapping_sub(1), next: index + 1 });
    };
    for ring in &loops.loops {
        let first = nodes.len();
        for wall in ring.range.start..ring.range.end - 1 {
            let start = nodes.len();
            push(&mut nodes, points[wall]);
            while let Some(touch) = touches.next_if(|touch| touch.wall as usize == wall) {
                if touch.point == points[wall] {
                    shared.push(start);
                } else if touch.point == points[wall + 1] {
                    shared.push(if wall + 2 == ring.range.end { first } else { nodes.len() });
                } else {
                    shared.push(nodes.len());
                    push(&mut nodes, touch.point);
                }
            }
        }
        let last = nodes.len() - 1;
        (nodes[first].previous, nodes[last].next) = (last as u32, first as u32);
    }
    shared.sort_unstable();
    shared.dedup();
    (nodes, shared)
}

/// Joins each wall that arrives at a point to the one that leaves it across the same free wedge.
fn pair_wedges(
    nodes: &[Node],
    visits: &[usize],
    links: &mut Vec<(usize, u32)>,
) -> Result<(), SpaceError> {
    let centre = nodes[visits[0]].point;
    // Each wall at the point: its other end, whether it leaves, and the visit that it belongs to.
    let mut incident: Vec<(Coord, bool, usize)> = Vec::with_capacity(2 * visits.len());
    for &visit in visits {
        incident.push((nodes[nodes[visit].next as usize].point, true, visit));
        incident.push((nodes[nodes[visit].previous as usize].point, false, visit));
    }
    let by_angle = |a: Coord, b: Coord| {
        precedes(a, centre).cmp(&precedes(b, centre)).then_with(|| orientation(centre, b, a))
    };
    incident.sort_by(|a, b| by_angle(a.0, b.0));
    if incident.windows(2).any(|pair| by_angle(pair[0].0, pair[1].0).is_eq()) {
        return Err(SpaceError::Overlap(centre));
    }
    for (index, &(_, leaves, visit)) in incident.iter().enumerate() {
        let (_, next_leaves, next_visit) = incident[(index + 1) % incident.len()];
        if leaves == next_leaves {
            return Err(SpaceError::Crossing(centre));
        }
        if leaves {
            links.push((next_visit, nodes[visit].next));
        }
    }
    Ok(())
}
