//! The name that was probably meant.

use crate::model::Diagnostic;

/// Longer names get no suggestion, which bounds the work for each candidate.
const LONGEST: usize = 64;
/// Keeps a huge model with many mistakes quick to refuse.
const MOST_CANDIDATES: usize = 2_000;

/// The first of the candidates that are fewest edits away from `name`, if any is near enough.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() > LONGEST {
        return None;
    }
    // One edit turns any single letter into any other, so those may differ in case only.
    let allowed = (name.len() + 1) / 3;
    let lowercase = name.to_lowercase();
    candidates
        .into_iter()
        .take(MOST_CANDIDATES)
        .filter(|candidate| *candidate != name && candidate.len().abs_diff(name.len()) <= allowed)
        .map(|candidate| (strsim::osa_distance(&lowercase, &candidate.to_lowercase()), candidate))
        .filter(|&(edits, _)| edits <= allowed)
        .min_by_key(|&(edits, _)| edits)
        .map(|(_, candidate)| candidate)
}

/// Adds "did you mean" and its mend to a diagnostic whose span is `name`, or else returns it as it is.
pub fn suggest<'a>(
    mut diagnostic: Diagnostic,
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    let Some(meant) = nearest(name, candidates) else { return diagnostic };
    diagnostic.message.push_str(&format!("; did you mean `{meant}`?"));
    let span = diagnostic.span;
    diagnostic.with_mend(span, meant)
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn finds_typos_and_nothing_else() {
        assert_eq!(nearest("reqeust", ["reply", "request"]), Some("request"));
        assert_eq!(nearest("X", ["y", "x"]), Some("x"));
        assert_eq!(nearest("l3", ["idle", "l2"]), Some("l2"));
        assert_eq!(nearest("z", ["x", "y"]), None);
        assert_eq!(nearest("wait", ["critical"]), None);
    }
}
