//! Maps and settings, on their way in.

use std::ffi::OsString;
use std::path::PathBuf;

use planner_cli::embedded;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use sweepguard::maps::{Record, Source};

/// A map, obstacles or drawn fronts.
#[pyclass(frozen, from_py_object, module = "sweepguard._native")]
#[derive(Clone)]
pub struct Input(embedded::Input);

#[pymethods]
impl Input {
    #[staticmethod]
    fn path(path: PathBuf) -> Self {
        Self(embedded::Input::Path(path))
    }

    #[staticmethod]
    fn geojson(name: &str, text: &[u8], system: &str) -> Self {
        Self(embedded::Input::Held(Source::bytes(name, text).in_system(system)))
    }

    /// Each column is a key, and a value or `None` for each geometry.
    #[staticmethod]
    fn wkb(
        name: &str,
        geometries: Vec<Option<PyBackedBytes>>,
        columns: Vec<(String, Vec<Option<String>>)>,
        system: &str,
    ) -> Self {
        let records = geometries.iter().enumerate().map(|(row, wkb)| {
            let record = Record::from_wkb(wkb.as_deref().unwrap_or_default());
            columns.iter().fold(record, |record, (key, values)| match values.get(row) {
                Some(Some(value)) => record.with_attribute(key, value),
                _ => record,
            })
        });
        Self(embedded::Input::Held(Source::records(name, records).in_system(system)))
    }
}

/// Whether a column of this name is worth passing to [`Input::wkb`].
#[pyfunction]
pub fn heeds(key: &str) -> bool {
    Record::heeds(key)
}

/// The flags, the map, the obstacles and the fronts.
#[derive(FromPyObject)]
pub struct Request(Vec<OsString>, Option<Input>, Vec<Input>, Option<Input>);

impl From<Request> for embedded::Request {
    fn from(Request(flags, map, obstacles, fronts): Request) -> Self {
        Self {
            flags,
            map: map.map(|input| input.0),
            obstacles: obstacles.into_iter().map(|input| input.0).collect(),
            fronts: fronts.map(|input| input.0),
        }
    }
}
