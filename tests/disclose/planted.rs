//! Seeded files with a mark in every place. The marks of secrets must be gone from the bytes, and all others there.

use fastrand::Rng;
use omtsf::WriteOptions;

use super::*;

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Shown,
    Hidden,
    Removed,
}

struct Planted {
    id: String,
    node_type: &'static str,
    fate: Fate,
}

struct Planter {
    rng: Rng,
    is_public: bool,
    drops_unknown: bool,
    marks: usize,
    /// Marks that must be in the output.
    kept: Vec<String>,
    /// Secrets that other elements repeat.
    repeated: Vec<String>,
}

impl Planter {
    fn mark(&mut self, stays: bool) -> String {
        self.marks += 1;
        let mark = format!("{}{:05}", if stays { "KEPT" } else { "SECRET" }, self.marks);
        self.kept.extend(stays.then(|| mark.clone()));
        mark
    }

    fn secret(&mut self) -> String {
        self.mark(false)
    }

    /// A mark that, if it is secret, other elements go on to repeat.
    fn name(&mut self, stays: bool) -> String {
        let mark = self.mark(stays);
        self.repeated.extend((!stays).then(|| mark.clone()));
        mark
    }

    fn gossip(&mut self) -> String {
        self.rng
            .choice(&self.repeated)
            .map_or("nothing".into(), |secret| format!("as told by {}", secret.to_lowercase()))
    }

    /// A sensitivity, and whether it may be seen.
    fn sensitivity(&mut self, default: &'static str) -> (Value, bool) {
        let words = [None, Some("public"), Some("restricted"), Some("confidential"), Some("SECRET word")];
        let word = self.rng.choice(words).unwrap();
        let effective = word.unwrap_or(default);
        (json!(word), effective == "public" || (effective == "restricted" && !self.is_public))
    }

    fn identifiers(&mut self, stays: bool, on_person: bool) -> Value {
        let schemes = [("vat", "restricted"), ("internal", "restricted"), ("com.example.id", "public")];
        let identifiers = schemes.map(|(scheme, default)| {
            let (word, is_visible) = self.sensitivity(if on_person { "confidential" } else { default });
            let stays = stays && is_visible;
            json!({"scheme": scheme, "value": self.name(stays), "authority": self.mark(stays), "sensitivity": word})
        });
        json!(identifiers)
    }

    fn conflict(&mut self, field: &str, stays: bool) -> Value {
        json!({"field": field, "values": [{"value": self.mark(stays), "source_file": self.mark(stays)}]})
    }

    /// Conflicts on `fields`, or at times a `_conflicts` of the wrong shape.
    fn conflicts(&mut self, fields: &[(&str, bool)]) -> Value {
        match self.rng.u8(..5) {
            0 => json!({"contract_ref": self.secret()}),
            1 => json!([self.conflict("name", false), self.secret()]),
            _ => fields.iter().map(|&(field, stays)| self.conflict(field, stays)).collect(),
        }
    }

    fn notes(&mut self, stays: bool) -> Value {
        json!({
            "labels": [{"key": self.mark(stays)}, {"key": "note", "value": self.gossip()}],
            "data_quality": {"source": self.gossip()},
            "x_own": self.mark(stays && !self.drops_unknown),
            "x_heard": [{"from": self.gossip()}],
        })
    }

    fn plan_node(&mut self, node_type: &'static str) -> Planted {
        let fate = match self.rng.u8(..3) {
            _ if node_type == "person" && self.is_public => Fate::Removed,
            0 => Fate::Hidden,
            _ => Fate::Shown,
        };
        Planted { id: self.name(fate == Fate::Shown), node_type, fate }
    }

    fn node(&mut self, planted: &Planted, all: &[Planted]) -> Value {
        let stays = planted.fate == Fate::Shown;
        let other = &self.rng.choice(all).unwrap().id;
        let own = match planted.node_type {
            "facility" => json!({"operator": other, "address": self.mark(stays)}),
            "consignment" => json!({"installation_id": other, "lot_id": self.name(stays)}),
            "attestation" => json!({"issuer": self.gossip()}),
            _ => json!({}),
        };
        let fields = json!({
            "name": self.name(stays),
            "identifiers": self.identifiers(stays, planted.node_type == "person"),
            "_conflicts": self.conflicts(&[("name", stays), ("identifiers", false), ("operator", false)]),
        });
        with(with(node(&planted.id, planted.node_type, own), fields), self.notes(stays))
    }

