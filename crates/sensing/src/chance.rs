/// A probability with its complement, so that it is precise both near 0 and near 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Chance {
    pub hit: f64,
    pub miss: f64,
}

impl Chance {
    pub fn new(hit: f64) -> Self {
        Self { hit, miss: 1.0 - hit }
    }

    /// `None` unless `0 < hit <= 1`.
    pub fn target(hit: f64) -> Option<Self> {
        (hit > 0.0 && hit <= 1.0).then(|| Self::new(hit))
    }

    /// What each of two equally good looks needs for them to reach `self` together.
    pub fn shared(self) -> Self {
        let miss = self.miss.sqrt();
        Self { hit: self.hit / (1.0 + miss), miss }
    }

    /// What a second look needs to reach `self`, or `None` if `first` is enough alone.
    pub fn left_after(self, first: Self) -> Option<Self> {
        let shortfall = self.minus(first);
        (shortfall > 0.0)
            .then(|| Self { hit: shortfall / first.miss, miss: self.miss / first.miss })
    }

    /// `self.hit - other.hit`, from whichever side holds more digits.
    pub fn minus(self, other: Self) -> f64 {
        if self.hit > 0.5 && other.hit > 0.5 {
            other.miss - self.miss
        } else {
            self.hit - other.hit
        }
    }

    /// `-ln(hit)`, never a negative zero.
    pub fn surprisal(self) -> f64 {
        if self.hit > 0.5 { (-self.miss).ln_1p() } else { self.hit.ln() }.abs()
    }

    pub fn opposite(self) -> Self {
        Self { hit: self.miss, miss: self.hit }
    }
}
