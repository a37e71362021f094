//! The flags are a promise, so any change to `--help` shows in a snapshot.

use crate::{assert_snapshot, finish, omtsf, run};

/// Without a terminal, `COLUMNS` sets the width.
fn help(arguments: &[&str]) -> String {
    let ran = finish(omtsf(arguments).env("COLUMNS", "100").env("NO_COLOR", "1"), b"");
    ran.succeeded().text().replace("omtsf.exe", "omtsf")
}

fn commands() -> Vec<String> {
    let help = help(&["-h"]);
    let rows = help.lines().skip_while(|&line| line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names = rows.filter_map(|row| row.strip_prefix("  ")?.split(' ').next());
    names.filter(|name| !["", "help"].contains(name)).map(str::to_owned).collect()
}

#[test]
fn the_help_of_every_command_is_as_released() {
    let top = help(&["--help"]);
    assert_snapshot("help", &top);
    let shared = &top[top.find("Reading:").unwrap()..top.find("A FILE may be").unwrap()];
    for command in commands() {
        let help = help(&[&command, "--help"]);
        // `path` has a --max-depth of its own.
        let nesting = &shared[shared.find("      --max-depth").unwrap()..shared.find("      --max-element").unwrap()];
        let shared = &if command == "path" { shared.replace(nesting, "") } else { shared.to_owned() };
        assert!(help.contains(shared) && help.contains("Example"), "{help}");
        assert_snapshot(&format!("help_{command}"), &help.replace(shared, "[the flags of all commands]\n\n"));
    }
}

#[test]
fn completions_know_every_command() {
    let commands = commands();
    assert!(commands.contains(&"unpack".to_owned()));
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let ran = run(&["completions", shell], b"").succeeded();
        for word in commands.iter().map(String::as_str).chain(["deterministic", "max-depth"]) {
            assert!(ran.text().contains(word), "{shell} lacks {word}");
        }
    }
    run(&["completions", "csh"], b"").assert_refused(&["csh", "possible values"]);
}

#[test]
fn the_version_is_that_of_the_crate() {
    assert_eq!(run(&["--version"], b"").succeeded().text(), concat!("omtsf ", env!("CARGO_PKG_VERSION"), "\n"));
}
