//! The conformance corpus, through the command.

use crate::pack::{LOSSLESS, round_trip};
use crate::{ENCODINGS, corpus, hash_of, pipe, sha256};

#[test]
#[ignore = "needs ../shared"]
fn accepted_files_keep_their_hashes() {
    for corpus::Accepted { name, bytes, content_hash, .. } in corpus::accepted() {
        assert_eq!(sha256(&pipe("canonical -", &bytes).stdout), content_hash, "{name}");
        for flags in ENCODINGS {
            assert_eq!(hash_of(pipe(&format!("convert - {flags}"), &bytes).stdout), content_hash, "{name} {flags}");
        }
        for format in LOSSLESS {
            assert_eq!(hash_of(round_trip(format, &bytes)), content_hash, "{name} {format}");
        }
        let verified = pipe("verify - -f json", pipe("seal -", &bytes).stdout).succeeded();
        assert_eq!(verified.json()[0]["actual"], content_hash, "{name}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn refused_files_get_their_messages() {
    let refused: Vec<_> = corpus::cases().into_iter().filter(|case| case.expected["refused"].is_object()).collect();
    assert!(!refused.is_empty());
    for corpus::Case { name, bytes, expected, .. } in refused {
        let commands = ["convert -", "seal -", "hash -", "canonical -", "verify -"];
        for command in &commands[..if name.starts_with("cases/model-") { 2 } else { commands.len() }] {
            let ran = pipe(command, &bytes);
            ran.assert_refused(expected["refused"]["path"].as_str().as_slice());
            let mut words = expected["refused"]["message_has_one_of"].as_array().unwrap().iter();
            assert!(
                words.any(|word| ran.stderr.to_lowercase().contains(word.as_str().unwrap())),
                "{name}: {}",
                ran.stderr
            );
        }
    }
}
