//! Cars, destinations and tracks. Counting from 0 and from 1 meet here.

use std::fmt;

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        ///
        /// It displays as its number.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The one at `index`, counting from 0.
            ///
            /// # Panics
            /// If `index` does not fit in 32 bits; no train is that long.
            pub const fn from_index(index: usize) -> Self {
                assert!(index <= u32::MAX as usize, "index out of range");
                Self(index as u32)
            }

            /// The one with `number`, counting from 1; `None` for 0 or past 32 bits.
            pub fn from_number(number: usize) -> Option<Self> {
                u32::try_from(number.checked_sub(1)?).ok().map(Self)
            }

            /// Its place counting from 0, as slices do.
            pub const fn index(self) -> usize {
                self.0 as usize
            }

            /// Its place counting from 1, as people and the paper do.
            pub const fn number(self) -> usize {
                self.0 as usize + 1
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.number().fmt(f)
            }
        }
    };
}

id! {
    /// A car: its place in the table of all cars, a [`Train`](crate::Train).
    Car
}
id! {
    /// A destination, counted in the order in which their first cars arrive.
    Destination
}
id! {
    /// A track, counted in the order in which they are pulled.
    Track
}

impl Car {
    /// The car at a position of the circle, where 0 is the break and cars are `1..=n`.
    pub(crate) fn at(position: u32) -> Self {
        Self(position - 1)
    }
}
