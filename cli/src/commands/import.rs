//! `omtsf import` turns a spreadsheet, or a folder of JSON Lines, into an `.omts` file.

use clap::{Args, ValueEnum};
use omtsf::sheets::{DateOrder, ImportError, ImportOptions, Problems};
use omtsf::{Date, OmtsFile};

use super::seal::report_rewrite;
use crate::input::Input;
use crate::outcome::{Exit, Failure, Outcome};
use crate::output::OmtsOutput;
use crate::settings::Settings;

/// Read a supplier list or a workbook (xlsx, xls, ods, CSV or tab-separated text), or a folder of JSON Lines
#[derive(Args)]
#[command(after_help = "\
Every filled cell reaches the graph, a warning or an error. If any cell is bad, all are reported
and nothing is written. A flag wins over the cell that says the same.

Examples:
  omtsf import suppliers.xlsx -o suppliers.omts
  omtsf import vendors.csv --reporting-entity \"Acme GmbH\" --column supplier_name=Vendor")]
pub(crate) struct Arguments {
    /// The spreadsheet or folder to read, or - for standard input
    file: Input,
    /// The company whose suppliers these are
    #[arg(long, value_name = "NAME")]
    reporting_entity: Option<String>,
    /// The day that the data describes, as YYYY-MM-DD [default: its cell, or today]
    #[arg(long, value_name = "DATE")]
    snapshot_date: Option<Date>,
    /// The system that issued supplier_id [default: supplier-list]
    #[arg(long, value_name = "NAME")]
    authority: Option<String>,
    /// How to read 03/04/2026 [default: as the column's other dates show]
    #[arg(long, value_enum, value_name = "ORDER")]
    date_order: Option<Order>,
    /// Read the column with the header THEIRS as OURS; may be repeated
    #[arg(long = "column", value_name = "OURS=THEIRS", value_parser = renamed_column)]
    columns: Vec<(String, String)>,
    #[command(flatten)]
    output: OmtsOutput,
}

#[derive(Clone, Copy, ValueEnum)]
enum Order {
    /// Day first
    Dmy,
    /// Month first
    Mdy,
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        // Output flags that do not go together are reported before any cell is.
        self.output.encoding(settings)?;
        match !self.file.is_standard_input() && self.file.path().is_dir() {
            true => self.import_folder(settings)?,
            false => self.output.write(self.read_spreadsheet(settings)?, settings)?,
        }
        Ok(Exit::Success)
    }

    fn import_folder(&self, settings: &Settings) -> Outcome<()> {
        let Self { file, reporting_entity, snapshot_date, authority, date_order, columns, output } = self;
        let has_texts = reporting_entity.is_some() || authority.is_some() || !columns.is_empty();
        if has_texts || snapshot_date.is_some() || date_order.is_some() {
            return Err(Failure::new("a folder is imported as it is; the flags for a spreadsheet do not apply"));
        }
        let (plan, content) = output.rewrite(settings)?;
        let rewritten = output.destination.write(content, |out| Ok(omtsf::jsonl::import(file.path(), out, &plan)?))?;
        if let Some(fault) = report_rewrite(rewritten, file) {
            file.warn(format_args!("the seal is left as it was: {fault}"));
        }
        Ok(())
    }

    fn read_spreadsheet(&self, settings: &Settings) -> Outcome<OmtsFile> {
        match self.file.read(|bytes| Ok(self.options(settings).from_reader(bytes)))? {
            Ok(import) => {
                self.warn_of(&import.warnings);
                Ok(import.file)
            }
            Err(ImportError::Cells { errors, warnings, .. }) => {
                self.warn_of(&warnings);
                let name = self.file.name().display();
                let lines: Vec<_> = errors.to_string().lines().map(|line| format!("{name}: {line}")).collect();
                Err(Failure::new(lines.join("\nerror: ")))
            }
            Err(error) => Err(omtsf::Error::from(error).in_file(self.file.name()).into()),
        }
    }

    fn options(&self, settings: &Settings) -> ImportOptions {
        let order = self.date_order.map(|order| match order {
            Order::Dmy => DateOrder::DayFirst,
            Order::Mdy => DateOrder::MonthFirst,
        });
        let options = ImportOptions::new().limits(settings.limits());
        let options = self.reporting_entity.iter().fold(options, ImportOptions::reporting_entity);
        let options = self.snapshot_date.into_iter().fold(options, ImportOptions::snapshot_date);
        let options = self.authority.iter().fold(options, ImportOptions::authority);
        let options = order.into_iter().fold(options, ImportOptions::date_order);
        self.columns.iter().fold(options, |options, (ours, theirs)| options.column(ours, theirs))
    }

    fn warn_of(&self, warnings: &Problems) {
        warnings.to_string().lines().for_each(|line| self.file.warn(line));
    }
}

fn renamed_column(text: &str) -> Result<(String, String), &'static str> {
    let pair = text.split_once('=').filter(|(ours, theirs)| !ours.trim().is_empty() && !theirs.trim().is_empty());
    let (ours, theirs) = pair.ok_or("expected our name for a column, = and its header, as in supplier_name=Vendor")?;
    Ok((ours.into(), theirs.into()))
}
