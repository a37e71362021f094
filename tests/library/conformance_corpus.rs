//! Files that other tools wrote, with hashes from another implementation.

use omtsf::{OmtsFile, ReadOptions};

use crate::corpus;
use crate::support::io::Choppy;
use crate::support::{encodings, outcome, streamed};

#[test]
#[ignore = "needs ../shared"]
fn accepted_files_keep_their_hash_through_every_encoding() {
    for case in corpus::accepted() {
        let mut file = omtsf::from_path(&case.path).unwrap();
        assert_eq!(file.content_hash().unwrap().to_string(), case.content_hash, "{}", case.name);
        for options in encodings() {
            let bytes = omtsf::to_vec(&file, &options).unwrap();
            file = omtsf::from_slice(&bytes).unwrap();
            for hash in [file.content_hash(), ReadOptions::new().content_hash(&bytes[..])] {
                assert_eq!(hash.unwrap().to_string(), case.content_hash, "{} as {options:?}", case.name);
            }
        }
        let plain: OmtsFile = serde_json::from_slice(&serde_json::to_vec(&file).unwrap()).unwrap();
        assert_eq!(plain.content_hash().unwrap().to_string(), case.content_hash, "{} through serde_json", case.name);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn files_are_hashed_whether_or_not_they_fit_the_model() {
    for case in corpus::cases().into_iter().chain(corpus::upstream()) {
        let hash = ReadOptions::new().content_hash(&case.bytes[..]).map(|hash| hash.to_string());
        match case.expected["content_hash"].as_str() {
            Some(expected) => assert_eq!(hash.unwrap(), expected, "{}", case.name),
            None => assert_eq!(hash.is_ok(), case.name.starts_with("cases/model-"), "{}", case.name),
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn refusals_name_their_cause_and_path() {
    let (options, mut cases) = (ReadOptions::new(), corpus::cases());
    cases.retain(|case| case.expected.get("refused").is_some());
    assert!(!cases.is_empty());
    for corpus::Case { name, bytes, expected, .. } in cases {
        let fault = outcome(omtsf::from_slice(&bytes)).expect_err(&name);
        let words = expected["refused"]["message_has_one_of"].as_array().unwrap();
        let message = fault.message.to_lowercase();
        assert!(words.iter().any(|word| message.contains(word.as_str().unwrap())), "{name}: {fault:?}");
        assert!(fault.path.starts_with(expected["refused"]["path"].as_str().unwrap_or("")), "{name}: {fault:?}");
        assert_eq!(outcome(streamed(Choppy::new(&bytes[..], 0), &options)).unwrap_err(), fault, "{name}");
        if !name.starts_with("cases/model-") {
            assert_eq!(outcome(options.content_hash(&bytes[..])).unwrap_err(), fault, "{name}");
        }
    }
}
