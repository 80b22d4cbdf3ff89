//! The taut string, by the funnel algorithm (Lee and Preparata, "Euclidean shortest paths in the
//! presence of rectilinear barriers", 1984), in O(n) for n gates.
//!
//! Our portals are parallel, so slopes take the place of orientation tests. Our ends are free: the
//! string runs level from each end to the first bound that it must bend round.

use std::collections::VecDeque;

use crate::{Corner, Gate};

/// The shortest path through at least one gate. Their times rise.
pub(crate) fn taut_string(gates: &[Gate], preferred: f64) -> Vec<Corner> {
    let (first, last) = (gates[0].time, gates[gates.len() - 1].time);
    let start = level_run(&mut gates.iter(), preferred);
    let end = level_run(&mut gates.iter().rev(), preferred);
    let mut string = vec![Corner { time: first, along: start.along }];
    if start.time < end.time {
        string.push(start);
        let between = |gate: &&Gate| start.time < gate.time && gate.time < end.time;
        let mut funnel = Funnel { string, chains: Default::default() };
        for gate in gates.iter().filter(between) {
            funnel.add(UPPER, Corner { time: gate.time, along: gate.upper });
            funnel.add(LOWER, Corner { time: gate.time, along: gate.lower });
        }
        funnel.add(UPPER, end);
        string = funnel.string;
        string.extend(&funnel.chains[UPPER]);
    }
    string.push(Corner { time: last, along: end.along });
    string.dedup();
    string
}

/// Where a level line from the first of some gates must first bend; or its point at the last.
fn level_run(gates: &mut dyn Iterator<Item = &Gate>, preferred: f64) -> Corner {
    let mut floor = Corner { time: 0.0, along: f64::NEG_INFINITY };
    let mut ceiling = Corner { time: 0.0, along: f64::INFINITY };
    let mut time = 0.0;
    for gate in gates {
        if gate.lower > ceiling.along {
            return ceiling;
        }
        if gate.upper < floor.along {
            return floor;
        }
        time = gate.time;
        if gate.lower >= floor.along {
            floor = Corner { time, along: gate.lower };
        }
        if gate.upper <= ceiling.along {
            ceiling = Corner { time, along: gate.upper };
        }
    }
    Corner { time, along: preferred.max(floor.along).min(ceiling.along) }
}

const LOWER: usize = 0;
const UPPER: usize = 1;

struct Funnel {
    /// The path so far. Its last corner is the funnel's apex.
    string: Vec<Corner>,
    /// The shortest paths from the apex to the latest lower and upper bound.
    chains: [VecDeque<Corner>; 2],
}

impl Funnel {
    fn add(&mut self, side: usize, bound: Corner) {
        if bound.along.is_infinite() {
            return;
        }
        let outwards = if side == UPPER { 1.0 } else { -1.0 };
        // Positive if the bound is on its own side of the line from one corner through another.
        let beyond =
            |from: Corner, to: Corner| outwards * (from.slope_to(bound) - from.slope_to(to));
        let mut apex = self.string[self.string.len() - 1];
        let own = &mut self.chains[side];
        while let Some(&last) = own.back()
            && beyond(own.len().checked_sub(2).map_or(apex, |at| own[at]), last) <= 0.0
        {
            own.pop_back();
        }
        if own.is_empty() {
            while let Some(next) =
                self.chains[1 - side].pop_front_if(|next| beyond(apex, *next) < 0.0)
            {
                self.string.push(next);
                apex = next;
            }
        }
        self.chains[side].push_back(bound);
    }
}
