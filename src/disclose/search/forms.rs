//! Decides, for each kind of removed value, under which spellings it is looked for and how much each one weighs.

use std::ops::Range;

use super::readings::for_each_reading;
use super::set::Likeness::{self, Certain, Possible, Probable, Remote};
use super::set::{Secrets, Weight};
use super::vocabulary::{CLOSING_FORMS, COMMON_WORDS, OPENING_FORMS, PLACEHOLDERS, TITLES};
use super::words::{Gap, Words};
use crate::value::Number;
use crate::value::fold::fold;

impl Secrets {
    /// Adds a name as it is written, and each of its rarer words.
    fn add_whole_name(&mut self, name: &str) {
        let words = Words::of(name);
        if words.are_distinctive() {
            self.add(name, Weight::always(Certain));
        } else if words.count(words.all()) >= 2 {
            self.add(name, Weight { alone: Certain, as_name: Possible, inside: Remote });
        }
        for part in name.split(|it: char| it.is_whitespace() || it.is_ascii_punctuation()) {
            let words = Words::of(part);
            let letters = words.letters(words.all());
            if words.are_distinctive() && !COMMON_WORDS.contains(letters) && !CLOSING_FORMS.contains(letters) {
                self.add(part, Weight::always(Remote));
            }
        }
    }

    /// Adds the name of a firm or thing, with and without a legal form, and with `&` and `and` for each other.
    pub(in crate::disclose) fn add_name(&mut self, name: &str) {
        self.add_whole_name(name);
        let mut spellings = vec![name.to_owned(), without_brackets(name)];
        spellings.extend([" and ", " und ", " et "].map(|word| name.replace('&', word)));
        spellings.extend([" and ", " And ", " AND ", " und ", " et "].map(|word| name.replace(word, " & ")));
        spellings.extend(names_within(name).map(str::to_owned));
        spellings.sort_unstable();
        spellings.dedup();
        for spelling in spellings {
            for_each_reading(&spelling, |reading| {
                let words = Words::of(reading);
                let span = without_legal_form(&words);
                let is_one_word = (span.start + 1..span.end).all(|at| words.gap_before(at) == Gap::Joined);
                let weight = match words.count(span.clone()) {
                    0..2 => return,
                    _ if span.clone().all(|at| COMMON_WORDS.contains(words.word(at))) => {
                        let as_name = if is_one_word { Possible } else { Certain };
                        Weight { alone: as_name, as_name, inside: if is_one_word { Remote } else { Possible } }
                    }
                    _ if words.letters(span.clone()).len() < 4 => {
                        Weight { alone: Certain, as_name: Possible, inside: Remote }
                    }
                    // Without its legal form, `Delta Ltd` is an everyday word.
                    _ if is_one_word => Weight { alone: Certain, as_name: Certain, inside: Probable },
                    _ => Weight::always(Certain),
                };
                self.add_span(&words, span.clone(), weight);
                // People say `Vorlund` for `Vorlund Trading`.
                let is_rare = |at: &usize| !COMMON_WORDS.contains(words.word(*at));
                if let [only] = span.filter(is_rare).take(2).collect::<Vec<_>>()[..]
                    && words.count(only..only + 1) >= 5
                {
                    self.add_span(
                        &words,
                        only..only + 1,
                        Weight { alone: Possible, as_name: Possible, inside: Remote },
                    );
                }
            });
        }
    }

