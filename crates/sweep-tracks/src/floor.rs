use gbd_decomp::Decomposition;
use sensing::Spacing;
use sweep_geom::cross;

/// A length that no tracks for this sweep can go below, or `None` unless the sweep is linear.
///
/// It is the front's total demand, integrated over the distance that the front travels.
pub fn floor(cells: &Decomposition, spacing: Spacing) -> Option<f64> {
    let schedule = cells.schedule();
    if !schedule.is_linear() {
        return None;
    }
    let origin = schedule.point(0.0, 0.0);
    let speed = cross(schedule.point(1.0, 0.0) - origin, schedule.point(0.0, 1.0) - origin).abs();
    let mut floor = 0.0;
    for cell in cells.cells() {
        cell.for_each_stretch(|_, [start, end], lengths| {
            floor += (end - start) * mean_demand(spacing, lengths);
        });
    }
    Some(floor * speed)
}

/// The mean demand of a piece whose length changes steadily.
fn mean_demand(spacing: Spacing, lengths: [f64; 2]) -> f64 {
    // The demand is 1 + ceil(gaps), with the model's allowance for an exact fit.
    let [a, b] = lengths.map(|length| (length - 2.0 * spacing.reach()) / spacing.gap() - 1e-9);
    let (least, most) = (a.min(b), a.max(b));
    let [low, high] = [least, most].map(|gaps| gaps.ceil().max(0.0));
    if low == high {
        return 1.0 + low;
    }
    let whole_steps = (high - low - 1.0) * (low + high) / 2.0;
    1.0 + ((low - least) * low + whole_steps + (most - (high - 1.0)) * high) / (most - least)
}
