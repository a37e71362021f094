//! The spellings in which a removed value is found, and the innocent texts that resemble them.

use super::*;

#[derive(Debug, PartialEq)]
enum Outcome {
    Removed,
    Warned,
    Untouched,
}
use Outcome::*;

fn outcome(label_is_there: bool, report: &Report) -> Outcome {
    let is_warned = warned(report, WarningKind::RepeatKept).iter().any(|field| field.ends_with("labels"));
    match (label_is_there, is_warned) {
        (false, _) => Removed,
        (true, true) => Warned,
        (true, false) => Untouched,
    }
}

/// Fails with all the texts of `cases` that `judge` takes otherwise. The texts of one outcome are parted by `|`.
#[track_caller]
fn check(cases: [&str; 3], judge: impl Fn(&str) -> Outcome) {
    let texts = cases.into_iter().zip([Removed, Warned, Untouched].iter());
    let texts = texts.flat_map(|(texts, expected)| texts.split_terminator('|').map(move |text| (text, expected)));
    let wrong: Vec<_> = texts.map(|(text, it)| (text, it, judge(text))).filter(|(_, it, got)| *it != got).collect();
    assert!(wrong.is_empty(), "(text, expected, got): {wrong:?}");
}

/// Hides a node with these fields, and puts each text into a label of another.
#[track_caller]
fn beside(node_type: &str, fields: Value, cases: [&str; 3]) {
    check(cases, |text| {
        let bystander = with(org("b"), json!({"labels": [{"key": "k", "value": text}]}));
        let input = document(json!([bystander, node("x", node_type, fields.clone())]), json!([]));
        let (output, report) = run(&input, &public().hide("x"));
        outcome(output["nodes"][0].get("labels").is_some(), &report)
    });
}

#[track_caller]
fn firm(name: &str, cases: [&str; 3]) {
    beside("organization", json!({"name": name}), cases);
}

#[track_caller]
fn person(name: &str, cases: [&str; 3]) {
    beside("person", json!({"name": name}), cases);
}

#[track_caller]
fn identifier(scheme: &str, value: &str, cases: [&str; 3]) {
    beside("organization", json!({"identifiers": [{"scheme": scheme, "value": value}]}), cases);
}

#[test]
fn case_accents_and_invisible_characters_do_not_count() {
    person("Ayşe Yıldırım", ["AYŞE YILDIRIM|by ayse yildirim", "", "Ayşe Demir"]);
    person("Jörn Großkreutz", ["JÖRN GROSSKREUTZ|Joern Grosskreutz|Jo\u{308}rn GROẞKREUTZ", "", "Jörn"]);
    person("Joern Baeumler", ["Jörn Bäumler", "", ""]);
    person("Σπύρος Λαμπρινός", ["ΣΠΥΡΟΣ ΛΑΜΠΡΙΝΟΣ|ΣΠΎΡΟΣ ΛΑΜΠΡΙΝΌΣ", "", ""]);
    let same = "Fe\u{300}ves Doriane|ＦＥＶＥＳ ＤＯＲＩＡＮＥ|Fèves Do\u{ad}riane|Fè\u{200b}ves Dori\u{2060}ane|\
        via\u{200b}Fèves\u{200b}Doriane|Fèves\u{a0}Doriane™|fÈvEs dOrIaNe";
    firm("Fèves Doriane", [same, "", "Fèves de cacao|Fèves Dorianes"]);
    firm("三井物産株式会社", ["旧三井物産の工場", "", "三井"]);
    firm("ข้าวหอมทอง", ["ซื้อจากข้าวหอมทองแล้ว", "", "ขาวหอมทอง"]);
}

#[test]
fn escaped_and_joined_names_are_found() {
    let same = "/a/Brenk%20%26%20Sölm.pdf|Brenk%2520S%25C3%25B6lm|Brenk+S%F6lm|Brenk &amp; S&ouml;lm|Brenk&#32;S&#xF6;lm|\
        Brenk &amp;amp; Sölm|Brenk S\\u00f6lm|post@brenksoelm.example|auditBrenkSolm2025|Brenk and Sölm";
    firm("Brenk & Sölm", [same, "", "100% & more; a\\b|Brenk|&;|%é&é;\\ué"]);
}

