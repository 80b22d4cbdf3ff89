//! Minimum flow on a directed acyclic graph.

mod cheapest;
mod check;
mod kernel;
mod node_demands;
mod order;
mod planar;
#[cfg(feature = "serde")]
mod serialize;
mod solve;
mod transport;

pub use node_demands::MinNodeFlow;
pub use solve::MinFlow;

use std::sync::OnceLock;

use self::kernel::Kernel;
use self::order::Order;
use crate::error::{Error, expect_node, expect_size};
use crate::ids::{ArcId, NodeId};

/// A directed acyclic graph, built once and solved for any number of demands.
///
/// Flow starts at the *sources*, the nodes that no arc enters, and ends at the *sinks*, the nodes
/// that no arc leaves. Arcs have no capacity. Parallel arcs and separate components are fine.
#[derive(Clone, Debug)]
pub struct Dag {
    node_count: usize,
    arcs: Vec<(u32, u32)>,
    /// `None` if the graph was given in topological order.
    order: Option<Order>,
    incoming_order: Option<Vec<u32>>,
    /// Made by the first solve, since checking does not need it.
    kernel: OnceLock<Kernel>,
}

impl Dag {
    /// The graph on the nodes `0..node_count` with these `(tail, head)` arcs, in linear time.
    ///
    /// Any order will do. It is quickest if every tail is below its head and the arcs are sorted
    /// by tail.
    ///
    /// # Errors
    /// [`Error::UnknownNode`], [`Error::Cycle`] or [`Error::TooLarge`].
    pub fn new(
        node_count: usize,
        arcs: impl IntoIterator<Item = (u32, u32)>,
    ) -> Result<Self, Error> {
        Self::from_arcs(node_count, arcs.into_iter().collect())
    }

    fn from_arcs(node_count: usize, arcs: Vec<(u32, u32)>) -> Result<Self, Error> {
        expect_size(node_count.max(arcs.len()))?;
        if let Some(highest) = arcs.iter().map(|&(tail, head)| tail.max(head)).max() {
            expect_node(highest, node_count)?;
        }
        let order = Order::new(node_count, &arcs)?;
        Ok(Self { node_count, arcs, order, incoming_order: None, kernel: OnceLock::new() })
    }

    /// Says how the graph is drawn without crossings, which makes large graphs much faster.
    ///
    /// The arcs that *leave* a node are taken to run from one side to the other, say left to right,
    /// in the order given to [`Dag::new`]. `order` lists the number of every arc once, so that the
    /// arcs that *enter* a node run the same way. Only the order among arcs with the same head
    /// matters. The drawing may lie on a plane or on a cylinder.
    ///
    /// This is only a hint: with a wrong one the flow is still minimal.
    ///
    /// # Errors
    /// [`Error::BadOrder`] unless every arc is listed exactly once.
    pub fn with_incoming_order(
        mut self,
        order: impl IntoIterator<Item = u32>,
    ) -> Result<Self, Error> {
        // One more than every arc is enough to find the fault in an endless order.
        let arcs: Vec<u32> = order.into_iter().take(self.arcs.len() + 1).collect();
        let mut listed = vec![false; self.arcs.len()];
        for &arc in &arcs {
            match listed.get_mut(arc as usize) {
                Some(listed @ false) => *listed = true,
                _ => return Err(Error::BadOrder(ArcId(arc))),
            }
        }
        if arcs.len() < listed.len() {
            let missing = listed.iter().take_while(|&&listed| listed).count();
            return Err(Error::BadOrder(ArcId(missing as u32)));
        }
        self.incoming_order = Some(arcs);
        self.kernel = OnceLock::new();
        Ok(self)
    }

    /// Does now the part of a solve that needs no demands, so that it can run while they are worked
    /// out. Otherwise the first solve does it.
    pub fn prepare(&self) {
        self.kernel();
    }

    fn kernel(&self) -> &Kernel {
        self.kernel.get_or_init(|| Kernel::new(self))
    }

    /// How many nodes it has.
    pub fn node_count(&self) -> usize {
        self.node_count
    }

    /// How many arcs it has.
    pub fn arc_count(&self) -> usize {
        self.arcs.len()
    }

    /// The tail and the head of each arc, in order.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = (NodeId, NodeId)> {
        self.arcs.iter().map(|&(tail, head)| (NodeId(tail), NodeId(head)))
    }

    /// Visits each arc, with its tail and head, after all the arcs that enter its tail.
    #[inline]
    fn downstream(&self, visit: impl FnMut(usize, usize, usize)) {
        self.visit(0..self.arcs.len(), visit);
    }

    /// Visits the arcs in the opposite order.
    #[inline]
    fn upstream(&self, visit: impl FnMut(usize, usize, usize)) {
        self.visit((0..self.arcs.len()).rev(), visit);
    }

    #[inline]
    fn visit(
        &self,
        places: impl Iterator<Item = usize>,
        mut visit: impl FnMut(usize, usize, usize),
    ) {
        let order = self.order.as_ref().map(|order| order.arcs.as_slice());
        for place in places {
            let arc = order.map_or(place, |order| order[place] as usize);
            let (tail, head) = self.arcs[arc];
            visit(arc, tail as usize, head as usize);
        }
    }
}
