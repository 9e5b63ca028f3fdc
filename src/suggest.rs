//! The one policy for "did you mean": which known name an unknown one was meant to be.

/// Edit distance is quadratic, and the start of a name is enough to recognise it.
const COMPARED_CHARACTERS: usize = 32;

/// The known name that a slip of the hand would turn into `name`. Of several it is the nearest,
/// and then the first. A slip changes a third of a name at most, or one of two characters.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let wanted = folded(name);
    let mut best = None;
    let mut best_distance = usize::MAX;
    for candidate in known {
        let other = folded(candidate);
        let distance = strsim::osa_distance(&wanted, &other);
        let length = wanted.chars().count().max(other.chars().count());
        let is_slip = distance <= (length / 3).max(1) && 2 * distance <= length;
        if is_slip && distance < best_distance {
            best = Some(candidate);
            best_distance = distance;
        }
    }
    best
}

/// [`nearest`] among words that we chose, such as keys and built-in nets. People also lengthen
/// these, as in `input` for `in`, or stop short of their end. Users' own names are not treated so,
/// because `p1` and `p100` are both likely to be meant.
pub fn nearest_keyword<'a>(
    word: &str,
    keywords: impl IntoIterator<Item = &'a str> + Clone,
) -> Option<&'a str> {
    if let Some(slip) = nearest(word, keywords.clone()) {
        return Some(slip);
    }
    let word = word.to_lowercase();
    let lengthened = keywords.clone().into_iter().filter(|keyword| word.starts_with(keyword));
    if let Some(longest) = lengthened.max_by_key(|keyword| keyword.len()) {
        return Some(longest);
    }
    if word.is_empty() {
        return None;
    }
    let shortened = keywords.into_iter().filter(|keyword| keyword.starts_with(&word));
    shortened.min_by_key(|keyword| keyword.len())
}

/// How unlike two names are, for a caller that must pair them up however far apart they lie.
pub fn distance(name: &str, other: &str) -> usize {
    strsim::osa_distance(&folded(name), &folded(other))
}

/// A difference of case costs nothing, so such a name is the first to be suggested.
fn folded(name: &str) -> String {
    name.chars().take(COMPARED_CHARACTERS).collect::<String>().to_lowercase()
}
