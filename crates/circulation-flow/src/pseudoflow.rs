//! The general maximum flow: Hochbaum's pseudoflow algorithm (2008), highest label first.
//!
//! Nodes form a forest in which only roots hold excess. A tree with excess merges into a node one label
//! lower and pushes its excess to the new root, splitting where a link is saturated. Labels bound the
//! distance to a deficit from below, and never fall from a root to its leaves. Without dynamic trees it
//! takes `O(n² m)` time at worst, for `n` nodes and `m` arcs.
//!
//! Ours departs from it in two ways. A first pass in reverse topological order routes the excess that has
//! a deficit nearby. And labels start at 1, not at the true distance, and are never recomputed: nodes that
//! no excess visits then stay low, so that the gap heuristic soon removes excess that is stuck.

use crate::csr::selected;
use crate::ids::NONE;
use crate::residual::{Dart, Link, Residual};

/// Moves excess to deficits until none that is left can reach one. Returns, for each node, whether
/// it can still reach a deficit.
pub(crate) fn settle(flow: &mut Residual) -> Vec<bool> {
    let reaches_deficit = flow.reaching_deficit();
    if !reaches_deficit.iter().zip(&flow.excess).any(|(&reaches, &excess)| reaches & (excess > 0)) {
        return reaches_deficit;
    }
    settle_within(flow, &selected(reaches_deficit.into_iter()));
    flow.reaching_deficit()
}

/// Like [`settle`], but as if the graph had only these nodes. It is quickest if they are in
/// topological order.
pub(crate) fn settle_within(flow: &mut Residual, members: &[u32]) {
    if members.is_empty() {
        return;
    }
    let mut forest = Forest {
        labels: vec![DEAD; flow.excess.len()],
        nodes: vec![Node::default(); flow.excess.len()],
        levels: vec![EMPTY; 2],
        highest: 0,
        near: Vec::new(),
        is_sweeping: true,
        flow,
    };
    forest.initialise(members);
    forest.route_nearby();
    forest.route_the_rest();
}

/// The label of a node that cannot reach a deficit.
const DEAD: u32 = u32::MAX;

/// Most excess finds a deficit before its label gets this high.
const NEAR_LABELS: u32 = 16;

#[derive(Clone, Copy, Default)]
struct Node {
    /// The link to the parent, which for a root leads to `NONE`.
    up: Link,
    first_child: u32,
    /// Siblings form a list. For a root with excess, `next` is the next such root of its label.
    next: u32,
    previous: u32,
    /// The first link that may still lead one label down.
    current: u32,
}

const NO_PARENT: Link = Link { to: NONE, dart: Dart::along(0) };

#[derive(Clone, Copy)]
struct Level {
    population: u32,
    first_root: u32,
    last_root: u32,
}

const EMPTY: Level = Level { population: 0, first_root: NONE, last_root: NONE };

struct Forest<'a, 'g> {
    flow: &'a mut Residual<'g>,
    labels: Vec<u32>,
    nodes: Vec<Node>,
    levels: Vec<Level>,
    /// No root with excess waits above this label.
    highest: usize,
    /// During the first sweep the roots with excess wait here, and afterwards in `levels`.
    near: Vec<u32>,
    is_sweeping: bool,
}

impl Forest<'_, '_> {
    /// Makes each node a tree of its own.
    fn initialise(&mut self, members: &[u32]) {
        for &node in members {
            let excess = self.flow.excess[node as usize];
            let entry = &mut self.nodes[node as usize];
            (entry.up, entry.first_child) = (NO_PARENT, NONE);
            self.enter_level(node, u32::from(excess >= 0));
            if excess > 0 {
                self.near.push(node);
            }
        }
    }

    /// One sweep from the last node to the first, which stays with each excess until it is placed
    /// or far from any deficit. So the work stays in the cache, and excess that is late, and has
    /// few deficits to choose from, chooses first.
    fn route_nearby(&mut self) {
        let mut far = Vec::new();
        while let Some(root) = self.near.pop() {
            if self.labels[root as usize] < NEAR_LABELS {
                self.process_root(root);
            } else {
                far.push(root);
            }
        }
        self.is_sweeping = false;
        // What has far to go starts with the earliest, which gathers the others on its way.
        far.sort_unstable();
        far.into_iter().for_each(|root| self.enqueue(root));
    }

    /// Highest label first.
    fn route_the_rest(&mut self) {
        while let Some(level) = self.levels.get_mut(self.highest) {
            match level.first_root {
                NONE => self.highest = self.highest.wrapping_sub(1),
                root => {
                    level.first_root = self.nodes[root as usize].next;
                    self.process_root(root);
                }
            }
        }
    }

    fn process_root(&mut self, root: u32) {
        let label = self.labels[root as usize] as usize;
        if label > 0 && self.levels[label - 1].population == 0 {
            self.remove_above_gap(root);
        } else {
            self.advance(root);
        }
    }