    /// Adds the name of a person, in either order and with any middle names. The surname alone is only probable.
    pub(in crate::disclose) fn add_person(&mut self, name: &str) {
        const MOST_PARTS: usize = 8;
        self.add_whole_name(name);
        let name = without_brackets(name);
        let parts_of = |text| -> Vec<&str> {
            let is_name = |part: &&str| {
                let words = Words::of(part);
                words.len() > 0 && !TITLES.contains(words.letters(words.all()))
            };
            str::split(text, |it: char| it.is_whitespace() || it == ',').filter(is_name).take(MOST_PARTS).collect()
        };
        // `Surname, Given names` is turned around.
        let (before_comma, after_comma) = name.split_once(',').unwrap_or((&name, ""));
        let mut parts = [parts_of(after_comma), parts_of(before_comma)].concat();
        let [first, .., last] = parts[..] else {
            return parts.iter().for_each(|only| self.add(only, Weight::always(Probable)));
        };

        for _ in 0..parts.len() {
            self.add_full_name(&parts.join(" "));
            parts.rotate_left(1);
        }
        self.add_full_name(&format!("{first} {last}"));
        self.add_full_name(&format!("{last} {first}"));
        // It is the first of two surnames, or else a middle name that others have too.
        for middle in parts[1..parts.len() - 1].iter().filter(|middle| Words::of(middle).are_distinctive()) {
            self.add(&format!("{first} {middle}"), Weight::new(Certain, Probable));
        }
        for_each_reading(first, |given_name| self.add_given_name(&Words::of(given_name)));
        // Of two given names and two surnames, the first surname is the one in use.
        if let [_, _, .., surname, _] = parts[..]
            && surname.starts_with(char::is_uppercase)
            && Words::of(surname).are_distinctive()
        {
            self.add(surname, Weight { alone: Possible, as_name: Possible, inside: Remote });
        }

        // The surname comes first in East Asia, and where it alone is in capitals.
        let is_in_capitals = |part: &str| !part.contains(char::is_lowercase);
        let surname = if is_in_capitals(first) && !is_in_capitals(last) { first } else { last };
        let unspaced = Some(first).filter(|first| Words::of(first).gap_before(1) == Gap::Unspaced);
        for surname in surname.split('-').chain(unspaced) {
            let words = Words::of(surname);
            match words.count(words.all()) {
                _ if words.are_distinctive() => self.add(surname, Weight::always(Probable)),
                2.. => self.add(surname, Weight { alone: Remote, as_name: Possible, inside: Remote }),
                _ => {}
            }
        }
        // As in an e-mail address.
        if Words::of(last).count(0..1) >= 5 {
            self.add(&first.chars().take(1).chain(fold(last).chars()).collect::<String>(), Weight::always(Possible));
        }
    }

    fn add_full_name(&mut self, name: &str) {
        if Words::of(name).are_distinctive() {
            self.add(name, Weight::always(Certain));
        }
    }

    /// Adds an identifier or a reference. One such as `mill` or `2026` is certain only as a whole text.
    pub(in crate::disclose) fn add_code(&mut self, code: &str) {
        let words = Words::of(code);
        let letters = words.letters(words.all());
        let inside = match letters {
            _ if words.count(words.all()) < 3 || PLACEHOLDERS.contains(letters) => return,
            _ if words.are_distinctive() && !code.chars().all(char::is_lowercase) => Certain,
            [_, _, _] | [b'1', b'9', _, _] | [b'2', b'0', _, _] => Likeness::None,
            _ => Possible,
        };
        let words_are_digits = letters.iter().all(u8::is_ascii_digit);
        self.add_split(code, &words, Weight::new(Certain, inside));

        // A spreadsheet makes a number of it, and drops its leading zeros.
        let Some(digits) = str::from_utf8(letters).ok().filter(|_| words_are_digits) else { return };
        let significant = digits.trim_start_matches('0');
        if significant.len() >= 6 || significant == code {
            significant.parse().into_iter().for_each(|number| self.add_double(number, Certain));
            if significant != digits {
                self.add(significant, Weight::always(Certain));
            }
        }
    }

