//! The sample as editors and spreadsheets save it: the same content, or a message that names the cause.

use crate::{SAMPLE_HASH, hash_of, pipe, sample, sample_with};

#[test]
fn whitespace_and_spelling_change_no_hash() {
    for file in [
        sample().replace('\n', "\r\n"),
        sample().replace('\n', "\r"),
        sample().replace("  ", "\t"),
        format!("\n\n{}\n\n", sample()),
        sample().replace('é', "\\u00e9"),
        sample_with("\"tier\": 1", "\"tier\": 1.0"),
        sample_with("1200", "1.2E+3"),
    ] {
        assert_eq!(hash_of(pipe("convert -", file).succeeded().stdout), SAMPLE_HASH);
    }
}

#[test]
fn a_byte_order_mark_and_utf_16_need_the_flag() {
    let marked = format!("\u{feff}{}", sample());
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
    for (file, cause) in [
        (marked.clone().into_bytes(), "byte order mark"),
        (utf16(&marked, u16::to_le_bytes), "UTF-16"),
        (utf16(&marked, u16::to_be_bytes), "UTF-16"),
        (utf16(&sample(), u16::to_le_bytes), "UTF-16"),
    ] {
        for command in ["convert", "seal", "canonical", "verify", "validate", "inspect", "pack --as nomad"] {
            pipe(&format!("{command} -"), &file).assert_refused(&[cause, "--lenient\n"]);
            let lenient = pipe(&format!("{command} - --lenient"), &file).succeeded();
            assert!(lenient.stdout == pipe(&format!("{command} -"), sample()).stdout, "{command}, {cause}");
        }
    }
}

#[test]
fn a_code_page_is_never_guessed() {
    let latin1: Vec<u8> = sample().chars().map(|character| u8::try_from(character).unwrap_or(b'?')).collect();
    for line in ["convert -", "convert - --lenient", "hash -"] {
        pipe(line, &latin1).assert_refused(&["nodes[4].name", "0xE9", "UTF-8"]);
    }
}

#[test]
fn local_dates_are_refused() {
    for date in ["01.03.2026", "3/1/2026", "2026/03/01", "1 Mar 2026", "2026-3-1", "2026-03-01T00:00:00"] {
        pipe("convert -", sample_with("2026-03-01", date)).assert_refused(&["snapshot_date", "YYYY-MM-DD", date]);
    }
    pipe("convert -", sample_with("\"2026-03-01\"", "46082")).assert_refused(&["YYYY-MM-DD", "46082"]);
}

#[test]
fn local_numbers_and_the_words_of_other_languages_are_refused() {
    for (number, cause) in [
        ("1200,5", "decimal point"),
        ("1,200", "thousands separator"),
        ("1 200", "thousands separator"),
        ("1\u{a0}200", "thousands separator"),
        ("1'200", "thousands separator"),
        ("\"1.200,5\"", "volume: expected a number"),
        ("\u{a0}1200", "no-break space"),
        ("NaN", "no NaN"),
        ("NULL", "lowercase"),
    ] {
        pipe("convert -", sample_with("1200", number)).assert_refused(&["edges[0].properties", cause]);
    }
}

#[test]
fn a_key_in_another_case_is_kept_and_validate_says_what_it_resembles() {
    let file = sample_with("\"valid_to\": \"2027-09-30\"", "\"Valid_To\": \"2027-09-30\"");
    assert_eq!(hash_of(pipe("convert -", &file).succeeded().stdout), hash_of(&file));
    let report = pipe("validate -", &file);
    let names_both = |line: &str| line.contains("Valid_To") && line.contains("valid_to");
    assert!(report.text().lines().any(names_both), "{}", report.text());
}

#[test]
fn a_required_key_in_another_case_is_named() {
    for key in ["omtsf_version", "file_salt", "nodes", "id", "type", "scheme", "target"] {
        let [key, shouted] = [key.to_owned(), key.to_uppercase()].map(|key| format!("{key:?}"));
        let ran = pipe("convert -", sample_with(&format!("{key}:"), &format!("{shouted}:")));
        ran.assert_refused(&[&format!("missing field {key}"), &format!("there is {shouted}, but letter case matters")]);
    }
}

#[test]
fn a_code_fence_or_a_comment_before_the_file_is_named() {
    for (before, after, cause) in [
        ("```json\n", "```\n", "Markdown"),
        ("# The file\n\nHere it is, as you asked for it:\n\n~~~\n", "~~~\n", "Markdown"),
        ("// exported on Monday\n", "", "comment"),
        ("\n/* exported */", "", "comment"),
    ] {
        for command in ["convert -", "hash -", "validate -", "pack --as nomad -"] {
            pipe(command, format!("{before}{}{after}", sample())).assert_refused(&[cause]);
        }
    }
}

#[test]
fn seal_keeps_indentation_after_any_whitespace() {
    let sealed = pipe("seal -", sample()).succeeded().stdout;
    for spaces in [15, 100_000].map(|count| " ".repeat(count)) {
        for file in [format!("{spaces}{}", sample()), sample_with("{", &format!("{{{spaces}"))] {
            assert!(pipe("seal -", file).succeeded().stdout == sealed);
        }
    }
}
