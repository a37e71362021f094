//! The rows that run other programs: whole commands, their peak memory, and the heap.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::inputs::Inputs;
use crate::library::{ONE, form, read};
use crate::scoreboard::Target::{Faster, Under, Within};
use crate::scoreboard::{Cost, Row, Scoreboard, Unit};

const CONVERT: &[&str] = &["convert", "--to", "cbor"];
/// It matches most of the sample, and writes all of that out.
#[rustfmt::skip]
const QUERY: &[&str] = &[
    "query", "-f", "json",
    "--node-type=organization,facility,good,consignment,attestation,person",
    "--edge-type=supplies,ownership,operates,produces,composed_of,attested_by",
];

/// Finds the programs, and builds each when it is first needed.
pub(crate) struct Programs {
    folder: PathBuf,
    omtsf: OnceCell<PathBuf>,
    tools: OnceCell<()>,
}

/// How a command gets its input.
#[derive(Clone, Copy, PartialEq)]
enum Source {
    Path,
    Pipe,
}

pub(crate) struct Usage {
    pub(crate) seconds: f64,
    pub(crate) peak_bytes: f64,
}

impl Programs {
    pub(crate) fn new(omtsf: Option<PathBuf>) -> Result<Self> {
        let folder = std::env::current_exe()?.parent().context("this program is in no folder")?.to_owned();
        Ok(Self { folder, omtsf: omtsf.map_or_else(OnceCell::new, OnceCell::from), tools: OnceCell::new() })
    }

    fn omtsf(&self) -> &Path {
        self.omtsf.get_or_init(|| {
            self.build("omtsf-cli");
            self.folder.join("omtsf")
        })
    }

    /// One of the programs in `src/bin`.
    fn tool(&self, name: &str) -> PathBuf {
        self.tools.get_or_init(|| self.build("omtsf-bench"));
        self.folder.join(name)
    }

    /// Builds with the profile that this program was built with.
    fn build(&self, package: &str) {
        let profile = self.folder.file_name().filter(|name| *name != "debug").unwrap_or("dev".as_ref());
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(env!("CARGO_MANIFEST_DIR")).args(["build", "--quiet", "-p", package, "--profile"]);
        assert!(cargo.arg(profile).status().is_ok_and(|status| status.success()), "{cargo:?} failed");
    }

    /// Runs a program on `input`. Every program writes to standard output, which is the file `output`.
    fn launch(&self, program: &Path, arguments: &[&str], input: (Source, &Path), output: &Path) -> Result<Usage> {
        let (piped, operand) = match input {
            (Source::Path, path) => (Path::new(""), path),
            (Source::Pipe, path) => (path, Path::new("-")),
        };
        let mut command = Command::new(self.tool("launch"));
        let [seconds, peak_bytes] = numbers_from(command.args([output, piped, program]).args(arguments).arg(operand))?;
        Ok(Usage { seconds, peak_bytes })
    }

    fn time(&self, program: &Path, arguments: &[&str], inputs: &Inputs) -> Result<Cost> {
        let usage = self.launch(program, arguments, (Source::Path, inputs.path()), &inputs.scratch("output"))?;
        Ok(Cost { amount: usage.seconds, input_bytes: inputs.file_size() })
    }

    fn time_omtsf(&self, arguments: &[&str], threads: &str, inputs: &Inputs) -> Result<Cost> {
        self.time(self.omtsf(), &[arguments, &["--threads", threads]].concat(), inputs)
    }

    /// Runs the command on two threads. `arguments` name its input themselves.
    pub(crate) fn run_omtsf(&self, arguments: &[&str], inputs: &Inputs) -> Result<Usage> {
        let mut command = Command::new(self.tool("launch"));
        command.args([&inputs.scratch("output"), Path::new(""), self.omtsf()]).args(arguments).arg("--threads=2");
        numbers_from(&mut command).map(|[seconds, peak_bytes]| Usage { seconds, peak_bytes })
    }

    /// The peak memory of the command on a file of these bytes.
    pub(crate) fn peak_on(&self, arguments: &[&str], bytes: &[u8]) -> Result<Cost> {
        let folder = tempfile::tempdir()?;
        let [input, output] = ["input", "output"].map(|name| folder.path().join(name));
        std::fs::write(&input, bytes)?;
        let usage = self.launch(self.omtsf(), arguments, (Source::Path, &input), &output)?;
        Ok(Cost { amount: usage.peak_bytes, input_bytes: bytes.len() })
    }

    fn peak(&self, arguments: &[&str], source: Source, inputs: &Inputs) -> Result<Cost> {
        let sealed = inputs.scratch("sealed.omts");
        let input = if arguments == ["verify"] { &sealed } else { inputs.path() };
        if input == sealed && !sealed.exists() {
            self.launch(self.omtsf(), &["seal"], (Source::Path, inputs.path()), &sealed)?;
        }
        let usage = self.launch(self.omtsf(), arguments, (source, input), &inputs.scratch("output"))?;
        Ok(Cost { amount: usage.peak_bytes, input_bytes: inputs.file_size() })
    }
}

fn numbers_from<const COUNT: usize>(command: &mut Command) -> Result<[f64; COUNT]> {
    let output = command.stderr(Stdio::piped()).output()?;
    ensure!(output.status.success(), "{command:?} failed: {}", String::from_utf8_lossy(&output.stderr));
    let numbers: Vec<f64> =
        str::from_utf8(&output.stdout)?.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
    Ok(numbers.as_slice().try_into()?)
}

