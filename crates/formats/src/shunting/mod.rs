//! Yard files, and schedules of pulls in every format.