    /// Searches the top of a tree, the nodes that share the root's label, for a link one label
    /// down, and merges along it. Nodes that have none rise by one, children first.
    fn advance(&mut self, root: u32) {
        let label = self.labels[root as usize];
        let mut node = root;
        loop {
            if let Some(link) = self.admissible_link(node, label) {
                self.merge(node, link);
                return self.push_up(root);
            }
            let mut child = self.nodes[node as usize].first_child;
            loop {
                while child != NONE && self.labels[child as usize] != label {
                    child = self.nodes[child as usize].next;
                }
                if child != NONE {
                    break;
                }
                self.levels[label as usize].population -= 1;
                self.enter_level(node, label + 1);
                if node == root {
                    return self.enqueue(root);
                }
                Node { next: child, up: Link { to: node, .. }, .. } = self.nodes[node as usize];
            }
            node = child;
        }
    }

    #[inline]
    fn admissible_link(&mut self, node: u32, label: u32) -> Option<Link> {
        let below = label.checked_sub(1)?;
        let graph = self.flow.graph;
        let current = &mut self.nodes[node as usize].current;
        let rest = &graph.links[*current as usize..graph.span(node).end];
        let found = (rest.iter()).position(|link| {
            (self.labels[link.to as usize] == below) & (self.flow.residual(link.dart) > 0)
        });
        *current += found.unwrap_or(rest.len()) as u32;
        found.map(|place| rest[place])
    }

    /// Makes `node` the top of its tree, and a child of the far end of `link`.
    fn merge(&mut self, mut node: u32, mut link: Link) {
        loop {
            let up = self.nodes[node as usize].up;
            if up.to != NONE {
                self.detach(node);
            }
            let next = std::mem::replace(&mut self.nodes[link.to as usize].first_child, node);
            if next != NONE {
                self.nodes[next as usize].previous = node;
            }
            let entry = &mut self.nodes[node as usize];
            (entry.up, entry.next, entry.previous) = (link, next, NONE);
            if up.to == NONE {
                return;
            }
            (node, link) = (up.to, Link { to: node, dart: up.dart.reversed() });
        }
    }

    /// Pushes a node's excess towards its root. What a link cannot take stays behind, in a tree
    /// of its own.
    fn push_up(&mut self, mut node: u32) {
        loop {
            let up = self.nodes[node as usize].up;
            let (excess, residual) =
                (self.flow.excess[node as usize] as u64, self.flow.residual(up.dart));
            let was_waiting = self.flow.excess[up.to as usize] > 0;
            self.flow.push(node, up, excess.min(residual));
            if residual < excess {
                self.detach(node);
                self.enqueue(node);
            }
            node = up.to;
            if was_waiting || self.flow.excess[node as usize] <= 0 {
                return;
            }
            if self.nodes[node as usize].up.to == NONE {
                return self.enqueue(node);
            }
        }
    }

    /// The gap heuristic: no path to a deficit can cross an empty label, so a tree above one is dead.
    fn remove_above_gap(&mut self, root: u32) {
        let mut node = root;
        loop {
            let child = self.nodes[node as usize].first_child;
            if child != NONE {
                self.nodes[node as usize].first_child = self.nodes[child as usize].next;
                node = child;
                continue;
            }
            let label = std::mem::replace(&mut self.labels[node as usize], DEAD);
            self.levels[label as usize].population -= 1;
            if node == root {
                return;
            }
            node = self.nodes[node as usize].up.to;
        }
    }

    #[inline]
    fn detach(&mut self, node: u32) {
        let Node { up, next, previous, .. } = self.nodes[node as usize];
        match previous {
            NONE => self.nodes[up.to as usize].first_child = next,
            _ => self.nodes[previous as usize].next = next,
        }
        if next != NONE {
            self.nodes[next as usize].previous = previous;
        }
        self.nodes[node as usize].up = NO_PARENT;
    }

    #[inline]
    fn enqueue(&mut self, root: u32) {
        if self.is_sweeping {
            return self.near.push(root);
        }
        let label = self.labels[root as usize];
        let level = &mut self.levels[label as usize];
        self.nodes[root as usize].next = NONE;
        match level.first_root {
            NONE => level.first_root = root,
            _ => self.nodes[level.last_root as usize].next = root,
        }
        level.last_root = root;
        self.highest = self.highest.max(label as usize);
    }

    #[inline]
    fn enter_level(&mut self, node: u32, label: u32) {
        if label as usize == self.levels.len() {
            self.levels.push(EMPTY);
        }
        self.levels[label as usize].population += 1;
        self.labels[node as usize] = label;
        self.nodes[node as usize].current = self.flow.graph.span(node).start as u32;
    }
}
