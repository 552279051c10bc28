//! Room for the passes to recurse.

/// The passes recurse over terms, which may nest as deep as the reader allows. Only the
/// pages that they touch take memory.
pub(crate) fn with_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::grow(1 << 30, work)
}
