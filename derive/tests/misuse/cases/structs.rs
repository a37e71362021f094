use omtsf_derive::Record;

struct Extra;

#[derive(Record)]
enum NotAStruct {}

#[derive(Record)]
struct Unnamed(Extra);

#[derive(Record)]
struct Borrowing<'a> {
    name: &'a str,
    extra: Extra,
}

#[derive(Record)]
struct LosesUnknownFields {
    name: String,
}

#[derive(Record)]
#[record(extension = "vessel")]
struct NotReverseDomain {
    extra: Extra,
}

#[derive(Record)]
#[record(deny_unknown_fields)]
struct UnknownOption {
    extra: Extra,
}

fn main() {}
