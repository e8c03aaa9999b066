//! How long the work in a flat yard takes.

/// What a move takes beside the time of its track, for [`Yard::times`](crate::Yard::times). All
/// are whole milliseconds, and start at 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Times {
    pub(crate) each_move: u64,
    pub(crate) each_car: u64,
    pub(crate) ladder: u64,
}

impl Times {
    /// The most that any one time may be, a track's too: a day.
    pub const MAX_MILLISECONDS: u64 = 86_400_000;

    /// Nothing takes any time.
    pub fn new() -> Self {
        Self::default()
    }

    /// The time for each move.
    #[must_use]
    pub fn each_move(self, milliseconds: u64) -> Self {
        Self { each_move: milliseconds, ..self }
    }

    /// The time for each car on the engine, on the way in and again on the way out.
    #[must_use]
    pub fn each_car(self, milliseconds: u64) -> Self {
        Self { each_car: milliseconds, ..self }
    }

    /// The time for each track that the engine passes. It starts one before the first.
    #[must_use]
    pub fn ladder(self, milliseconds: u64) -> Self {
        Self { ladder: milliseconds, ..self }
    }
}
