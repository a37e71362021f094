use omtsf::graph::Summary;
use omtsf::model::Scheme;
use omtsf::{Format, Identifier, OmtsFile, WriteOptions};

use crate::{assert_snapshot, file, generated};

fn summary(file: &OmtsFile, options: &WriteOptions) -> Summary {
    Summary::from_reader(&omtsf::to_vec(file, options).unwrap()[..]).unwrap()
}

#[test]
fn a_summary_agrees_with_the_whole_file() {
    for seed in 0..200 {
        let file = generated(seed);
        for (options, format) in [(WriteOptions::json(), Format::Json), (WriteOptions::cbor(), Format::Cbor)] {
            let summary = summary(&file, &options);
            assert_eq!((summary.format, &summary.header), (format, &file.header), "seed {seed}");
            assert_eq!(summary.integrity, file.verify().unwrap(), "seed {seed}");
            assert_eq!(
                [summary.node_count(), summary.edge_count()],
                [file.nodes.len() as u64, file.edges.len() as u64]
            );
            assert!(!summary.to_string().replace('\n', "").contains(char::is_control), "seed {seed}");
        }
    }
}

#[test]
fn a_field_after_the_edges_is_hashed_where_it_sorts() {
    let mut file = file("a b", &["a supplies b"]);
    let text = String::from_utf8(omtsf::to_vec(&file, &WriteOptions::json()).unwrap()).unwrap();
    let text = format!(r#"{},"audit":1}}"#, text.trim_end().strip_suffix('}').unwrap());
    file.header.extra.insert("audit", 1);
    assert_eq!(Summary::from_reader(text.as_bytes()).unwrap().integrity.content_hash(), file.content_hash().unwrap());
}

#[test]
fn coverage_counts_nodes_across_a_large_file() {
    let mut file = file(&(0..60_000).map(|at| format!("n{at} ")).collect::<String>(), &["n0 supplies n1"; 40_000]);
    for (at, node) in file.nodes.iter_mut().enumerate() {
        let schemes = [&[][..], &[Scheme::Internal], &[Scheme::Lei, Scheme::Internal, Scheme::Lei]][at % 3];
        node.identifiers.replace(schemes.iter().map(|scheme| Identifier::new(scheme.clone(), "1")).collect::<Vec<_>>());
    }
    let summary = summary(&file, &WriteOptions::json());
    let counts = &summary.node_types["organization"];
    assert_eq!([counts.count, counts.identified, counts.externally_identified], [60_000, 40_000, 20_000]);
    assert_eq!(counts.schemes, [("internal".into(), 40_000), ("lei".into(), 20_000)].into());
    assert_eq!(summary.edge_types, [("supplies".into(), 40_000)].into());
    assert_eq!(summary.integrity.content_hash(), file.content_hash().unwrap());
}

#[test]
fn odd_words_stay_text_in_a_summary() {
    let mut file = file("a", &["a \x1b[2J a"]);
    file.header.reporting_entity.replace("two\nlines");
    file.nodes[0].identifiers.replace(vec![Identifier::new(Scheme::from("\u{202e}x"), "1")]);
    assert_snapshot("odd_summary", summary(&file, &WriteOptions::cbor()));
}
