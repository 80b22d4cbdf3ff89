//! `gbd-decomp` has ids for cells and junctions too. These are apart so that the verifier, which
//! reads plans, does not depend on it.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// The id with this number.
            ///
            /// # Panics
            /// If the number does not fit in 32 bits.
            #[inline]
            pub fn new(index: usize) -> Self {
                Self(u32::try_from(index).expect("an id fits in 32 bits"))
            }

            /// Its number, from 0.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}

id! {
    /// One robot of a plan's fleet.
    RobotId
}

id! {
    /// A cell, by its place in [`Plan::cells`](crate::Plan::cells).
    CellId
}

id! {
    /// A place and time at which cells end and begin.
    JunctionId
}
