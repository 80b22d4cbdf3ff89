use std::path::PathBuf;
use std::sync::Arc;

use planner_cli::embedded::FleetTable;
use pyo3::prelude::*;
use sweepguard::export::Format;

use crate::caller::Caller;
use crate::request::Request;

#[pyclass(frozen, module = "sweepguard._native")]
pub struct Tradeoff(Arc<FleetTable>);

#[pymethods]
impl Tradeoff {
    #[staticmethod]
    fn solve(py: Python<'_>, caller: &Caller, request: Request) -> PyResult<Self> {
        caller.run(py, || Ok(Self(FleetTable::new(request.into())?.into())))
    }

    /// As JSON.
    #[getter]
    fn rows(&self) -> String {
        self.0.to_json().to_string()
    }

    #[getter]
    fn text(&self) -> &str {
        &self.0.text
    }

    fn write(&self, py: Python<'_>, caller: &Caller, path: PathBuf) -> PyResult<String> {
        let table = self.0.clone();
        caller.run(py, move || Ok(table.write(path)?.to_string()))
    }

    fn picture(&self, py: Python<'_>, caller: &Caller) -> PyResult<Vec<u8>> {
        let table = self.0.clone();
        caller.run(py, move || table.to_bytes(Format::Png))
    }
}
