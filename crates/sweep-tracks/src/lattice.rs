//! The places along the front that lanes may take, and the few choices of them worth trying.

use crate::band::{Band, Need, SLACK};

/// Lane number `i` lies at `offset + i × step`. Lanes that start between two have a fraction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lattice {
    pub offset: f64,
    pub step: f64,
    /// The lanes in one lap of a closed front.
    pub lap: Option<f64>,
    /// Whether whole lanes are the same distance apart everywhere, and at most a gap.
    pub is_even: bool,
}

/// The offsets tried, evenly spread over one gap, beside those that fit the outermost walls.
const SHIFTS: u32 = 8;

impl Lattice {
    pub fn along(&self, lane: f64) -> f64 {
        self.offset + lane * self.step
    }

    pub fn lane(&self, along: f64) -> f64 {
        (along - self.offset) / self.step
    }

    /// The lattices for a region's bands. Of equals, the first is to be preferred.
    pub fn choices<'a>(bands: impl Iterator<Item = &'a Band<'a>>) -> Vec<Self> {
        let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
        // The least and the greatest distance that one unit of `along` stands for.
        let (mut scales, mut any) = ([f64::INFINITY, 0.0_f64], None);
        for band in bands.filter(|band| matches!(band.need, Need::Lanes | Need::Ring)) {
            any = Some(band);
            for time in band.times {
                let [lower, upper] = band.passes(time);
                (least, most) = (least.min(lower), most.max(upper));
                // Two stretches, since a front may be stretched unevenly.
                for to in
                    [upper, lower + 0.37 * (upper - lower)].into_iter().filter(|&to| to > lower)
                {
                    let scale = band.schedule.length(time, lower, to) / (to - lower);
                    scales = [scales[0].min(scale), scales[1].max(scale)];
                }
            }
        }
        let Some(band) = any.filter(|_| least < most) else { return Vec::new() };
        let period = band.schedule.period();
        if period.is_some() || scales[1] > scales[0] * (1.0 + 1e-12) {
            // Halving makes every count from these.
            let span = period.unwrap_or(most - least);
            let lattice = |lanes| Self {
                offset: least,
                step: span / lanes,
                lap: period.map(|_| lanes),
                is_even: false,
            };
            return [4.0, 5.0, 6.0, 7.0].map(lattice).into();
        }
        let gap = band.spacing.gap() / scales[1];
        let fitted = (most - least) / ((most - least) / gap - SLACK).ceil().max(1.0);
        let shifted =
            (0..SHIFTS).map(|shift| (least + gap * f64::from(shift) / f64::from(SHIFTS), gap));
        let lattices = [(least, fitted), (most, gap)].into_iter().chain(shifted);
        lattices.map(|(offset, step)| Self { offset, step, lap: None, is_even: true }).collect()
    }
}
