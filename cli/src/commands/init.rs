use clap::{Args, ValueEnum};
use omtsf::model::{Confidence, DataQuality, Facility, Good, Operates, Organization, Produces, Scheme, Supplies};
use omtsf::{Date, Edge, Identifier, Node, OmtsFile, WriteOptions};

use crate::outcome::{Exit, Outcome};
use crate::output::{Content, Destination};
use crate::settings::Settings;

/// Write a new valid file, with today's date (UTC) and a fresh salt
#[derive(Args)]
#[command(after_help = "\
Examples:
  omtsf init -o chain.omts
  omtsf init --example
  omtsf init --template excel -o chain.xlsx")]
pub(crate) struct Arguments {
    /// Fill it with a few made-up nodes and edges to start from
    #[arg(long)]
    example: bool,
    /// Write an empty xlsx workbook to fill in and import instead
    #[arg(long, value_enum, value_name = "LAYOUT", conflicts_with = "example")]
    template: Option<Template>,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, ValueEnum)]
enum Template {
    /// A sheet for each type of node, and sheets of relationships
    Excel,
    /// One sheet, with a row for each supplier
    SupplierList,
}

impl Arguments {
    pub(super) fn run(&self, settings: &Settings) -> Outcome {
        if let Some(template) = self.template {
            self.destination.write(Content::Binary, |out| match template {
                Template::Excel => Ok(omtsf::sheets::write_workbook_template(out)?),
                Template::SupplierList => Ok(omtsf::sheets::write_supplier_list_template(out)?),
            })?;
            return Ok(Exit::Success);
        }
        let today = jiff::tz::Offset::UTC.to_datetime(jiff::Timestamp::now()).date().to_string().parse()?;
        let file = OmtsFile::new(today)?;
        let file = if self.example { with_example(file, today) } else { file };
        let options = settings.write_options(WriteOptions::json().pretty());
        self.destination.write(Content::Text, |out| Ok(omtsf::to_writer(out, &file, &options)?))?;
        Ok(Exit::Success)
    }
}

fn with_example(mut file: OmtsFile, today: Date) -> OmtsFile {
    let reported = || DataQuality::new().with_confidence(Confidence::Reported);
    let company = |id: &str, name: &str, country: &str, duns: &str| {
        let mut duns = Identifier::new(Scheme::Duns, duns).with_valid_from(today);
        duns.valid_to = omtsf::Field::Null;
        let organization = Organization::new().with_jurisdiction(country);
        Node::new(id, organization).with_name(name).with_identifier(duns).with_data_quality(reported())
    };
    let supply = Supplies::new().with_valid_from(today).open_ended().with_commodity("7318.15").with_tier(1);
    file.header = file.header.with_reporting_entity("buyer");
    file.with_node(company("buyer", "Example Machines Ltd", "GB", "000000001"))
        .with_node(company("supplier", "Example Fasteners GmbH", "DE", "000000002"))
        .with_node(Node::new("plant", Facility::new()).with_name("Bolt plant").with_data_quality(reported()))
        .with_node(Node::new("bolts", Good::new().with_commodity_code("7318.15")).with_name("M10 hex bolts"))
        .with_edge(Edge::new("e1", "supplier", "buyer", supply.with_data_quality(reported())))
        .with_edge(Edge::new("e2", "supplier", "plant", Operates::new().with_valid_from(today)))
        .with_edge(Edge::new("e3", "plant", "bolts", Produces::new().with_valid_from(today)))
}
