//! Signing files and checking them, in memory and as streams.

use std::io;

use base64ct::{Base64, Encoding};
use omtsf::model::VersionKey;
use omtsf::signature::{PrivateKey, PublicKey, Sign, SignatureState, Verification};
use omtsf::stream::Rewrite;
use omtsf::{ErrorKind, Field, OmtsFile, ReadOptions, WriteOptions};
use p256::ecdsa::Signature;

use crate::{new_keys, sample};

fn signed_by(key: &dyn Sign) -> OmtsFile {
    let mut file = sample();
    file.sign(key, "Example").unwrap();
    file
}

fn json(file: &OmtsFile) -> Vec<u8> {
    omtsf::to_vec(file, &WriteOptions::json()).unwrap()
}

fn signature_of(file: &OmtsFile) -> Vec<u8> {
    Base64::decode_vec(file.header.file_integrity.get().unwrap().signature.get().unwrap()).unwrap()
}

fn with_signature(base64: &str) -> OmtsFile {
    let mut file = sample();
    file.header.file_integrity.get_or_insert_default().signature = Field::Present(base64.into());
    file
}

/// Checks that all ways of verifying agree.
#[track_caller]
fn verify(file: &OmtsFile, keys: &[PublicKey]) -> Verification {
    let verification = file.verify_signature(keys).unwrap();
    for options in [WriteOptions::json().pretty(), WriteOptions::cbor()] {
        let bytes = omtsf::to_vec(file, &options).unwrap();
        assert_eq!(ReadOptions::new().verify_signature(&bytes[..], keys).unwrap(), verification);
    }
    assert_eq!(verification.clone().into_result().ok(), verification.signed_by());
    let report = serde_json::to_string(&verification).unwrap();
    assert_eq!(serde_json::from_str::<Verification>(&report).unwrap(), verification);
    verification
}

#[test]
fn the_key_that_signed_is_found_among_others() {
    let (keys, strangers) = (new_keys(), new_keys().map(|key| key.public_key()));
    let all: Vec<_> = strangers.iter().cloned().chain(keys.iter().map(PrivateKey::public_key)).collect();
    for key in &keys {
        let file = signed_by(key);
        assert_eq!(signature_of(&file), key.sign(file.content_hash().unwrap().to_string().as_bytes()).unwrap());
        assert_eq!(verify(&file, &all).signed_by(), Some(key.public_key().fingerprint()));
        assert_eq!(verify(&file, &strangers).signature, SignatureState::Foreign);
        assert_eq!(verify(&file, &[]).signature, SignatureState::Unchecked);
    }
    assert_eq!(verify(&sample(), &all).signature, SignatureState::Missing);
}

#[test]
fn changed_content_fails_whether_or_not_the_hash_is_mended() {
    for key in new_keys() {
        let (mut file, trusted) = (signed_by(&key), [key.public_key()]);
        file.edges.pop();
        let stale = verify(&file, &trusted);
        assert_eq!((stale.integrity.is_intact(), stale.signature), (false, SignatureState::Unchecked));
        file.header.file_integrity.get_or_insert_default().content_hash =
            Field::Present(stale.integrity.content_hash().to_string().into());
        assert_eq!(verify(&file, &trusted).signature, SignatureState::Foreign);
    }
}

#[test]
fn what_is_not_a_signature_in_standard_base64_is_malformed() {
    let [key, _] = new_keys();
    let (bytes, trusted) = (signature_of(&signed_by(&key)), [key.public_key()]);
    let good = Base64::encode_string(&bytes);
    let (short, long) = (Base64::encode_string(&bytes[1..]), Base64::encode_string(&[&bytes[..], &[0]].concat()));
    for bad in
        ["", "c2ln", good.trim_end_matches('='), &format!("{good}\n"), &format!("_{}", &good[1..]), &short, &long]
    {
        assert_eq!(verify(&with_signature(bad), &trusted).signature, SignatureState::Malformed, "{bad}");
    }
    let number = String::from_utf8(json(&with_signature("number"))).unwrap().replace(r#""number""#, "7");
    let verification = ReadOptions::new().verify_signature(number.as_bytes(), &trusted).unwrap();
    assert_eq!(verification.signature, SignatureState::Malformed);
}

#[test]
fn an_ed25519_signature_with_an_unreduced_scalar_fails() {
    let [key, _] = new_keys();
    let mut bytes = signature_of(&signed_by(&key));
    // The order of the group, in little-endian. Adding it gives the same scalar in another form.
    let order = hex::decode("edd3f55c1a631258d69cf7a2def9de1400000000000000000000000000000010").unwrap();
    let mut sum = 0;
    for (byte, added) in bytes[32..].iter_mut().zip(order) {
        sum = (sum >> 8) + u16::from(*byte) + u16::from(added);
        *byte = sum as u8;
    }
    let file = with_signature(&Base64::encode_string(&bytes));
    assert_eq!(verify(&file, &[key.public_key()]).signature, SignatureState::Foreign);
}

#[test]
fn ecdsa_is_read_in_both_forms_with_a_high_or_low_s() {
    let [_, key] = new_keys();
    let signature = Signature::from_der(&signature_of(&signed_by(&key))).unwrap();
    for signature in [signature, Signature::from_scalars(signature.r(), -signature.s()).unwrap()] {
        for bytes in [signature.to_der().as_bytes(), &signature.to_vec()] {
            let file = with_signature(&Base64::encode_string(bytes));
            assert_eq!(verify(&file, &[key.public_key()]).signed_by(), Some(key.public_key().fingerprint()));
        }
    }
}

/// A device that signs with this key, and passes the result through a function.
struct Device<'a>(&'a PrivateKey, fn(Vec<u8>) -> io::Result<Vec<u8>>);

