//! `keygen`, `sign` and `verify --key`, and what other commands do with a signature.

use serde_json::{Value, json};

use crate::folder::Folder;
use crate::{ENCODINGS, SAMPLE, SAMPLE_HASH, finish, sample_with};

/// A folder with the keys `private` and `public`, and the sample signed with them as `signed`.
fn with_signed_sample(algorithm: &str) -> Folder {
    let folder = Folder::new();
    folder.run(&format!("keygen -o private --public public --algorithm {algorithm}")).succeeded();
    folder.run(&format!("sign {SAMPLE} --key private --signer Mallory -o signed")).succeeded();
    folder
}

#[test]
fn a_signature_holds_in_every_encoding_and_sign_keeps_each() {
    for folder in ["ed25519", "p256"].map(with_signed_sample) {
        for flags in ENCODINGS {
            folder.run(&format!("convert signed {flags} -o converted")).succeeded();
            folder.run("verify converted --key public").succeeded();
            folder.run(&format!("convert {SAMPLE} {flags} -o other")).succeeded();
            folder.run("sign other --key private --signer Mallory -o other").succeeded();
            assert!(folder.read("other") == folder.read("converted"), "{flags}");
        }
    }
}

#[test]
fn verify_names_the_key_that_matched_and_never_the_signer() {
    let folder = with_signed_sample("p256");
    folder.run("keygen -o other --public stranger").succeeded();
    let fingerprint = omtsf::signature::PublicKey::from_path(folder.path("public")).unwrap().fingerprint();
    let line = "verify signed --key stranger --key public";
    let text = format!("signed: OK: signed with the key public (fingerprint {fingerprint})\n");
    assert_eq!(folder.run(line).succeeded().text(), text);
    let key = json!({"path": "public", "algorithm": "p256", "fingerprint": fingerprint});
    assert_eq!(
        folder.run(&format!("{line} -f json")).succeeded().json(),
        json!([{"file": "signed", "state": "intact", "actual": SAMPLE_HASH, "signature": "valid", "key": key}])
    );
}

#[test]
fn each_way_to_fail_has_its_own_state() {
    let (folder, stranger) = (with_signed_sample("ed25519"), with_signed_sample("ed25519"));
    let changed = |pointer: &str, value: Value| {
        let mut file: Value = serde_json::from_slice(&folder.read("signed")).unwrap();
        *file.pointer_mut(pointer).unwrap() = value;
        file.to_string().into_bytes()
    };
    for (file, state, words) in [
        (changed("/file_integrity/signature", Value::Null), "signature_missing", "missing signature"),
        (changed("/file_integrity/signature", "?".into()), "signature_malformed", "malformed signature"),
        (stranger.read("signed"), "signature_foreign", "foreign signature"),
        (changed("/nodes/0/name", "Other".into()), "mismatch", "content hash mismatch"),
        (changed("/file_integrity/content_hash", Value::Null), "missing", "missing content hash"),
        (changed("/file_integrity/algorithm", "none".into()), "unknown_algorithm", "the content hash cannot"),
    ] {
        folder.write("bad", file);
        let (text, report) = (folder.run("verify bad --key public"), folder.run("verify bad --key public -f json"));
        assert!(text.text().starts_with(&format!("bad: FAILED: {words}")), "{}", text.text());
        assert_eq!((text.code, report.code, &report.json()[0]["state"]), (1, 1, &state.into()));
    }
}

