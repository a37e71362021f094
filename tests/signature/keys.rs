//! Key files as tools and people leave them.

use omtsf::signature::{PrivateKey, PublicKey};

use crate::{ED25519_PRIVATE, ED25519_PUBLIC, P256_PUBLIC, new_keys, pem};

fn private_pem(key: &PrivateKey) -> String {
    let mut pem = Vec::new();
    key.write_pem(&mut pem).unwrap();
    String::from_utf8(pem).unwrap()
}

fn spellings(pem: &str) -> [Vec<u8>; 8] {
    let utf16 = |bytes_of: fn(u16) -> [u8; 2]| format!("\u{feff}{pem}").encode_utf16().flat_map(bytes_of).collect();
    [
        pem.into(),
        format!("\u{feff}{}", pem.replace('\n', "\r\n")).into(),
        pem.trim_end().replace('\n', " ").into(),
        pem.replace('\n', " \n\t").into(),
        format!("Schlüssel:\n\n{pem}\npub:\n  04:60\n").into(),
        format!("{}{pem}", crate::pem("EC PARAMETERS", &["06082a8648ce3d030107"])).into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ]
}

#[test]
fn a_key_is_read_however_it_was_saved() {
    for key in new_keys() {
        for pem in spellings(&private_pem(&key)) {
            assert_eq!(PrivateKey::from_pem(pem).unwrap().public_key(), key.public_key());
        }
        for pem in spellings(&key.public_key().to_pem()) {
            assert_eq!(PublicKey::from_pem(pem).unwrap(), key.public_key());
        }
    }
}

#[test]
fn every_new_key_is_another() {
    for (one, another) in new_keys().iter().zip(new_keys()) {
        assert_ne!(one.public_key().fingerprint(), another.public_key().fingerprint());
    }
}

#[test]
fn a_private_key_that_cannot_be_used_is_explained() {
    let ([key, other], bytes) = (new_keys(), &*"07".repeat(32));
    let old_encryption = pem("EC PRIVATE KEY", &[bytes]).replacen('\n', "\nProc-Type: 4,ENCRYPTED\n\n", 1);
    for (pem, words) in [
        (key.public_key().to_pem(), "this is a public key"),
        (pem("ENCRYPTED PRIVATE KEY", &[bytes]), "encrypted; decrypt it"),
        (old_encryption, "encrypted; decrypt it"),
        (pem("RSA PRIVATE KEY", &[bytes]), "is for RSA"),
        (pem("OPENSSH PRIVATE KEY", &[bytes]), "in SSH format"),
        (pem("PRIVATE KEY", &[&ED25519_PRIVATE.replace("2b6570", "2b656e"), bytes]), "is for X25519"),
        (pem("EC PRIVATE KEY", &["302e0201010420", bytes, "a00706052b8104000a"]), "the curve secp256k1"),
        (pem("EC PRIVATE KEY", &["30250201010420", bytes]), "does not name its curve"),
        (pem("PRIVATE KEY", &[ED25519_PRIVATE, &bytes[2..]]), "damaged"),
        (private_pem(&key) + &private_pem(&other), "several keys"),
        (String::new(), "no key in PEM format"),
    ] {
        let message = PrivateKey::from_pem(&pem).unwrap_err().to_string();
        assert!(message.contains(words), "{pem}: {message}");
    }
}

#[test]
fn a_public_key_that_cannot_be_used_is_explained() {
    let ([key, other], bytes) = (new_keys(), &*"07".repeat(32));
    for (pem, words) in [
        (private_pem(&key), "this is a private key"),
        (key.public_key().to_pem() + &private_pem(&key), "this is a private key"),
        (key.public_key().to_pem() + &other.public_key().to_pem(), "several keys"),
        (pem("CERTIFICATE", &[bytes]), "this is a certificate"),
        (pem("RSA PUBLIC KEY", &[bytes]), "is for RSA"),
        ("ssh-ed25519 AAAAC3NzaC1lZDI1NTE5".into(), "in SSH format"),
        (pem("PUBLIC KEY", &[ED25519_PUBLIC, "01", &"00".repeat(31)]), "weak"),
        (pem("PUBLIC KEY", &[P256_PUBLIC, bytes, bytes]), "damaged"),
    ] {
        let message = PublicKey::from_pem(&pem).unwrap_err().to_string();
        assert!(message.contains(words), "{pem}: {message}");
    }
    assert!(PublicKey::from_reader(std::io::repeat(b'a')).unwrap_err().to_string().contains("too large"));
}

#[test]
fn a_private_key_shows_in_no_message() {
    for key in new_keys() {
        let (pem, public) = (private_pem(&key), key.public_key());
        assert_eq!(
            format!("{key:#?}"),
            format!("PrivateKey(for PublicKey({}, {}))", public.algorithm(), public.fingerprint())
        );
        let mut errors = vec![PrivateKey::from_path(&pem).unwrap_err(), PublicKey::from_path(&pem).unwrap_err()];
        for place in 0..pem.len() {
            let (start, end) = pem.split_at(place);
            for damaged in [start.to_owned(), format!("{start}{}", &end[1..]), format!("{start}A{}", &end[1..])] {
                errors.extend(PrivateKey::from_pem(&damaged).err());
                errors.push(PublicKey::from_pem(&damaged).unwrap_err());
            }
        }
        let messages: std::collections::BTreeSet<_> = errors.iter().map(|error| format!("{error:?}")).collect();
        let base64: String = pem.lines().filter(|line| !line.starts_with('-')).collect();
        for piece in (0..base64.len() - 8).map(|start| &base64[start..start + 8]) {
            assert!(!messages.iter().any(|message| message.contains(piece)), "{messages:?}");
        }
    }
}
