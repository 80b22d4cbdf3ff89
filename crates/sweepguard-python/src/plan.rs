use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use planner_cli::embedded::{self, KeptPlan};
use pyo3::prelude::*;
use sweepguard::export::Format;

use crate::arrays;
use crate::caller::Caller;
use crate::request::Request;

#[pyclass(frozen, module = "sweepguard._native")]
pub struct Plan {
    kept: Arc<KeptPlan>,
    /// As JSON.
    #[pyo3(get)]
    summary: String,
}

#[pymethods]
impl Plan {
    #[staticmethod]
    fn solve(py: Python<'_>, caller: &Caller, request: Request) -> PyResult<Self> {
        caller.run(py, || KeptPlan::new(request.into()).map(Self::of))
    }

    #[staticmethod]
    fn open(py: Python<'_>, caller: &Caller, path: PathBuf) -> PyResult<Self> {
        caller.run(py, move || KeptPlan::open(&path).map(Self::of))
    }

    #[staticmethod]
    fn restore(
        py: Python<'_>,
        caller: &Caller,
        saved: &[u8],
        inputs: Vec<PathBuf>,
    ) -> PyResult<Self> {
        let saved = saved.to_vec();
        caller.run(py, move || KeptPlan::from_bytes(&saved, &inputs).map(Self::of))
    }

    #[getter]
    fn crs(&self) -> Option<String> {
        arrays::crs(self.kept.frame())
    }

    #[getter]
    fn inputs(&self) -> Vec<PathBuf> {
        self.kept.inputs.clone()
    }

    fn text(&self, py: Python<'_>, caller: &Caller) -> PyResult<String> {
        self.run(py, caller, KeptPlan::to_text)
    }

    /// For each robot, rows of `time, front, x, y`.
    fn routes(&self, py: Python<'_>, caller: &Caller) -> PyResult<Vec<Vec<u8>>> {
        self.run(py, caller, |kept| {
            let mut all = Vec::new();
            kept.for_each_route(|route| {
                let mut bytes = Vec::with_capacity(route.len() * size_of::<[f64; 4]>());
                for waypoint in route {
                    let point = arrays::on_map(waypoint.point(), kept.frame())?;
                    let front = waypoint.front().unwrap_or(f64::NAN);
                    arrays::push_floats(&mut bytes, [waypoint.time(), front, point.x, point.y]);
                }
                all.push(bytes);
                Ok(())
            })?;
            Ok(all)
        })
    }

    fn write(&self, py: Python<'_>, caller: &Caller, flags: Vec<OsString>) -> PyResult<String> {
        self.run(py, caller, move |kept| Ok(kept.write(&flags)?.to_string()))
    }

    fn picture(&self, py: Python<'_>, caller: &Caller) -> PyResult<Vec<u8>> {
        self.run(py, caller, |kept| kept.to_bytes(Format::Png))
    }

    fn saved(&self, py: Python<'_>, caller: &Caller) -> PyResult<Vec<u8>> {
        self.run(py, caller, |kept| kept.to_bytes(Format::Sweep))
    }

    fn verify(
        &self,
        py: Python<'_>,
        caller: &Caller,
        effort: String,
    ) -> PyResult<(String, String)> {
        let (json, text) = self.run(py, caller, move |kept| kept.verify(&effort))?;
        Ok((json.to_string(), text))
    }
}

impl Plan {
    fn of(kept: KeptPlan) -> Self {
        Self { summary: kept.to_json().to_string(), kept: Arc::new(kept) }
    }

    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        caller: &Caller,
        work: impl FnOnce(&KeptPlan) -> embedded::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let kept = self.kept.clone();
        caller.run(py, move || work(&kept))
    }
}