    /// Adds the value of an identifier. Even one of two characters counts, as a whole text.
    pub(in crate::disclose) fn add_identifier(&mut self, value: &str) {
        self.add_code(value);
        if value.len() == 2 && value.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            let is_mixed = value.bytes().filter(u8::is_ascii_digit).count() == 1;
            self.add(value, Weight::new(if is_mixed { Certain } else { Possible }, Likeness::None));
        }
    }

    pub(in crate::disclose) fn add_email(&mut self, address: &str) {
        self.add(address, Weight::always(Certain));
    }

    /// Adds a VAT number, with and without the letters of its country.
    pub(in crate::disclose) fn add_vat_number(&mut self, number: &str) {
        self.add_code(number);
        let words = Words::of(number);
        let Ok(letters) = str::from_utf8(words.letters(words.all())) else { return };
        // Austria and Switzerland have three letters.
        for length in 2..=letters.bytes().take(3).take_while(u8::is_ascii_alphabetic).count() {
            if letters[length..].bytes().filter(u8::is_ascii_digit).count() >= 6 {
                self.add_code(&letters[length..]);
            }
        }
    }

    /// Adds the id of a node. One that is a plain word may stand in other text by chance, or not.
    pub(in crate::disclose) fn add_node_id(&mut self, id: &str) {
        self.add_code(id);
        let words = Words::of(id);
        if words.count(words.all()) >= 2 {
            self.add(id, Weight::new(Probable, if words.are_distinctive() { Probable } else { Remote }));
        }
    }

    /// Adds an address or one of its lines. In an address of several parts, the first that has a number is the street.
    pub(in crate::disclose) fn add_address(&mut self, address: &str) {
        self.add_code(address);
        let has_number = |part: &&str| part.contains(char::is_numeric) && part.contains(char::is_alphabetic);
        if let Some(street) = address.split([',', '\n']).find(has_number) {
            // `Unit 4` and `20457 Hamburg` are not this site's alone.
            let words = Words::of(street);
            let is_common =
                words.count(words.all()) < 8 || (words.is_digits(0) && words.len() == 2 && words.count(0..1) > 3);
            self.add(street, Weight::always(if is_common { Remote } else { Certain }));
        }
    }

    /// Adds a town, region or postcode, which many others share.
    pub(in crate::disclose) fn add_area(&mut self, area: &str) {
        let words = Words::of(area);
        if words.count(words.all()) >= 4 {
            self.add(area, Weight::always(Possible));
        }
    }

    /// Adds a latitude or longitude, if it is exact enough to tell a site.
    pub(in crate::disclose) fn add_degrees(&mut self, degrees: Number) {
        let text = degrees.to_string();
        if text.split_once('.').is_some_and(|(_, fraction)| fraction.len() >= 4) {
            self.add(&text, Weight::always(Certain));
            self.add_double(degrees.to_f64(), Possible);
        }
    }

    /// Adds the name of a file that told of a removed node, and may be that node's own.
    pub(in crate::disclose) fn add_source_file(&mut self, name: &str) {
        self.add(name, Weight::new(Remote, Likeness::None));
    }

    /// Adds the text of a withheld property. It is sought on its own edge only, so even a short one counts.
    pub(in crate::disclose) fn add_property_text(&mut self, text: &str) {
        let words = Words::of(text);
        let inside = match words.count(words.all()) {
            _ if PLACEHOLDERS.contains(words.letters(words.all())) => return self.add(text, Weight::always(Possible)),
            count if count >= 5 || words.are_distinctive() => Certain,
            3.. => Probable,
            2 => Possible,
            _ => Likeness::None,
        };
        self.add_split(text, &words, Weight::new(Certain, inside));
    }

    /// Adds the number of a withheld property.
    pub(in crate::disclose) fn add_property_number(&mut self, number: Number) {
        let text = number.to_string();
        self.add_double(number.to_f64(), Certain);
        self.add_property_text(&text);
        // Longer numbers are found however they are grouped.
        if text.len() == 4 && text.bytes().all(|byte| byte.is_ascii_digit()) {
            self.add_property_text(&format!("{},{}", &text[..1], &text[1..]));
        }
    }
}

/// The names in one such as `Brenk AG, Basel branch`, `Brenk Ltd t/a Polar Fuels` or `Brenk (formerly Olm Ltd)`.
fn names_within(name: &str) -> impl Iterator<Item = &str> {
    const MOST_NAMES: usize = 4;
    const ALIAS_MARKS: [&str; 6] = [" t/a ", " d/b/a ", " dba ", " trading as ", " aka ", "formerly "];
    let lowercase = name.to_ascii_lowercase();
    let alias = ALIAS_MARKS.into_iter().find_map(|mark| {
        let at = lowercase.find(mark)?;
        Some([&name[..at], &name[at + mark.len()..]])
    });
    let has_legal_form = |part: &&str| {
        let words = Words::of(part);
        let rest = without_legal_form(&words);
        rest.end < words.len() && !CLOSING_FORMS.contains(words.letters(rest))
    };
    let firms = name.split([',', '(', ')']).take(MOST_NAMES).filter(has_legal_form);
    firms.chain(alias.into_iter().flatten())
}

fn without_brackets(name: &str) -> String {
    name.split(['(', ')']).step_by(2).collect()
}

/// The span of a firm's name that is left without its legal forms. It is never empty.
fn without_legal_form(words: &Words) -> Range<usize> {
    const MOST_WORDS: usize = 8;
    const MOST_FORMS: usize = 5;
    let is_cut = |at: &usize| words.gap_before(*at) != Gap::Joined;
    let Range { mut start, mut end } = words.all();
    for _ in 0..MOST_FORMS {
        let mut cuts = (end.saturating_sub(MOST_WORDS).max(1)..end).filter(is_cut);
        let Some(cut) = cuts.find(|&cut| CLOSING_FORMS.contains(words.letters(cut..end))) else { break };
        end = cut;
    }
    let mut cuts = (1..end.min(MOST_WORDS)).rev().filter(is_cut);
    start = cuts.find(|&cut| OPENING_FORMS.contains(words.letters(start..cut))).unwrap_or(start);
    start..end
}
