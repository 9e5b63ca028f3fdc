//! Numbering all the ways to make several choices.

/// The digits of `number`, the least first, where each has as many values as its entry in `sizes`.
pub(super) fn digits(
    mut number: usize,
    sizes: impl Iterator<Item = usize>,
) -> impl Iterator<Item = usize> {
    sizes.map(move |size| {
        let digit = number % size;
        number /= size;
        digit
    })
}
