use omtsf_derive::Record;

struct Extra;
struct Field<T>(T);

#[derive(Record)]
struct LosesNull {
    flag: Option<String>,
    extra: Extra,
}

#[derive(Record)]
struct SameKey {
    flag: Field<String>,
    #[record(rename = "flag")]
    country: Field<String>,
    extra: Extra,
}

#[derive(Record)]
struct TwoExtras {
    extra: Extra,
    more: Extra,
}

#[derive(Record)]
struct RenamedExtra {
    #[record(rename = "rest")]
    extra: Extra,
}

#[derive(Record)]
struct LenientButRequired {
    #[record(lenient)]
    tonnage: u32,
    extra: Extra,
}

#[derive(Record)]
struct SkippedAndRenamed {
    #[record(skip, rename = "cached")]
    is_cached: bool,
    extra: Extra,
}

#[derive(Record)]
struct UnknownOption {
    #[record(default)]
    flag: Field<String>,
    extra: Extra,
}

fn main() {}
