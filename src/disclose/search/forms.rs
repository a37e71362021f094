//! Decides, for each kind of removed value, under which spellings it is looked for and how much each one weighs.

use std::ops::Range;

use super::Likeness::{self, Certain, Possible, Probable, Remote};
use super::readings::for_each_reading;
use super::words::{Gap, Words};
use super::{Secrets, Weight};
use crate::value::Number;
use crate::value::fold::fold;

/// Legal forms that end the name of a firm, folded and without punctuation. `GmbH & Co. KG` is three of them.
const CLOSING_FORMS: &str = "ab ag and aps as asa berhad bhd bv bvba cia cie co company corp corporation cv cvba dac \
    decv doo ead ehf eg eireli ek eood epp eurl ev fzco fzc fze gbr gie gmbh haftungsbeschrankt inc incorporated jsc \
    kft kg kgaa kk lda limitada limited llc llp lp ltd ltda ltee mbh nv nyrt ohg ood ou oy oyj pjsc plc private pte pty \
    pvt sa sab sac sae sapi sarl sarlu sas sasu sau sca scs sdn se sl slu snc spa spzoo sprl srl sro sti tbk ua ug ulc \
    und vof wll zrt aktiengesellschaft anonimsirketi societeanonyme sociedadanonima sderl ооо оао зао пао ао αε επε \
    株式会社 有限会社 合同会社 有限公司 有限责任公司 股份有限公司 주식회사 จํากัด";

/// Those that open one.
const OPENING_FORMS: &str = "ab ao cv llc oao ojsc ooo oy pao pjsc jsc pt sarl sas sia the uab zao congtytnhh congtycophan \
    ооо оао зао пао ао тов 株式会社 有限会社 合同会社 주식회사 บริษัท";

/// Words that many firms have in their names, so that a name made only of them is an everyday phrase.
const TRADE_WORDS: &str = "agro and cacao cargo chemicals cocoa coffee commodities components consulting cooperative \
    cotton energy engineering export exports farm farms food foods freight general global gold group holding holdings \
    import imports industrial industries international logistics manufacturing materials metal metals mill mills mining \
    national oil organic packaging palm partners premium products quality rubber services shipping solutions standard \
    steel sugar supplies supply systems technologies technology textiles timber trade traders trading transport united";

/// Words around the name of a person that are no part of it.
const TITLES: &str = "dr dott dipl esq frau herr ii iii ing ir jr md miss mme mr mrs ms phd prof sir sr sra";

/// What people write where they have no value.
const PLACEHOLDERS: &str = "na none null other pending tba tbd unknown";

fn is_among(list: &str, word: &[u8]) -> bool {
    list.as_bytes().split(|&byte| byte == b' ').any(|listed| listed == word)
}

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
            let is_listed = |list| is_among(list, words.letters(words.all()));
            if words.are_distinctive() && !is_listed(TRADE_WORDS) && !is_listed(CLOSING_FORMS) {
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
        spellings.sort_unstable();
        spellings.dedup();
        for spelling in spellings {
            for_each_reading(&spelling, |reading| {
                let words = Words::of(reading);
                let span = without_legal_form(&words);
                let is_one_word = (span.start + 1..span.end).all(|at| words.gap_before(at) == Gap::Joined);
                let weight = match words.count(span.clone()) {
                    0..2 => return,
                    _ if span.clone().all(|at| is_among(TRADE_WORDS, words.word(at))) => {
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
                self.add_span(&words, span, weight);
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
                words.len() > 0 && !is_among(TITLES, words.letters(words.all()))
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
        for_each_reading(first, |given_name| {
            let words = Words::of(given_name);
            self.add_span(&words, words.all(), Weight::default()).into_iter().for_each(|it| it.is_given_name = true);
        });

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
            _ if words.count(words.all()) < 3 || is_among(PLACEHOLDERS, letters) => return,
            _ if words.are_distinctive() && !code.chars().all(char::is_lowercase) => Certain,
            [_, _, _] | [b'1', b'9', _, _] | [b'2', b'0', _, _] => Likeness::None,
            _ => Possible,
        };
        let words_are_digits = letters.iter().all(u8::is_ascii_digit);
        self.add(code, Weight::new(Certain, inside));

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
            _ if is_among(PLACEHOLDERS, words.letters(words.all())) => return self.add(text, Weight::always(Possible)),
            count if count >= 5 || words.are_distinctive() => Certain,
            3.. => Probable,
            2 => Possible,
            _ => Likeness::None,
        };
        self.add(text, Weight::new(Certain, inside));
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
        let Some(cut) = cuts.find(|&cut| is_among(CLOSING_FORMS, words.letters(cut..end))) else { break };
        end = cut;
    }
    let mut cuts = (1..end.min(MOST_WORDS)).rev().filter(is_cut);
    start = cuts.find(|&cut| is_among(OPENING_FORMS, words.letters(start..cut))).unwrap_or(start);
    start..end
}