impl Sign for Device<'_> {
    fn public_key(&self) -> PublicKey {
        self.0.public_key()
    }

    fn sign(&self, message: &[u8]) -> io::Result<Vec<u8>> {
        self.0.sign(message).and_then(self.1)
    }
}

#[test]
fn a_raw_ecdsa_signature_from_a_device_is_written_as_der() {
    let [_, key] = new_keys();
    assert_eq!(signed_by(&Device(&key, |der| Ok(Signature::from_der(&der).unwrap().to_vec()))), signed_by(&key));
}

#[test]
fn a_refusal_changes_and_writes_nothing() {
    let [key, _] = new_keys();
    let mut changed = signed_by(&key);
    changed.edges.pop();
    let cases: [(_, &dyn Sign, _, _, _); 4] = [
        (changed, &key, "Example", ErrorKind::Refused, "content hash mismatch"),
        (sample(), &key, " ", ErrorKind::Refused, "blank"),
        (sample(), &Device(&key, |_| Ok(vec![7; 64])), "Example", ErrorKind::Refused, "does not accept"),
        (sample(), &Device(&key, |_| Err(io::Error::other("wrong PIN"))), "Example", ErrorKind::Io, "wrong PIN"),
    ];
    for (before, key, signer, kind, words) in cases {
        let (mut file, mut written) = (before.clone(), Vec::new());
        let streamed = Rewrite::new().run_and_sign(&json(&before)[..], &mut written, key, signer);
        for error in [file.sign(key, signer).unwrap_err(), streamed.unwrap_err()] {
            assert!(error.kind() == kind && error.message().contains(words), "{error:?}");
        }
        assert_eq!((file, written), (before, vec![]));
    }
}

#[test]
fn a_stream_is_signed_as_a_file_in_memory_is() {
    let [key, earlier] = new_keys();
    let mut unsealed = sample();
    unsealed.header.file_integrity = Field::Absent;
    for (input, version_key) in [
        (unsealed, VersionKey::Omtsf),
        (signed_by(&earlier), VersionKey::Omtsf),
        (signed_by(&earlier), VersionKey::Omts),
    ] {
        let (mut file, mut written) = (input.clone(), Vec::new());
        file.set_version_key(version_key).unwrap();
        file.sign(&key, "New").unwrap();
        let plan = Rewrite::new().version_key(version_key);
        let rewritten = plan.run_and_sign(&json(&input)[..], &mut written, &key, "New").unwrap();
        assert_eq!((written, rewritten.dropped_signature), (json(&file), input.header.is_signed()));
        assert!(verify(&file, &[key.public_key()]).signed_by().is_some());
    }
}

#[test]
fn another_version_key_drops_the_signature_and_mends_no_stale_seal() {
    let [key, _] = new_keys();
    for is_intact in [true, false] {
        let mut file = signed_by(&key);
        file.edges.truncate(if is_intact { usize::MAX } else { 0 });
        let mut written = Vec::new();
        let rewritten = Rewrite::new().version_key(VersionKey::Omts).run(&json(&file)[..], &mut written).unwrap();
        file.set_version_key(VersionKey::Omts).unwrap();
        assert_eq!((written, rewritten.dropped_signature, file.header.is_signed()), (json(&file), true, false));
        assert_eq!(file.verify().unwrap().into_result().is_ok(), is_intact);
    }
}
