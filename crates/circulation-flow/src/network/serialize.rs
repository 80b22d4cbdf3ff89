//! A network is saved as the arguments that built it, and is checked again when read.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{BoundedArc, Network};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Network")]
struct Record {
    node_count: usize,
    arcs: Vec<BoundedArc>,
    source: u32,
    sink: u32,
}

/// A struct of `node_count`, `arcs`, `source` and `sink`.
impl Serialize for Network {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let &Self { node_count, source, sink, .. } = self;
        let bounds = self.demands.iter().zip(&self.capacities);
        let arcs = self.arcs.iter().zip(bounds).map(|(&(tail, head), (&demand, &capacity))| {
            BoundedArc { tail, head, demand, capacity }
        });
        Record { node_count, arcs: arcs.collect(), source, sink }.serialize(serializer)
    }
}

/// It fails where [`Network::new`] would.
impl<'de> Deserialize<'de> for Network {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Record { node_count, arcs, source, sink } = Record::deserialize(deserializer)?;
        Self::new(node_count, arcs, source, sink).map_err(de::Error::custom)
    }
}
