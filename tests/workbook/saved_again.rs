//! An export comes back whole after another program has opened and saved it.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::samples::{awkward, random};
use crate::{assert_gives, export};

/// `save` is given a folder and the names of the workbooks in it, and saves each under `saved/` with `extension`.
fn check(extension: &str, save: impl FnOnce(&Path, &[String]) -> Command) {
    let folder = tempfile::tempdir().unwrap();
    let files: Vec<_> =
        (0..8).map(random).chain([awkward(), omtsf::from_path("examples/cocoa.omts").unwrap()]).collect();
    let names: Vec<_> = (0..files.len()).map(|number| format!("{number}.xlsx")).collect();
    files.iter().zip(&names).for_each(|(file, name)| fs::write(folder.path().join(name), export(file)).unwrap());
    fs::create_dir(folder.path().join("saved")).unwrap();
    let ran = save(folder.path(), &names).current_dir(&folder).output().unwrap();
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
    for (file, name) in files.iter().zip(&names) {
        assert_gives(&fs::read(folder.path().join("saved").join(name).with_extension(extension)).unwrap(), file, name);
    }
}

fn check_libreoffice(extension: &str) {
    check(extension, |folder, names| {
        let mut command = Command::new("soffice");
        command.arg(format!("-env:UserInstallation=file://{}/profile", folder.display()));
        command.args(["--headless", "--convert-to", extension, "--outdir", "saved"]).args(names);
        command
    });
}

#[test]
#[ignore = "needs LibreOffice"]
fn by_libreoffice_as_xlsx() {
    check_libreoffice("xlsx");
}

#[test]
#[ignore = "needs LibreOffice"]
fn by_libreoffice_as_ods() {
    check_libreoffice("ods");
}

#[test]
#[ignore = "needs Python with openpyxl"]
fn by_openpyxl() {
    const SCRIPT: &str =
        "import sys, openpyxl\nfor name in sys.argv[1:]: openpyxl.load_workbook(name).save('saved/' + name)";
    check("xlsx", |_, names| {
        let mut command = Command::new("python3");
        command.args(["-c", SCRIPT]).args(names);
        command
    });
}
