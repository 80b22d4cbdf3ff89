//! Chooses the terminals: the sources and sinks whose flow the dual search may change.
//!
//! A component's terminals are sources on one face and sinks on one face. If that is the same face, they
//! must not alternate round it. Then a super-source and a super-sink could be joined to them all without
//! a crossing, as an st-planar graph needs.

use super::faces::{Faces, Sides};
use crate::ids::NONE;

/// Smaller components are left to the general solver.
const SMALLEST_COMPONENT: u32 = 16;

/// For each endpoint, whether it is a terminal. And for each component whose terminals share a face, the
/// sides of an arc that would run through that face from the sources to the sinks.
pub(super) fn choose(faces: &Faces) -> (Vec<bool>, Vec<Option<Sides>>) {
    // In a graph numbered along a sweep, the first and the last node lie on its boundary.
    let mut extremes = vec![(NONE, NONE); faces.component_sizes.len()];
    for (endpoint, number) in faces.endpoints.iter().zip(0..) {
        let (first, last) = &mut extremes[endpoint.component as usize];
        (*first, *last) = (number.min(*first), number);
    }
    let next = faces.next_endpoints();
    let round_from = |start: u32| -> Vec<u32> {
        let step = |&endpoint: &u32| Some(next[endpoint as usize]).filter(|&next| next != start);
        std::iter::successors(Some(start), step).collect()
    };
    let is_source = |endpoint: u32| faces.endpoints[endpoint as usize].is_source;

    let mut terminals = vec![false; faces.endpoints.len()];
    let mut open = |endpoints: &[u32], sources: bool| {
        endpoints.iter().for_each(|&end| terminals[end as usize] = is_source(end) == sources);
    };
    let closing_arcs =
        extremes.iter().zip(&faces.component_sizes).map(|(&(first, last), &size)| {
            if size < SMALLEST_COMPONENT {
                return None;
            }
            let boundary = round_from(first);
            let Some(turn) = boundary.iter().position(|&endpoint| endpoint == last) else {
                open(&boundary, true);
                open(&round_from(last), false);
                return None;
            };
            let (down, up) = boundary.split_at(turn);
            let [last_source, last_sink] =
                [(down, true), (up, false)].map(|(side, sources_first)| {
                    let switch =
                        best_switch(side.iter().map(|&end| is_source(end) == sources_first));
                    open(&side[..switch], sources_first);
                    open(&side[switch..], !sources_first);
                    faces.endpoints[side[switch - 1] as usize].sides
                });
            Some(Sides { left: last_source.right, right: last_sink.left })
        });
    let closing_arcs = closing_arcs.collect();
    (terminals, closing_arcs)
}

/// The place that has the most `true` before it and `false` after it.
fn best_switch(flags: impl Iterator<Item = bool>) -> usize {
    let (mut lead, mut best) = (0, (0, 0));
    for (place, flag) in flags.enumerate() {
        lead += if flag { 1 } else { -1 };
        best = best.max((lead, place + 1));
    }
    best.1
}
