//! The source keeps to its layers: a module imports only from its own layer and those below, and never in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The modules in `src/`, lowest layer first.
const LAYERS: [&[&str]; 7] = [
    &["error", "limits"],
    &["value"],
    &["record", "codec"],
    &["model"],
    &["file"],
    &["graph", "validate", "diff", "disclose", "merge"],
    &["formats", "sheets", "exchange"],
];

/// Modules that know nothing of OMTS, although the model lies below them.
const WITHOUT_MODEL: [&str; 1] = ["formats"];

/// The folders whose files must not import in a circle either. `value` and `model` are not among them: their
/// types are made of each other, as a `Value` holds `Object`s and an `Object` holds `Value`s.
const ORDERED_INSIDE: [&str; 5] = ["error", "record", "codec", "file", "formats"];

/// A path from the root of the crate, such as `["codec", "json"]`.
type ModulePath = Vec<String>;

/// The paths that one file names, and those of them that it offers to others again.
#[derive(Default)]
struct Module {
    imports: Vec<ModulePath>,
    re_exports: Vec<ModulePath>,
}

impl Module {
    fn parse(path: &[String], source: &str) -> Self {
        let without_tests = source.split("#[cfg(test)]").next().unwrap();
        let code: String = without_tests.lines().flat_map(|line| [line.split("//").next().unwrap(), " "]).collect();
        let mut module = Self::default();
        let tokens = tokens(&code);
        let mut rest = &tokens[..];
        while let [first, second, ..] = *rest {
            let before = &tokens[..tokens.len() - rest.len()];
            if matches!(first, "crate" | "super" | "self") && second == ":" && rest.get(2) == Some(&":") {
                let named = read_tree(path.to_vec(), &mut rest);
                if matches!(before, [.., "pub" | ")", "use"]) {
                    module.re_exports.extend(named.iter().cloned());
                }
                module.imports.extend(named);
            } else {
                rest = &rest[1..];
            }
        }
        module
    }
}

/// Words, and single characters of punctuation.
fn tokens(code: &str) -> Vec<&str> {
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let pieces = code.split_inclusive(|character| !is_word(character));
    let halves = pieces.map(|piece| piece.split_at(piece.trim_end_matches(|last| !is_word(last)).len()));
    halves.flat_map(|(word, mark)| [word, mark]).filter(|token| !token.trim().is_empty()).collect()
}

/// Takes `a::b` or `a::{b, c::d}` off the front of `tokens`, and gives each path in it as seen from `path`.
fn read_tree(mut path: ModulePath, tokens: &mut &[&str]) -> Vec<ModulePath> {
    match *tokens.split_off_first().unwrap() {
        "{" => {
            let mut paths = Vec::new();
            while let [next, after @ ..] = *tokens {
                match *next {
                    "}" => break,
                    "," => *tokens = after,
                    _ => paths.extend(read_tree(path.clone(), tokens)),
                }
            }
            tokens.split_off_first();
            return paths;
        }
        "crate" => path.clear(),
        "super" => drop(path.pop()),
        "self" => {}
        name => path.push(name.to_owned()),
    }
    let [":", ":", after @ ..] = *tokens else { return vec![path] };
    *tokens = after;
    read_tree(path, tokens)
}

struct Crate(BTreeMap<ModulePath, Module>);

impl Crate {
    /// `files` are the paths below `src/`, with their text.
    fn new<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        let parse = |(file, source): (&str, &str)| {
            let names = file.trim_end_matches(".rs").split(['/', '\\']).filter(|name| !matches!(*name, "mod" | "lib"));
            let path: ModulePath = names.map(String::from).collect();
            (path.clone(), Module::parse(&path, source))
        };
        Self(files.into_iter().map(parse).collect())
    }

    /// The module that defines what `path` names, behind any re-exports.
    fn home<'a>(&'a self, path: &'a [String]) -> &'a [String] {
        let length = (0..=path.len()).rfind(|&length| self.0.contains_key(&path[..length])).unwrap_or(0);
        let mut re_exports = self.0.get(&path[..length]).into_iter().flat_map(|module| &module.re_exports);
        match re_exports.find(|original| original.last() == path.get(length) && !path.starts_with(original)) {
            Some(original) => self.home(original),
            None => &path[..length],
        }
    }

    fn faults(&self) -> BTreeSet<String> {
        let layer = |name: &str| LAYERS.iter().position(|layer| layer.contains(&name));
        let mut faults = BTreeSet::new();
        // For each pair of modules in one folder, a file that makes the first import the second.
        let mut siblings = BTreeMap::new();
        for (from, module) in self.0.iter().filter(|(path, _)| !path.is_empty()) {
            if layer(&from[0]).is_none() {
                faults.insert(format!("{} is in no layer", from[0]));
            }
            for to in module.imports.iter().map(|path| self.home(path)) {
                let Some(fork) = from.iter().zip(to).position(|(left, right)| left != right) else { continue };
                let knows_model = layer(&to[0]) >= layer("model") && WITHOUT_MODEL.contains(&&*from[0]);
                if fork == 0 && (layer(&to[0]) > layer(&from[0]) || knows_model) {
                    faults.insert(format!("{} may not import {}", from.join("::"), to.join("::")));
                } else if fork == 0 || ORDERED_INSIDE.contains(&&*from[0]) {
                    siblings.insert((from[..=fork].join("::"), to[..=fork].join("::")), from.join("::"));
                }
            }
        }
        for ((from, to), file) in &siblings {
            let mut reached = BTreeSet::from([to]);
            while let Some((_, next)) =
                siblings.keys().find(|(at, next)| reached.contains(at) && !reached.contains(next))
            {
                reached.insert(next);
            }
            if reached.contains(from) {
                faults.insert(format!("{file} imports {to}, which leads back to {from}"));
            }
        }
        faults
    }
}

fn read_files(root: &Path, folder: &Path) -> Vec<(String, String)> {
    let read = |path: &Path| match path.extension() {
        None => read_files(root, path),
        Some(extension) if extension == "rs" => {
            vec![(path.strip_prefix(root).unwrap().display().to_string(), fs::read_to_string(path).unwrap())]
        }
        Some(_) => Vec::new(),
    };
    fs::read_dir(folder).unwrap().flat_map(|entry| read(&entry.unwrap().path())).collect()
}

#[test]
fn the_source_keeps_to_its_layers() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let files = read_files(&root, &root);
    let faults = Crate::new(files.iter().map(|(file, source)| (&**file, &**source))).faults();
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn each_kind_of_fault_is_found() {
    let faults = Crate::new([
        ("lib.rs", "pub use crate::error::{Error, Result}; pub use crate::model::Node;"),
        ("error/mod.rs", "use super::limits::Limits; // crate::model::Node"),
        ("limits.rs", "fn check() -> crate::Result<()> {}"),
        ("codec/mod.rs", "pub(crate) use self::style::Style;"),
        ("codec/json.rs", "use crate::{Error, codec::{self, Style}};"),
        ("codec/style.rs", "use super::json::*; use crate::Node;"),
        ("model.rs", "use crate::codec::json;"),
        ("formats.rs", "use crate::model::Node as Other;"),
        ("helpers.rs", ""),
    ]);
    let expected = [
        "codec::json imports codec::style, which leads back to codec::json",
        "codec::style imports codec::json, which leads back to codec::style",
        "codec::style may not import model",
        "error imports limits, which leads back to error",
        "formats may not import model",
        "helpers is in no layer",
        "limits imports error, which leads back to limits",
    ];
    assert_eq!(Vec::from_iter(faults.faults()), expected);
}
