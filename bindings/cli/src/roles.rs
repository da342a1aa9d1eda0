//! What an option's column or file is for, which decides how its cells are read.

/// What a column is for. One that serves several ends is read for the last of them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reading {
    /// Numbers if that loses nothing, as it would in 017 or 1.10.
    Plain,
    /// Numbers if most cells are, and none has a leading zero.
    Any,
    /// The same, and dates must be such that their text sorts.
    SortKey,
    /// As `Plain`, and NULL among numbers is a fault.
    Label,
    Number,
    /// The same, where NA and its like stand for no answer.
    Answer,
    /// The numbers of flags, which may be yes or no.
    Flag,
    /// Text, with every digit and zero.
    Id,
    /// The same, where NA and its like stand for none.
    FormerId,
}

/// What a table that is no frame holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Sizes,
    Relations,
    /// Rows like the frame's, or just their ids.
    Closed,
    /// The ids of a sample or of reruns.
    Units,
    /// The samples of a listed design.
    List,
    /// The same where ids must stay text, because those of another list are.
    ListOfText,
}
