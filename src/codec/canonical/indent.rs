//! Lays canonical JSON out on lines. It works on the text, so every key, string and number stays as it is hashed.

/// `compact`, which has no whitespace outside its strings, indented by two spaces.
pub(super) fn indent(compact: &str) -> String {
    let mut text = String::with_capacity(2 * compact.len());
    let (mut level, mut is_in_string, mut is_escaped, mut previous) = (0, false, false, ' ');
    for character in compact.chars() {
        if is_in_string {
            is_in_string = is_escaped || character != '"';
            is_escaped = !is_escaped && character == '\\';
        } else {
            let (has_opened, closes) = (matches!(previous, '[' | '{'), matches!(character, ']' | '}'));
            level = level + usize::from(has_opened) - usize::from(closes);
            if has_opened != closes || previous == ',' {
                text.push('\n');
                text.extend(std::iter::repeat_n("  ", level));
            } else if previous == ':' {
                text.push(' ');
            }
            (is_in_string, previous) = (character == '"', character);
        }
        text.push(character);
    }
    text
}