#[rustfmt::skip]
pub(crate) fn run(board: &mut Scoreboard, programs: &Programs, inputs: &Inputs) -> Result<()> {
    let heap = |model: &'static str, description| {
        Row::new(model, description, move || {
            let [amount] = numbers_from(Command::new(programs.tool("heap")).arg(model).arg(inputs.path()))?;
            Ok(Cost { amount, input_bytes: inputs.file_size() })
        })
    };
    board.compare("heap", "Heap held", Unit::Bytes, [
        heap("plain", "plain"),
        heap("omtsf", "`OmtsFile` over plain").target(Within(1.0 / 3.0)),
        heap("value", "`serde_json::Value`"),
    ])?;
    board.compare("convert", "JSON to CBOR, whole process", Unit::Seconds, [
        Row::new("plain", "plain: read all, write all", || programs.time(&programs.tool("plain-convert"), &[], inputs)),
        Row::new("omtsf-1", "omtsf", || programs.time_omtsf(CONVERT, "1", inputs)),
        Row::new("omtsf-2", "omtsf, two threads", || programs.time_omtsf(CONVERT, "2", inputs)).target(Faster(6.0)),
    ])?;
    board.compare("query", "Whole process, two threads, indented JSON out", Unit::Seconds, [
        Row::new("convert", "`convert`", || programs.time_omtsf(&["convert"], "2", inputs)),
        Row::new("json", "time of `query -f json` over `convert`", || programs.time_omtsf(QUERY, "2", inputs)).target(Within(1.0)),
        Row::new("table", "time of `query` over `convert`", || programs.time_omtsf(&["query", QUERY[3], QUERY[4]], "2", inputs)).target(Within(1.0)),
    ])?;
    let merge = || {
        let second = inputs.second_party();
        let arguments = ["merge", "--to", "cbor", "--threads", "2", second.to_str().context("the path is not UTF-8")?];
        programs.launch(programs.omtsf(), &arguments, (Source::Path, inputs.path()), &inputs.scratch("output"))
    };
    let of_both = |amount| Cost { amount, input_bytes: 2 * inputs.file_size() };
    board.compare("merge", "Whole process, two threads", Unit::Seconds, [
        Row::new("convert", "`convert` of one file", || programs.time_omtsf(CONVERT, "2", inputs)),
        Row::new("merge", "time of `merge` of two over `convert` of one", || Ok(of_both(merge()?.seconds))).target(Within(8.0)),
    ])?;
    let held = |path: &Path| numbers_from(Command::new(programs.tool("heap")).arg("omtsf").arg(path)).map(|[bytes]| bytes);
    board.compare("merge-memory", "Memory", Unit::Bytes, [
        Row::new("files", "heap of two `OmtsFile`s", || Ok(of_both(held(inputs.path())? + held(&inputs.second_party())?))),
        Row::new("merge", "peak of `merge` over the heap of its two files", || Ok(of_both(merge()?.peak_bytes))).target(Within(1.5)),
    ])?;
    board.compare("validate", "Whole process, two threads", Unit::Seconds, [
        Row::new("convert", "`convert`", || programs.time_omtsf(CONVERT, "2", inputs)),
        Row::new("validate", "time of `validate` over `convert`", || programs.time_omtsf(&["validate"], "2", inputs)).target(Within(2.5)),
        Row::new("redact", "time of `redact --scope public` over `convert`", || programs.time_omtsf(&["redact", "--scope", "public"], "2", inputs)).target(Within(3.0)),
    ])
}

/// The rows on the large file. `usual` is the file that its time for a byte is held against.
#[rustfmt::skip]
pub(crate) fn run_large(board: &mut Scoreboard, programs: &Programs, usual: &Inputs, large: &Inputs) -> Result<()> {
    for arguments in [CONVERT, &["hash"], &["canonical"], &["seal"], &["verify"], &["validate"], QUERY] {
        let command = arguments[0];
        let rows = [(Source::Path, "path"), (Source::Pipe, "pipe")].map(|(source, name)| {
            let description = format!("`{command}` from a {name}");
            let row = Row::new(name, &description, move || programs.peak(arguments, source, large));
            // Validation has to remember every id.
            row.target(Under(if command == "validate" { 400.0 } else { 64.0 }))
        });
        board.compare(&format!("memory/{command}"), "Peak memory", Unit::Bytes, rows)?;
    }

    const LARGE: &str = "this file over the smaller";
    for arguments in [CONVERT, &["hash"]] {
        let command = arguments[0];
        board.compare(&format!("scale-{command}"), &format!("Time for a byte, `{command}`"), Unit::SecondsPerByte, [
            Row::new("usual", "the smaller file", || programs.time_omtsf(arguments, "1", usual)),
            Row::new("large", LARGE, || programs.time_omtsf(arguments, "1", large)).target(Within(1.2)),
        ])?;
    }
    board.compare("scale-read", "Time for a byte, JSON to `OmtsFile`", Unit::SecondsPerByte, [
        Row::timed("usual", "the smaller file", form(usual, Inputs::json), read(ONE)),
        Row::timed("large", LARGE, form(large, Inputs::json), read(ONE)).target(Within(1.2)),
    ])
}