#[test]
fn a_firm_counts_without_its_legal_form() {
    firm(
        "Ostrava Kakaowerk GmbH & Co. KG",
        ["via Ostrava Kakaowerk|ostrava-kakaowerk", "", "Ostrava|Muster GmbH & Co. KG"],
    );
    firm("Sarnoa Mills (Pty) Ltd.", ["Sarnoa Mills", "", "other mills"]);
    firm("PT Rimba Selaras Tbk", ["from Rimba Selaras", "", ""]);
    firm("Velmora S.p.A.", ["via Velmora|Velmora audit|Velmora SpA|info@velmora.example", "via velmora", "Velmoras"]);
    firm("Delta Ltd", ["Delta|via Delta|delta ltd", "the river delta|Delta farms were flooded", "deltas"]);
    firm("Logistics AG", ["Logistics AG", "logistics", "our logistics costs"]);
    firm("BP plc", ["bp", "sold to BP", "40 bp"]);
    firm("Notable", ["via notable", "not able to ship", ""]);
}

#[test]
fn a_legal_form_may_be_spelled_out_or_stand_in_the_middle() {
    for form in
        ["Gesellschaft mit beschränkter Haftung", "Public Limited Company", "spółka z ograniczoną odpowiedzialnością"]
    {
        firm(&format!("Hestvik Mlyn {form}"), ["via Hestvik Mlyn", "", form]);
    }
    firm("Ets. Koffi & Fils SARL", ["Koffi et Fils", "", "Ets. Yao"]);
    firm("Hestvik Mlyn AG, Zweigniederlassung Basel", ["via Hestvik Mlyn", "", "Zweigniederlassung Basel"]);
    firm("Hestvik Mlyn Co., Ltd.", ["Hestvik Mlyn", "", "Ltd.|Other Co., Ltd."]);
    firm("Nordlys Oil Ltd t/a Polar Fuels", ["Polar Fuels|Nordlys Oil", "", "fuels"]);
    firm("Sarnoa (formerly Olmbrook Ltd)", ["via Olmbrook|via Sarnoa", "", "formerly"]);
}

#[test]
fn the_everyday_words_of_a_name_weigh_little() {
    firm("Vorlund Trading Ltd", ["vorlund trading", "via Vorlund|sales@vorlund.example", "Trading|trading desk"]);
    firm("Fair Trade Ltd", ["via Fair Trade|fair trade ltd", "fair trade certified", "a fair price"]);
}

#[test]
fn letters_of_another_script_that_look_the_same_are_found() {
    firm("Hestvik Cacao", ["\u{41d}\u{435}stvik \u{421}\u{430}cao|\u{397}ESTVIK CACA\u{39f}", "", "Хествик Cacao"]);
}

#[test]
fn a_person_is_known_by_the_first_of_two_surnames_and_by_e_mail() {
    person("Ana Lucía Quiroga Bermejo", ["Ana Quiroga", "Sra. Quiroga", "Lucía"]);
    let fields =
        json!({"name": "Ilse Vanterpool", "email": "iv77@post.example", "data_quality": {"source": "clerk@b.example"}});
    beside("person", fields, ["write to IV77@post.example", "", "clerk@b.example|info@post.example"]);
}

