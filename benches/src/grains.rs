//! Encoding and addressing memory grains, beside a plain version on rmpv. Both must give the same address.

use std::collections::{BTreeMap, HashMap};
use std::sync::LazyLock;

use anyhow::{Result, ensure};
use omtsf::formats::grain::{self, Address};
use serde::Serialize;
use sha2::{Digest, Sha256};
use unicode_normalization::UnicodeNormalization;

use crate::scoreboard::{Cost, Row, Scoreboard, Target, Unit};

const COUNT: usize = 50_000;

/// A belief, as an application would hold it.
#[derive(Serialize)]
struct Belief {
    r#type: &'static str,
    subject: String,
    relation: &'static str,
    object: String,
    confidence: f64,
    source_type: &'static str,
    created_at: i64,
    namespace: &'static str,
    author_did: String,
    importance: Option<f64>,
    structural_tags: Vec<String>,
}

static BELIEFS: LazyLock<Vec<Belief>> = LazyLock::new(|| {
    let mut rng = fastrand::Rng::with_seed(1);
    let places = ["Kumasi", "Soubré", "Zaandam", "São Tomé", "Hamburg", "Guayaquil"];
    let belief = |index| Belief {
        r#type: "belief",
        subject: format!("{} mill {index}", places[rng.usize(..places.len())]),
        relation: ["is_certified_by", "ships_to", "was_audited_by"][rng.usize(..3)],
        object: format!("Example Inspection Services, office {}", rng.u16(..)),
        confidence: f64::from(rng.u8(..=100)) / 100.0,
        source_type: "user_explicit",
        created_at: 1_768_471_200_000 + rng.i64(0..1_000_000_000),
        namespace: "shared",
        author_did: format!("did:example:{:032x}", rng.u128(..)),
        importance: rng.bool().then_some(0.7),
        structural_tags: (0..rng.usize(1..4)).map(|_| format!("topic-{}", rng.u8(..))).collect(),
    };
    (0..COUNT).map(belief).collect()
});

static SHORT_KEYS: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    HashMap::from([
        ("type", "t"),
        ("subject", "s"),
        ("relation", "r"),
        ("object", "o"),
        ("confidence", "c"),
        ("source_type", "st"),
        ("created_at", "ca"),
        ("namespace", "ns"),
        ("author_did", "adid"),
        ("importance", "im"),
        ("structural_tags", "tags"),
    ])
});

/// It compacts, normalizes and sorts, and checks nothing.
fn plain_address(belief: &Belief) -> Result<[u8; 32]> {
    let text = |text: &str| rmpv::Value::from(text.nfc().collect::<String>());
    let fields = [
        ("type", Some(text(belief.r#type))),
        ("subject", Some(text(&belief.subject))),
        ("relation", Some(text(belief.relation))),
        ("object", Some(text(&belief.object))),
        ("confidence", Some(belief.confidence.into())),
        ("source_type", Some(text(belief.source_type))),
        ("created_at", Some(belief.created_at.into())),
        ("namespace", Some(text(belief.namespace))),
        ("author_did", Some(text(&belief.author_did))),
        ("importance", belief.importance.map(Into::into)),
        ("structural_tags", Some(belief.structural_tags.iter().map(|tag| text(tag)).collect())),
    ];
    let short = |key| SHORT_KEYS.get(key).copied().unwrap_or(key).to_owned();
    let sorted: BTreeMap<_, _> = fields.into_iter().filter_map(|(key, value)| Some((short(key), value?))).collect();
    let payload = rmpv::Value::Map(sorted.into_iter().map(|(key, value)| (key.into(), value)).collect());

    let (version, flags, belief_type) = (1, 0, 1);
    let mut blob = vec![version, flags, belief_type];
    blob.extend(&Sha256::digest(belief.namespace)[..2]);
    blob.extend(u32::try_from(belief.created_at / 1000)?.to_be_bytes());
    rmpv::encode::write_value(&mut blob, &payload)?;
    Ok(Sha256::digest(blob).into())
}

fn address(belief: &Belief) -> Result<[u8; 32]> {
    Ok(*Address::of(&grain::to_vec(belief)?).as_bytes())
}

pub(crate) fn run(board: &mut Scoreboard) -> Result<()> {
    ensure!(plain_address(&BELIEFS[0])? == address(&BELIEFS[0])?, "the two versions disagree");
    let json_bytes = serde_json::to_vec(&*BELIEFS)?.len();
    let row = |name, description, address: fn(&Belief) -> Result<[u8; 32]>| {
        let all = move |beliefs: &[Belief]| beliefs.iter().map(address).collect::<Result<Vec<_>>>();
        Row::timed(name, description, move || (BELIEFS.as_slice(), json_bytes), all)
    };
    let rows =
        [row("plain", "plain on rmpv", plain_address), row("omtsf", "omtsf", address).target(Target::Faster(3.0))];
    board.compare("grain", "Encode and address grains", Unit::Seconds, rows)?;

    let size = |name, encode: fn(&Belief) -> omtsf::Result<Vec<u8>>| {
        Row::new(name, name, move || {
            let bytes =
                BELIEFS.iter().map(|belief| encode(belief).map(|bytes| bytes.len())).sum::<omtsf::Result<usize>>()?;
            Ok(Cost { amount: bytes as f64, input_bytes: json_bytes })
        })
    };
    let rows = [size("json", omtsf::json::to_vec), size("cbor", omtsf::cbor::to_vec), size("grain", grain::to_vec)];
    board.compare("grain-size", "Size of the grains", Unit::Bytes, rows)
}

#[cfg(test)]
mod tests {
    #[test]
    fn both_versions_give_the_same_addresses() {
        for belief in &super::BELIEFS[..200] {
            assert_eq!(super::plain_address(belief).unwrap(), super::address(belief).unwrap());
        }
    }
}
