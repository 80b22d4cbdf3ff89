use planner_cli::embedded::{self, Cells};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::arrays;
use crate::caller::Caller;
use crate::request::Request;

/// A cell's rings, its region, when it starts and ends, and its longest front.
type Cell = (Vec<Vec<u8>>, usize, f64, f64, f64);

/// The cells, the two junctions of each, and the coordinate system.
#[pyfunction]
pub fn decompose(
    py: Python<'_>,
    caller: &Caller,
    request: Request,
) -> PyResult<(Vec<Cell>, Vec<u8>, Option<String>)> {
    caller.run(py, || {
        let Cells { planner, frame, tolerance } = embedded::decompose(request.into())?;
        let cells: Vec<_> = planner.decomposition().cells().collect();
        let ends = cells.iter().flat_map(|cell| [cell.from(), cell.to()]);
        let arcs = arrays::from_counts(ends.map(|junction| junction.index() as u64));
        let copies = cells.par_iter().map(|cell| {
            let (outline, mut rings) = (cell.outline(tolerance), Vec::new());
            for ring in [outline.exterior()].into_iter().chain(outline.interiors()) {
                let mut bytes = Vec::new();
                for &point in ring {
                    let point = arrays::on_map(point, &frame)?;
                    arrays::push_floats(&mut bytes, [point.x, point.y]);
                }
                rings.push(bytes);
            }
            Ok((rings, cell.region().index(), cell.start(), cell.end(), cell.longest()))
        });
        Ok((copies.collect::<embedded::Result<_>>()?, arcs, arrays::crs(&frame)))
    })
}
