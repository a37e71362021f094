//! Importing a supplier list, against the crate that reads its cells.

use std::cell::OnceCell;
use std::io::Cursor;

use anyhow::Result;
use calamine::{Reader, Xlsx};
use omtsf::sheets::{ImportOptions, write_supplier_list};

use crate::commands::Programs;
use crate::scoreboard::Target::{Under, Within};
use crate::scoreboard::{Row, Scoreboard, Unit};

const ROWS: usize = 100_000;

/// One list in both formats, each made when it is first needed.
struct List {
    rows: usize,
    csv: OnceCell<Vec<u8>>,
    xlsx: OnceCell<Vec<u8>>,
}

impl List {
    fn new(rows: usize) -> Self {
        Self { rows, csv: OnceCell::new(), xlsx: OnceCell::new() }
    }

    fn csv(&self) -> &[u8] {
        self.csv.get_or_init(|| generate(self.rows).into_bytes())
    }

    fn xlsx(&self) -> &[u8] {
        self.xlsx.get_or_init(|| {
            let mut xlsx = Vec::new();
            write_supplier_list(&mut xlsx, &import(self.csv()).expect("the list is valid")).expect("a sheet holds it");
            xlsx
        })
    }
}

/// Every row is another supplier, which costs the most. Two in three are below an earlier one.
fn generate(rows: usize) -> String {
    let mut dice = fastrand::Rng::with_seed(1);
    let mut text = String::from(
        "Reporting Entity,Beispiel Schokolade GmbH,Snapshot Date,2026-03-01\nsupplier_name,supplier_id,jurisdiction,\
         tier,parent_supplier,commodity,valid_from,annual_value,value_currency,contract_ref,duns,risk_tier\n",
    );
    for row in 0..rows {
        let mut pick = |words: &[&'static str]| words[dice.usize(..words.len())];
        let name =
            format!("{} {} {row}", pick(&["Müller", "Cacao", "Nordic", "Delta"]), pick(&["Trading", "Farms", "Mills"]));
        let (form, country) = (pick(&[" GmbH", " B.V.", ", Ltd."]), pick(&["DE", "NL", "CI", "Ghana", "Viet Nam"]));
        let (commodity, risk) = (pick(&["1801.00", "1803.10", "1701.99"]), pick(&["low", "medium", "high"]));
        let tier = row % 3 + 1;
        let parent = if tier == 1 { String::new() } else { format!("V-{:07}", dice.usize(..=row / 3) * 3 + tier - 2) };
        let date = format!("{}-{:02}-{:02}", dice.u32(2015..2026), dice.u32(1..13), dice.u32(1..29));
        let value = format!("{}.{:02}", dice.u32(1000..9_000_000), dice.u32(..100));
        let (contract, duns) = (dice.u32(..), 100_000_000 + row);
        text += &format!(
            "\"{name}{form}\",V-{row:07},{country},{tier},{parent},{commodity},{date},{value},EUR,K-{contract},{duns},{risk}\n"
        );
    }
    text
}

fn import(bytes: &[u8]) -> omtsf::Result<omtsf::OmtsFile> {
    Ok(ImportOptions::new().from_slice(bytes)?.file)
}

fn csv_reader(bytes: &[u8]) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(bytes)
}

fn read_with_csv(bytes: &[u8]) -> csv::Result<Vec<csv::StringRecord>> {
    csv_reader(bytes).into_records().collect()
}

fn read_as_strings(bytes: &[u8]) -> csv::Result<Vec<Vec<String>>> {
    csv_reader(bytes).into_deserialize().collect()
}

fn read_with_calamine(bytes: &[u8]) -> Result<calamine::Range<calamine::Data>, calamine::XlsxError> {
    Xlsx::new(Cursor::new(bytes))?.worksheet_range("Supplier List")
}

#[rustfmt::skip]
pub(crate) fn run(board: &mut Scoreboard, programs: &Programs) -> Result<()> {
    let (list, tenth) = (List::new(ROWS), List::new(ROWS / 10));
    let (csv, xlsx) = (|| (list.csv(), list.csv().len()), || (list.xlsx(), list.csv().len()));
    board.compare("import-csv", "100,000 rows of CSV", Unit::Seconds, [
        Row::timed("csv", "csv, a record for each row", csv, read_with_csv),
        Row::timed("strings", "csv, a `String` for each cell", csv, read_as_strings),
        Row::timed("omtsf", "time of the import over csv's", csv, import).target(Within(2.0)),
    ])?;
    board.compare("import-xlsx", "100,000 rows of xlsx", Unit::Seconds, [
        Row::timed("calamine", "calamine, the sheet's cells", xlsx, read_with_calamine),
        Row::timed("omtsf", "time of the import over calamine's", xlsx, import).target(Within(2.0)),
    ])?;
    for (format, bytes) in [("csv", List::csv as fn(&List) -> &[u8]), ("xlsx", List::xlsx)] {
        board.compare(&format!("import-scale/{format}"), &format!("Time for a row of {format}"), Unit::SecondsPerByte, [
            Row::timed("small", "10,000 rows", || (bytes(&tenth), tenth.csv().len()), import),
            Row::timed("large", "100,000 rows over 10,000", || (bytes(&list), list.csv().len()), import).target(Within(1.5)),
        ])?;
        let peak = || programs.peak_on(&["import"], bytes(&list));
        let row = Row::new(format, &format!("`import` of 100,000 rows of {format}"), peak).target(Under(300.0));
        board.compare("import-memory", "Peak memory", Unit::Bytes, [row])?;
    }
    Ok(())
}