#[test]
fn a_signature_that_is_not_checked_is_said_to_be_so() {
    let folder = with_signed_sample("ed25519");
    let ran = folder.run("verify signed");
    assert_eq!((ran.code, ran.text()), (0, "signed: OK\n"));
    assert!(ran.stderr.starts_with("warning: signed: the signature is not checked"), "{}", ran.stderr);
    assert_eq!(folder.run("verify signed -f json").succeeded().json()[0]["signature"], "unchecked");

    let summary = folder.run("inspect signed").succeeded();
    assert!(summary.text().contains(r#"present, not checked; it claims to be by "Mallory", which proves nothing"#));
    let signature = json!({"state": "unchecked", "claimed_signer": "Mallory"});
    assert_eq!(folder.run("inspect signed -f json").succeeded().json()["signature"], signature);
}

#[test]
fn sign_refuses_a_stale_seal_and_warns_when_it_replaces_a_signature() {
    let folder = with_signed_sample("ed25519");
    folder.write("stale", sample_with("Schokolade", "Kakao"));
    folder.run("sign stale --key private --signer X").assert_refused(&["stale", "mismatch", "seal it again"]);

    folder.run("keygen -o second --public second.pub").succeeded();
    let ran = folder.run("sign signed --key second --signer X -o signed");
    assert_eq!((ran.code, ran.stderr.as_str()), (0, "warning: signed: the earlier signature is replaced\n"));
    assert_eq!(["public", "second.pub"].map(|key| folder.run(&format!("verify signed --key {key}")).code), [1, 0]);
}

#[test]
fn a_command_that_changes_content_drops_the_signature_and_says_so() {
    let folder = with_signed_sample("ed25519");
    folder.write("edited", String::from_utf8(folder.read("signed")).unwrap().replace("Schokolade", "Kakao"));
    for line in [
        "convert signed --version-key omts",
        "convert edited --version-key omts",
        "seal edited",
        "redact signed --scope partner",
    ] {
        let ran = folder.run(line);
        assert_eq!((ran.code, &ran.json()["file_integrity"]["signature"]), (0, &Value::Null), "{line}");
        assert!(ran.stderr.contains("the signature is "), "{line}: {}", ran.stderr);
    }
    for line in ["convert signed --version-key omtsf", "seal signed"] {
        assert!(folder.run(line).succeeded().stdout == folder.read("signed"), "{line}");
    }
}

#[test]
fn keygen_replaces_nothing_and_makes_both_files_or_neither() {
    let folder = Folder::new();
    folder.write("taken", "old");
    for (private, public, words) in [
        ("taken", "new", "taken: cannot write: it exists already"),
        ("new", "taken", "taken: cannot write: it exists already"),
        ("absent/new", "new", "absent/new: cannot write"),
        ("new", "new", "a file each"),
        ("./new", "new", "exists already"),
        ("-", "new", "standard output"),
    ] {
        folder.run(&format!("keygen -o {private} --public {public}")).assert_refused(&[words]);
        assert_eq!((folder.read("taken"), folder.names()), (b"old".into(), vec!["taken".into()]));
    }
}

#[cfg(unix)]
#[test]
fn the_private_file_is_its_owners_alone_and_no_link_is_followed() {
    use std::os::unix::fs::MetadataExt;
    let folder = Folder::new();
    finish(&mut folder.shell("umask 0; \"$OMTSF\" keygen -o private --public public; ln -s absent link"), b"")
        .succeeded();
    assert_eq!(["private", "public"].map(|name| folder.path(name).metadata().unwrap().mode() & 0o777), [0o600, 0o666]);
    folder.run("keygen -o link --public other").assert_refused(&["exists already"]);
    assert_eq!(folder.names(), ["link", "private", "public"]);
}

#[test]
fn a_key_may_come_from_standard_input() {
    let folder = with_signed_sample("p256");
    let signed =
        finish(&mut folder.command(&format!("sign {SAMPLE} --key - --signer Mallory")), &folder.read("private"));
    assert!(signed.succeeded().stdout == folder.read("signed"));
    finish(&mut folder.command("verify signed --key -"), &folder.read("public")).succeeded();
    folder.run("sign - --key - --signer X").assert_refused(&["cannot both"]);
}

#[test]
fn a_key_in_the_wrong_place_is_refused_and_not_shown() {
    let folder = with_signed_sample("ed25519");
    let pem = String::from_utf8(folder.read("private")).unwrap();
    for (ran, words) in [
        (folder.run("verify signed --key public --key private"), "private: this is a private key"),
        (folder.run("sign signed --key public --signer X"), "public: this is a public key"),
        (folder.run("sign private --key signed --signer X"), "signed: there is no key"),
        (folder.run("sign private --key private --signer X"), "private"),
        (folder.run("verify signed --key absent"), "absent: cannot read"),
        (finish(folder.command("sign signed --signer X --key").arg(&pem), b""), "in place of a path"),
        (finish(folder.command("verify signed --key").arg(&pem), b""), "in place of a path"),
    ] {
        ran.assert_refused(&[words]);
        assert!(!ran.stderr.contains(&pem.lines().nth(1).unwrap()[24..32]), "{}", ran.stderr);
    }
}

#[cfg(unix)]
mod with_openssl {
    use super::*;
    use crate::{ROOT, Ran, sample};

    fn shell(folder: &Folder, script: &str) -> Ran {
        finish(&mut folder.shell(&format!("omtsf() {{ \"$OMTSF\" \"$@\"; }}\n{script}")), b"")
    }

    #[test]
    #[ignore = "needs openssl"]
    fn it_checks_our_signatures_as_the_manual_says() {
        let page = std::fs::read_to_string(format!("{ROOT}/docs/signatures.md")).unwrap();
        let blocks: Vec<_> = page.split("```sh\n").skip(1).map(|rest| rest.split_once("```").unwrap().0).collect();
        let [sign, extract, ed25519, p256, fingerprint] = blocks[..] else { panic!("{blocks:?}") };
        for (flag, check) in [("", ed25519), (" --algorithm p256", p256)] {
            let folder = Folder::new();
            let ours = shell(&folder, &sign.replace("omtsf keygen", &format!("omtsf keygen{flag}"))).succeeded();
            assert!(shell(&folder, &format!("{extract}{check}")).succeeded().text().contains("Verified"));
            assert!(ours.text().contains(&shell(&folder, fingerprint).succeeded().text()[..64]));
            assert_eq!(
                shell(&folder, "openssl pkey -in private.pem -pubout").succeeded().stdout,
                folder.read("public.pem")
            );

            folder.write(
                "signed.omts",
                String::from_utf8(folder.read("signed.omts")).unwrap().replace("Schokolade", "K"),
            );
            assert_eq!(shell(&folder, &format!("{extract}{check}")).code, 1);
        }
    }

    #[test]
    #[ignore = "needs openssl"]
    fn we_read_its_keys_and_check_its_signatures() {
        let (eddsa, ecdsa) = ("pkeyutl -sign -inkey private -rawin -in message", "dgst -sha256 -sign private message");
        for (generate, export, sign) in [
            ("genpkey -algorithm ed25519 -text", "pkey", eddsa),
            ("genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256", "pkey -text_pub", ecdsa),
            ("ecparam -name prime256v1 -genkey", "ec -conv_form compressed", ecdsa),
        ] {
            let folder = Folder::new();
            folder.write("message", SAMPLE_HASH);
            let keys = format!("openssl {generate} -out private; openssl {export} -in private -pubout -out public");
            let signature = shell(&folder, &format!("{keys}; openssl {sign} | openssl base64 -A"));
            let mut file: Value = serde_json::from_str(&sample()).unwrap();
            file["file_integrity"]["signature"] = signature.text().trim_end().into();
            folder.write("theirs", file.to_string());
            folder.run(&format!("sign {SAMPLE} --key private --signer X -o ours")).succeeded();
            folder.run("verify theirs ours --key public").succeeded();
        }
    }

    #[test]
    #[ignore = "needs openssl"]
    fn its_other_keys_are_refused_by_name() {
        let p256 = "ecparam -name prime256v1 -genkey";
        for (generate, words) in [
            ("genpkey -algorithm RSA -pkeyopt rsa_keygen_bits:1024", "is for RSA"),
            ("genpkey -algorithm ed448", "is for Ed448"),
            ("genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-384", "the curve P-384"),
            ("ecparam -name secp256k1 -genkey", "the curve secp256k1"),
            (&format!("{p256} -param_enc explicit"), "does not name its curve"),
            ("genpkey -algorithm ed25519 -aes128 -pass pass:secret", "encrypted"),
            (&format!("{p256} | openssl ec -aes128 -passout pass:secret"), "encrypted"),
            ("genpkey -algorithm ed25519 -outform DER", "-inform DER"),
        ] {
            let folder = Folder::new();
            assert_eq!(shell(&folder, &format!("openssl {generate} -out private")).code, 0);
            folder.run(&format!("sign {SAMPLE} --key private --signer X")).assert_refused(&[words]);
        }
    }
}
