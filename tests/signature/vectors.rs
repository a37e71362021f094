//! The test vectors of the two algorithms' RFCs.

use omtsf::signature::{PrivateKey, PublicKey, Sign};

use crate::{ED25519_PRIVATE, ED25519_PUBLIC, P256_PRIVATE, P256_PUBLIC, pem};

/// Tests 1 to 3 of section 7.1.
#[test]
fn ed25519_signs_as_rfc_8032_says() {
    for (secret, public, message, signature) in [
        (
            "9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60",
            "d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a",
            &[][..],
            "e5564300c360ac729086e2cc806e828a84877f1eb8e5d974d873e06522490155\
             5fb8821590a33bacc61e39701cf9b46bd25bf5f0595bbe24655141438e7a100b",
        ),
        (
            "4ccd089b28ff96da9db6c346ec114e0f5b8a319f35aba624da8cf6ed4fb8a6fb",
            "3d4017c3e843895a92b70aa74d1b7ebc9c982ccf2ec4968cc0cd55f12af4660c",
            &[0x72],
            "92a009a9f0d4cab8720e820b5f642540a2b27b5416503f8fb3762223ebdb69da\
             085ac1e43e15996e458f3613d0f11d8c387b2eaeb4302aeeb00d291612bb0c00",
        ),
        (
            "c5aa8df43f9f837bedb7442f31dcb7b166d38535076f094b85ce3a2e0b4458f7",
            "fc51cd8e6218a1a38da47ed00230f0580816ed13ba3303ac5deb911548908025",
            &[0xaf, 0x82],
            "6291d657deec24024827e69c3abe01a30ce548a284743a445e3680d7db5ac3ac\
             18ff9b538d16f290ae67f760984dc6594a7c15e9716ed28dc027beceea1ec40a",
        ),
    ] {
        let key = PrivateKey::from_pem(pem("PRIVATE KEY", &[ED25519_PRIVATE, secret])).unwrap();
        assert_eq!(key.public_key().to_pem(), pem("PUBLIC KEY", &[ED25519_PUBLIC, public]));
        assert_eq!(hex::encode(key.sign(message).unwrap()), signature);
    }
}

/// Appendix A.2.5, with SHA-256. The signatures are `r` and `s` in DER.
#[test]
fn ecdsa_signs_as_rfc_6979_says() {
    let secret = "c9afa9d845ba75166b5c215767b1d6934e50c3db36e89b127b8a622b120f6721";
    let x = "60fed4ba255a9d31c961eb74c6356d68c049b8923b61fa6ce669622e60f29fb6";
    let y = "7903fe1008b8bc99a41ae9e95628bc64f2f1b20c2d7e9f5177a3c294d4462299";
    let pkcs8 = pem("PRIVATE KEY", &[P256_PRIVATE, secret]);
    let sec1 = pem("EC PRIVATE KEY", &["30310201010420", secret, "a00a06082a8648ce3d030107"]);
    for key in [pkcs8, sec1].map(|pem| PrivateKey::from_pem(pem).unwrap()) {
        assert_eq!(key.public_key(), PublicKey::from_pem(pem("PUBLIC KEY", &[P256_PUBLIC, x, y])).unwrap());
        assert_eq!(
            hex::encode(key.sign(b"sample").unwrap()),
            "3046022100efd48b2aacb6a8fd1140dd9cd45e81d69d2c877b56aaf991c34d0ea84eaf3716\
             022100f7cb1c942d657c41d436c7a1b6e29f65f3e900dbb9aff4064dc4ab2f843acda8"
        );
        assert_eq!(
            hex::encode(key.sign(b"test").unwrap()),
            "3045022100f1abb023518351cd71d881567b1ea663ed3efcf6c5132b354f28d3b0b7d38367\
             0220019f4113742a2b14bd25926b49c649155f267e60d3814b4c0cc84250e46f0083"
        );
    }
}
