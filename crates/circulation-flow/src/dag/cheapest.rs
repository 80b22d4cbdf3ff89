//! The cheapest of the minimum flows.
//!
//! A flow is minimal exactly if no spare flow crosses the antichain, so the two sides are separate
//! problems. Upstream, every surplus must find a deficit, and the sources meet the rest.
//! Downstream, every deficit must find a surplus, and the sinks take the rest.

use super::transport::transport;
use super::{Dag, MinFlow};
use crate::error::{Error, expect_length};

/// How many links the searches may scan: this many for each arc, and at least the floor.
const SCANS_PER_ARC: usize = 1000;
const SCANS_FLOOR: usize = 50_000_000;

impl Dag {
    /// Of the minimum flows, one with the least sum of `costs[a]` times the flow on arc `a`.
    ///
    /// This takes much longer than [`Dag::min_flow`], so its searches are bounded: they may look at
    /// 50 million arcs, or 1,000 for each arc of the graph if that is more. Within that the cost is
    /// exactly the least. Past it, the flow that is still to be placed ignores the costs. The value
    /// is the least either way.
    ///
    /// # Complexity
    /// Three maximum flows as in [`Dag::min_flow`], and the searches, whose bound is linear in the
    /// number of arcs.
    ///
    /// # Errors
    /// As for [`Dag::min_flow`].
    pub fn cheapest_min_flow(&self, demands: &[u64], costs: &[u32]) -> Result<MinFlow, Error> {
        let scans = SCANS_FLOOR.max(SCANS_PER_ARC.saturating_mul(self.arcs.len()));
        self.cheapest_within(demands, costs, scans)
    }

    fn cheapest_within(
        &self,
        demands: &[u64],
        costs: &[u32],
        mut scans: usize,
    ) -> Result<MinFlow, Error> {
        expect_length("costs", costs, self.arcs.len())?;
        let excess = self.excesses(demands)?;
        let mut arc_flows = demands.to_vec();
        let upstream = self.settle(&mut excess.clone(), &mut arc_flows.clone());
        for side in [true, false] {
            // Turning the downstream side round makes it a problem of the upstream kind.
            let mut arcs = Vec::new();
            self.downstream(|arc, tail, head| {
                if upstream[tail] == side && upstream[head] == side {
                    arcs.push((arc, tail, head));
                }
            });
            if !side {
                arcs.reverse();
                arcs.iter_mut().for_each(|(_, tail, head)| std::mem::swap(tail, head));
            }
            let ends: Vec<_> =
                arcs.iter().map(|&(_, tail, head)| (tail as u32, head as u32)).collect();
            let side_costs: Vec<u32> = arcs.iter().map(|&(arc, ..)| costs[arc]).collect();
            let sign = if side { 1 } else { -1 };
            let excess = excess
                .iter()
                .zip(&upstream)
                .map(|(&excess, &up)| if up == side { sign * excess } else { 0 });
            let spare = transport(&ends, &side_costs, excess.collect(), &mut scans);
            arcs.iter().zip(spare).for_each(|(&(arc, ..), spare)| arc_flows[arc] += spare);
        }
        Ok(self.proven_by(&upstream, demands, arc_flows))
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use crate::Dag;

    #[test]
    fn the_flow_is_still_minimal_when_the_searches_run_out() {
        let grid = (0..400).flat_map(|node| [(node, node + 1), (node, node + 20)]);
        let dag = Dag::new(420, grid).unwrap();
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let demands: Vec<u64> = (0..800).map(|_| rng.random_range(0..10)).collect();
        let costs: Vec<u32> = (0..800).map(|_| rng.random_range(0..100)).collect();
        let totals = [0, 500, usize::MAX].map(|scans| {
            let flow = dag.cheapest_within(&demands, &costs, scans).unwrap();
            dag.check_min_flow(&demands, flow.arc_flows(), flow.antichain()).unwrap();
            flow.arc_flows()
                .iter()
                .zip(&costs)
                .map(|(flow, &cost)| flow * u64::from(cost))
                .sum::<u64>()
        });
        assert!(totals[2] < totals[0] && totals[2] < totals[1], "{totals:?}");
    }
}
