//! The public checks and spellings of identifiers.

use omtsf::Identifier;
use omtsf::model::{NodeType, Scheme, Sensitivity};
use omtsf::validate::{check_duns, check_gln, check_lei};

use crate::LEI;

#[test]
fn a_check_digit_catches_every_wrong_digit() {
    for (check, good) in [(check_lei as fn(&str) -> omtsf::Result<()>, LEI), (check_gln, "0614141000036")] {
        for at in (0..good.len()).filter(|&at| good.as_bytes()[at].is_ascii_digit()) {
            for digit in '0'..='9' {
                let value = format!("{}{digit}{}", &good[..at], &good[at + 1..]);
                assert_eq!(check(&value).is_ok(), value == good, "{value}");
            }
        }
    }
}

#[test]
fn only_the_exact_form_passes() {
    for lei in ["", &LEI.to_lowercase(), &LEI[1..], &format!("0{LEI}"), "5493006MHB84DD0ZWVA8", "5493006MHB84DD0ZWVé"]
    {
        assert!(check_lei(lei).is_err(), "{lei}");
    }
    assert!(["614141000036", "00614141000036", "+614141000036"].iter().all(|gln| check_gln(gln).is_err()));
    assert!(["08-146-6849", "81466849", " 81466849", "٠٨١٤9"].iter().all(|duns| check_duns(duns).is_err()));
}

#[test]
fn canonical_strings_escape_their_separators() {
    let canonical = |scheme: &str| Identifier::new(scheme, "a:%3A\r\né").with_authority("x:y").canonical_string();
    assert_eq!(canonical("internal"), "internal:x%3Ay:a%3A%253A%0D%0Aé");
    assert_eq!(canonical("org.gs1.gtin"), "org.gs1.gtin:a%3A%253A%0D%0Aé");
    assert_eq!(Identifier::new(Scheme::Vat, "1").canonical_string(), "vat::1");
}

#[test]
fn sensitivity_is_stated_or_follows_from_owner_and_scheme() {
    for &scheme in Scheme::WORDS {
        let identifier = Identifier::new(scheme, "1");
        let is_restricted = ["nat-reg", "vat", "internal"].contains(&scheme);
        let usual = if is_restricted { Sensitivity::Restricted } else { Sensitivity::Public };
        assert_eq!(identifier.effective_sensitivity(None), usual);
        assert_eq!(identifier.effective_sensitivity(Some(&NodeType::Facility)), usual);
        assert_eq!(identifier.effective_sensitivity(Some(&NodeType::Person)), Sensitivity::Confidential);
        let stated = identifier.with_sensitivity("secret");
        assert_eq!(stated.effective_sensitivity(Some(&NodeType::Person)).as_str(), "secret");
    }
}
