//! Finds the country that a code or an English name stands for.

use std::sync::LazyLock;

use foldhash::HashMap;

use crate::value::fold::fold;

/// A line for each country: its two ISO 3166-1 codes, its ISO names and its everyday English names, between bars.
/// Kosovo has the codes that the EU and banks use for it.
const COUNTRIES: &str = include_str!("countries.txt");

/// From each code as it is written, and from the [`key`] of each name, to the alpha-2 code.
static CODES: LazyLock<HashMap<String, &str>> = LazyLock::new(|| {
    let entries = COUNTRIES.lines().flat_map(|line| line.split('|').map(move |name| (name, &line[..2])));
    entries.flat_map(|(name, code)| [(name.to_owned(), code), (key(name), code)]).collect()
});

pub(crate) fn country_code(text: &str) -> Option<&'static str> {
    CODES.get(text).or_else(|| CODES.get(&key(text))).copied()
}

/// The words of a name, without accents and punctuation. They stay apart, so that `N/A` is not Namibia.
fn key(name: &str) -> String {
    let folded = fold(name).replace('&', " and ");
    let words = folded.split(|it: char| !it.is_alphanumeric()).filter(|word| !matches!(*word, "" | "the"));
    words.map(|word| if word == "st" { "saint" } else { word }).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_stands_for_two_countries() {
        for line in COUNTRIES.lines() {
            for name in line.split('|').filter(|name| !key(name).is_empty()) {
                assert_eq!(country_code(&name.to_uppercase()), Some(&line[..2]), "{name}");
                assert_eq!(country_code(&key(name)), Some(&line[..2]), "{name}");
            }
        }
    }
}
