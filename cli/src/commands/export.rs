//! `omtsf export` writes a file in a layout that other programs read.

use clap::{Args, ValueEnum};
use omtsf::geojson::FeatureCollection;
use omtsf::validate::{Level, Validator};

use crate::input::Input;
use crate::outcome::{Exit, Failure, Outcome};
use crate::output::{Content, Destination};
use crate::settings::Settings;

/// Write a file as a spreadsheet, or for other programs
#[derive(Args)]
#[command(after_help = "\
Examples:
  omtsf export cocoa.omts --as excel -o cocoa.xlsx
  omtsf export cocoa.omts --as supplier-list -o suppliers.csv
  omtsf export cocoa.omts --as jsonl -o tables
  omtsf export cocoa.omts --as geojson -o sites.geojson")]
pub(crate) struct Arguments {
    /// The file to read, or - for standard input
    file: Input,
    /// What to write
    #[arg(long = "as", value_enum, value_name = "LAYOUT")]
    layout: Layout,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, ValueEnum)]
enum Layout {
    /// An xlsx workbook of many sheets, which imports with the same content hash
    Excel,
    /// The suppliers of the reporting entity: xlsx, or CSV if OUT ends in .csv
    SupplierList,
    /// A folder of header.json, nodes.jsonl and edges.jsonl, for DuckDB or Spark; it imports with the same hash
    Jsonl,
    /// The facilities that have coordinates, for a map
    Geojson,
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        match self.layout {
            Layout::Excel => self.write_workbook(settings)?,
            Layout::SupplierList => self.write_supplier_list(settings)?,
            Layout::Jsonl => self.write_jsonl(settings)?,
            Layout::Geojson => self.write_geojson(settings)?,
        }
        Ok(Exit::Success)
    }

    fn write_workbook(&self, settings: &Settings) -> Outcome<()> {
        let file = self.file.load(settings)?;
        self.destination.write(Content::Binary, |out| Ok(omtsf::sheets::write_workbook(out, &file)?))?;
        if !Validator::new().level(Level::L1).check(&file).is_valid() {
            self.file.warn("the file is invalid, so importing the workbook may ask you to mend it; see omtsf validate");
        }
        Ok(())
    }

    fn write_supplier_list(&self, settings: &Settings) -> Outcome<()> {
        let file = self.file.load(settings)?;
        let extension = self.destination.path().and_then(|path| path.extension());
        let warnings = match extension.is_some_and(|extension| extension.eq_ignore_ascii_case("csv")) {
            true => {
                self.destination.write(Content::Text, |out| Ok(omtsf::sheets::write_supplier_list_csv(out, &file)?))
            }
            false => self.destination.write(Content::Binary, |out| Ok(omtsf::sheets::write_supplier_list(out, &file)?)),
        }?;
        warnings.to_string().lines().for_each(|line| self.file.warn(line));
        Ok(())
    }

    fn write_jsonl(&self, settings: &Settings) -> Outcome<()> {
        let folder =
            self.destination.path().ok_or_else(|| Failure::new("--as jsonl writes a folder; name it with -o"))?;
        let header = self.file.read(|bytes| omtsf::jsonl::export(bytes, folder, &settings.read_options()))?;
        self.file.check_version(&header);
        Ok(())
    }

    fn write_geojson(&self, settings: &Settings) -> Outcome<()> {
        let file = self.file.load(settings)?;
        let map = FeatureCollection::of(&file);
        self.destination.write(Content::Text, |out| Ok(map.write(out)?))?;
        map.warnings().iter().for_each(|warning| self.file.warn(warning));
        if let unplaced @ [first, ..] = map.unplaced() {
            let (count, id) = (unplaced.len(), first.id.as_str());
            self.file.warn(format_args!("facilities that have no geo are left out ({count}), beginning with {id:?}"));
        }
        Ok(())
    }
}
