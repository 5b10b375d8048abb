//! Letter case. Every mapping comes from the standard library's, so that all follow one version of
//! Unicode. That has only the full mappings, in which `ß` becomes `SS`.

/// Unicode's simple uppercase mapping.
pub(crate) fn upper(char: char) -> char {
    // A Greek vowel with an iota below has a capital of its own, where the full mapping has two.
    let distance = match char {
        '\u{1F80}'..='\u{1F87}' | '\u{1F90}'..='\u{1F97}' | '\u{1FA0}'..='\u{1FA7}' => 8,
        '\u{1FB3}' | '\u{1FC3}' | '\u{1FF3}' => 9,
        _ => return single(char.to_uppercase()).unwrap_or(char),
    };
    char::from_u32(u32::from(char) + distance).unwrap_or(char)
}

/// Unicode's simple lowercase mapping. Only `İ` has a longer one, which starts with the same letter.
pub(crate) fn lower(char: char) -> char {
    char.to_lowercase().next().unwrap_or(char)
}

/// Unicode's simple case folding.
pub(crate) fn fold(char: char) -> char {
    match char {
        // Turkic pairs these differently, so folding leaves them out.
        'İ' | 'ı' => char,
        '\u{1FD3}' => '\u{390}',
        '\u{1FE3}' => '\u{3B0}',
        '\u{FB05}' => '\u{FB06}',
        _ if is_cherokee(char) => upper(char),
        _ => lower(upper(char)),
    }
}

/// Unicode's full case folding, in which one character may become up to three.
pub(crate) fn fold_fully(char: char) -> impl Iterator<Item = char> {
    let simple = match char {
        _ if char.is_ascii() => Some(char.to_ascii_lowercase()),
        _ => (char == 'ı' || is_cherokee(char)).then(|| fold(char)),
    };
    let full =
        simple.is_none().then(|| char.to_lowercase().flat_map(char::to_uppercase).map(lower));
    simple.into_iter().chain(full.into_iter().flatten())
}

pub(crate) fn fold_text(text: &str) -> String {
    if text.is_ascii() {
        text.to_ascii_lowercase()
    } else {
        text.chars().flat_map(fold_fully).collect()
    }
}

/// Cherokee had its capitals first, and so folds to them.
fn is_cherokee(char: char) -> bool {
    matches!(char, '\u{13A0}'..='\u{13FD}' | '\u{AB70}'..='\u{ABBF}')
}

fn single(mut mapped: impl Iterator<Item = char>) -> Option<char> {
    mapped.next().filter(|_| mapped.next().is_none())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_character_folds_as_its_other_cases_do() {
        let has_case = |char: &char| char.is_lowercase() || lower(*char) != *char;
        for char in ('\0'..=char::MAX).filter(has_case).filter(|char| !matches!(char, 'İ' | 'ı'))
        {
            for other in [upper(char), lower(char), fold(char)] {
                assert_eq!(fold(other), fold(char), "{char}");
                assert_eq!(fold_text(&other.to_string()), fold_text(&char.to_string()), "{char}");
            }
        }
    }
}