    fn edge(&mut self, source: &Planted, target: &Planted) -> Value {
        let edge_type = match (source.node_type, target.node_type) {
            ("organization", "organization") => "supplies",
            ("person", "organization") => "beneficial_ownership",
            _ => "com.example.link",
        };
        let fates = [source.fate, target.fate];
        let stays = !fates.contains(&Fate::Removed) && fates != [Fate::Hidden; 2];
        let is_open = fates == [Fate::Shown; 2];
        let is_judged = edge_type == "supplies" || !self.drops_unknown;
        let (contract_word, shows_contract) = self.sensitivity("restricted");
        let (commodity_word, shows_commodity) = self.sensitivity("public");
        let [shows_contract, shows_commodity] = [shows_contract, shows_commodity].map(|it| it && stays && is_judged);
        let conflicts = [("contract_ref", shows_contract && is_open), ("commodity", shows_commodity && is_open)];
        let properties = json!({
            "contract_ref": if is_judged { self.name(shows_contract) } else { self.secret() },
            "commodity": self.mark(shows_commodity),
            "_property_sensitivity": {"contract_ref": contract_word, "commodity": commodity_word},
            "_conflicts": self.conflicts(&conflicts),
        });
        let edge = edge(&self.name(is_open), edge_type, [&source.id, &target.id], with(properties, self.notes(stays)));
        with(edge, json!({"identifiers": self.identifiers(is_open, false), "x_beside": self.gossip()}))
    }
}

fn planted_file(planter: &mut Planter) -> (OmtsFile, RedactOptions) {
    let types = ["organization", "person", "facility", "consignment", "attestation", "com.example.vessel"];
    let all: Vec<_> = ["organization"; 3].into_iter().chain(types).map(|it| planter.plan_node(it)).collect();
    let nodes = all.iter().map(|planted| planter.node(planted, &all)).collect();
    let edges = (0..12).map(|_| {
        let [source, target] = [(); 2].map(|()| planter.rng.choice(&all).unwrap());
        planter.edge(source, target)
    });
    let input = document(nodes, edges.collect());
    let header = json!({
        "reporting_entity": all[0].id,
        "previous_snapshot_ref": planter.secret(),
        "merge_metadata": {"contributor_id": planter.secret(), "source_file_hashes": [planter.secret()]},
        "x_header": planter.gossip(),
    });
    let mut file = typed(&with(input, header));
    file.seal().unwrap();
    let seal = file.header.file_integrity.get_mut().unwrap();
    seal.signer.replace(planter.secret());
    seal.signature.replace(planter.secret());

    let options = if planter.is_public { public() } else { partner() };
    let options = if planter.drops_unknown { options.drop_unknown() } else { options };
    (file, all.iter().filter(|it| it.fate == Fate::Hidden).fold(options, |options, it| options.hide(&it.id)))
}

#[test]
fn no_secret_survives_and_nothing_else_is_lost() {
    for seed in 0..200 {
        let (is_public, drops_unknown) = (seed & 1 == 1, seed & 2 == 2);
        let mut planter =
            Planter { rng: Rng::with_seed(seed), is_public, drops_unknown, marks: 0, kept: vec![], repeated: vec![] };
        let (file, options) = planted_file(&mut planter);
        let output = redact(&file, &options).unwrap_or_else(|error| panic!("seed {seed}: {error}")).file;
        assert!(output.validate().is_valid() && output.verify().unwrap().is_intact(), "seed {seed}");
        let old_hash = file.content_hash().unwrap().to_string();
        for encoding in [WriteOptions::json(), WriteOptions::cbor()] {
            let text = String::from_utf8_lossy(&omtsf::to_vec(&output, &encoding).unwrap()).into_owned();
            for secret in ["SECRET", "secret", &file.header.file_salt.to_string(), &old_hash] {
                assert!(!text.contains(secret), "seed {seed}: {secret} is in {text}");
            }
            for mark in &planter.kept {
                assert!(text.contains(mark), "seed {seed}: {mark} is not in {text}");
            }
        }
    }
}
