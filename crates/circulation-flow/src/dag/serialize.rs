//! A DAG is saved as the arguments that built it, and is checked again when read.

use std::borrow::Cow;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::Dag;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Dag")]
struct Record<'a> {
    node_count: usize,
    arcs: Cow<'a, [(u32, u32)]>,
    incoming_order: Option<Cow<'a, [u32]>>,
}

/// A struct of `node_count`, `arcs` as pairs of tail and head, and an optional `incoming_order`.
impl Serialize for Dag {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let incoming_order = self.incoming_order.as_deref().map(Cow::from);
        Record { node_count: self.node_count, arcs: Cow::from(&self.arcs), incoming_order }
            .serialize(serializer)
    }
}

/// It fails where [`Dag::new`] or [`Dag::with_incoming_order`] would.
impl<'de> Deserialize<'de> for Dag {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Record { node_count, arcs, incoming_order } = Record::deserialize(deserializer)?;
        let dag = Self::from_arcs(node_count, arcs.into_owned());
        let dag = dag.and_then(|dag| match incoming_order {
            Some(order) => dag.with_incoming_order(order.iter().copied()),
            None => Ok(dag),
        });
        dag.map_err(de::Error::custom)
    }
}