#[test]
fn a_person_counts_in_either_order_and_with_middle_names() {
    let same = "VANTERPOOL, Ilse|Ilse K. Vanterpool|ilse k vanterpool|Ilse Karin Vanterpool|ilse.vanterpool@a.example";
    person("Dr. Ilse Vanterpool", [same, "Ms Vanterpool|ivanterpool@a.example", "Ilse|Ilse Brandt|Dr. No"]);
    person(
        "Vanterpool, Ilse Karin",
        ["Ilse Vanterpool|Ilse Karin Vanterpool", "Vanterpool's share|Ilse Karin Brandt", "Karin"],
    );
    person("Joost van der Aalst", ["van der Aalst, Joost|Joost Vanderaalst", "", "a van"]);
    person("佐藤 花子", ["担当は佐藤花子です", "佐藤さん", ""]);
    person("Li Na", ["by Na Li", "Lina", ""]);
}

#[test]
fn an_identifier_counts_without_its_separators() {
    let same = "D-U-N-S 40-551-7382|405 517 382|DUNS405517382|４０５５１７３８２|405517382.0|405517382,17|٤٠٥٥١٧٣٨٢";
    identifier("duns", "405517382", [same, "4055.17382", "1405517382|4055173820|40551738|405 517"]);
    identifier("duns", "081466849", ["81466849", "", ""]);
    identifier("vat", "NL004495445B01", ["NL 0044.95.445.B.01|no. 004495445B01", "", "NL004495446B01"]);
    identifier("vat", "CHE-116.281.710", ["CHE116281710|116 281 710", "", "CHE"]);
    identifier("internal", "20260301", ["vendor 20260301", "", "on 2026-03-01"]);
    identifier("internal", "781204", ["no. 781204", "", "5.781204|7812.04|781, 204"]);
    identifier("internal", "V-12", ["v12", "", "V-1-2|V-120"]);
    identifier("internal", "100234", ["0000100234|vendor 00100234", "", "1000100234|0.00100234"]);
    identifier("internal", "A7", ["a7", "", "size A7"]);
    identifier("internal", "42", ["", "42", "42 bags"]);
    identifier("internal", "unknown", ["", "", "unknown"]);
}

#[test]
fn each_text_of_an_address_is_looked_for() {
    let parts = json!({"lines": ["Kaaistraat 7"], "city": "Oostende", "country": "BE"});
    beside("facility", json!({"address": parts}), ["at KAAISTRAAT 7", "port of Oostende", "BE|Kaaistraat 70"]);
    let site = json!({"address": "Kaaistraat 7, 8400 Oostende", "geo": {"lat": 51.2287, "lon": 2.9}});
    beside("facility", site, ["Kaaistraat 7|51.2287, 2.9", "", "8400 Oostende|2.9"]);
    let ring = json!([[-6.51234, 5.71234], [-6.5, 5.7], [-6.4, 5.8], [-6.51234, 5.71234]]);
    for geo in [json!({"type": "Point", "coordinates": ring[0]}), json!({"type": "Polygon", "coordinates": [ring]})] {
        beside("facility", json!({"geo": geo}), ["5.71234 N 6.51234 W", "", "5.7, -6.5"]);
    }
}

#[test]
fn a_withheld_number_is_found_on_its_own_edge() {
    let on_edge = |volume: Value, cases| {
        check(cases, |text| {
            let properties = json!({"volume": volume, "labels": [{"key": "k", "value": text}]});
            let input = document(json!([org("a")]), json!([edge("e", "supplies", ["a", "a"], properties)]));
            let (output, report) = run(&input, &public());
            outcome(output["edges"][0]["properties"].get("labels").is_some(), &report)
        });
    };
    on_edge(json!(25), ["25|25 %|25.0", "about 25 t", "2025-01-25|2.5|250|1803.25"]);
    on_edge(json!(62.5), ["62.5|62,5 %|62.50", "", "6.25|62"]);
    on_edge(json!(4200), ["4,200", "4200 t|4200t", "42.00"]);
    on_edge(json!(7_300_000), ["EUR 7,300,000|7.300.000|7300000.00", "", "73000000"]);
}

#[test]
fn a_long_value_is_known_by_its_start() {
    let name = "ab ".repeat(50_000);
    firm(&name, [&"ab ".repeat(64), "", &format!("{}x ", "ab ".repeat(63)).repeat(100)]);
}
