//! Cells and junctions as plain records, for `serde`.
//!
//! They do not deserialise: a cell is a view of a decomposition, which holds a schedule.

use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::{Cell, Decomposition, Junction};

/// A struct of `id`, `region`, `from`, `to`, `start`, `end`, `closed` and `longest`. The
/// [`outline`](Cell::outline) takes a tolerance, and is left to the caller.
impl Serialize for Cell<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut record = serializer.serialize_struct("Cell", 8)?;
        record.serialize_field("id", &self.id())?;
        record.serialize_field("region", &self.region())?;
        record.serialize_field("from", &self.from())?;
        record.serialize_field("to", &self.to())?;
        record.serialize_field("start", &self.start())?;
        record.serialize_field("end", &self.end())?;
        record.serialize_field("closed", &self.is_closed())?;
        record.serialize_field("longest", &self.longest())?;
        record.end()
    }
}

/// A struct of `id`, `time`, and the ids of the cells `before` and `after`.
impl Serialize for Junction<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut record = serializer.serialize_struct("Junction", 4)?;
        record.serialize_field("id", &self.id())?;
        record.serialize_field("time", &self.time())?;
        record.serialize_field("before", &Vec::from_iter(self.before().map(|cell| cell.id())))?;
        record.serialize_field("after", &Vec::from_iter(self.after().map(|cell| cell.id())))?;
        record.end()
    }
}

/// A struct of `cells` and `junctions`, each a list by number.
impl Serialize for Decomposition {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut record = serializer.serialize_struct("Decomposition", 2)?;
        record.serialize_field("cells", &Vec::from_iter(self.cells()))?;
        record.serialize_field("junctions", &Vec::from_iter(self.junctions()))?;
        record.end()
    }
}
