//! Reads the annotated struct, and refuses what could lose data. Options that start with `__` are for omtsf alone.

use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Error, Fields, GenericArgument, Ident, LitStr, PathArguments, Result, Type};

pub(crate) struct Record<'a> {
    pub(crate) input: &'a DeriveInput,
    pub(crate) fields: Vec<Field<'a>>,
    pub(crate) extra: Option<&'a Ident>,
    pub(crate) skipped: Vec<&'a syn::Field>,
    pub(crate) extension: Option<LitStr>,
    pub(crate) has_builder: bool,
    /// `__part`: the object holds more than this struct's fields, so omtsf supplies the serde impls.
    pub(crate) is_part: bool,
}

pub(crate) struct Field<'a> {
    pub(crate) ident: &'a Ident,
    pub(crate) key: String,
    pub(crate) declared_type: &'a Type,
    /// The type without its `Field<..>`.
    pub(crate) value_type: &'a Type,
    pub(crate) presence: Presence,
    pub(crate) role: Role,
}

/// What a field is for. All but the first are for omtsf's own nodes and edges, whose fields depend on their type.
#[derive(Clone, PartialEq)]
pub(crate) enum Role {
    Plain,
    /// `__kind`: an enum that is written as the name of its variant. With `__kind(fields_after = other)`, the
    /// variant's fields are written in the same object, after the field `other`.
    Kind {
        fields_after: Option<Ident>,
    },
    /// `__key_only`: the key belongs to the record, but omtsf reads, writes and compares the value.
    KeyOnly,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Presence {
    Required,
    Optional,
    Lenient,
    /// Lenient, for a boxed record that any object fits. It is read without a detour through `Value`.
    LenientRecord,
}

impl<'a> Record<'a> {
    pub(crate) fn parse(input: &'a DeriveInput) -> Result<Self> {
        let named = match &input.data {
            Data::Struct(data) if matches!(data.fields, Fields::Named(_)) => &data.fields,
            _ => return Err(Error::new_spanned(&input.ident, "a Record must be a struct with named fields")),
        };
        if let Some(lifetime) = input.generics.lifetimes().next() {
            return Err(Error::new_spanned(lifetime, "a Record owns its data, so it cannot have a lifetime"));
        }
        let mut record = Self {
            input,
            fields: Vec::new(),
            extra: None,
            skipped: Vec::new(),
            extension: None,
            has_builder: false,
            is_part: false,
        };
        record.parse_options()?;
        for (field, ident) in named.iter().filter_map(|field| Some((field, field.ident.as_ref()?))) {
            record.parse_field(field, ident)?;
        }
        if record.extra.is_none() && !record.is_part {
            let message = "a Record needs a place for unknown fields: add `extra: omtsf::Extra`";
            return Err(Error::new_spanned(&input.ident, message));
        }
        Ok(record)
    }

    pub(crate) fn required(&self) -> impl Iterator<Item = &Field<'a>> {
        self.fields.iter().filter(|field| field.presence == Presence::Required)
    }

    /// The fields that the generated code reads and writes.
    pub(crate) fn generated(&self) -> impl Iterator<Item = &Field<'a>> {
        self.fields.iter().filter(|field| field.role != Role::KeyOnly)
    }

    /// The enum whose variant's fields stand among the record's own, and the field that they follow.
    pub(crate) fn inline_kind(&self) -> Option<(&Ident, &Ident)> {
        self.fields.iter().find_map(|field| match &field.role {
            Role::Kind { fields_after } => Some((field.ident, fields_after.as_ref()?)),
            _ => None,
        })
    }

    /// The members that start at their default: all but the required fields.
    pub(crate) fn defaulted(&self) -> impl Iterator<Item = &Ident> {
        let optional = self.fields.iter().filter(|field| field.presence != Presence::Required);
        let skipped = self.skipped.iter().filter_map(|field| field.ident.as_ref());
        optional.map(|field| field.ident).chain(skipped).chain(self.extra)
    }

    fn parse_options(&mut self) -> Result<()> {
        for_each_option(&self.input.attrs, |option| {
            if option.path.is_ident("builder") {
                self.has_builder = true;
            } else if option.path.is_ident("__part") {
                self.is_part = true;
            } else if option.path.is_ident("extension") {
                let name: LitStr = option.value()?.parse()?;
                if !name.value().contains('.') || name.value().split('.').any(str::is_empty) {
                    let message = "an extension type is named in reverse-domain form, like \"com.example.vessel\"";
                    return Err(Error::new_spanned(name, message));
                }
                self.extension = Some(name);
            } else {
                return Err(option.error("unknown option; a Record takes `builder` and `extension = \"...\"`"));
            }
            Ok(())
        })
    }

    fn parse_field(&mut self, field: &'a syn::Field, ident: &'a Ident) -> Result<()> {
        let (mut rename, mut leniency, mut is_skipped, mut role) = (None, None, false, Role::Plain);
        for_each_option(&field.attrs, |option| {
            if option.path.is_ident("rename") {
                rename = Some(option.value()?.parse::<LitStr>()?.value());
            } else if option.path.is_ident("lenient") {
                leniency = Some(Presence::Lenient);
            } else if option.path.is_ident("__lenient_record") {
                leniency = Some(Presence::LenientRecord);
            } else if option.path.is_ident("__kind") {
                let mut fields_after = None;
                if option.input.peek(syn::token::Paren) {
                    option.parse_nested_meta(|inner| inner.value()?.parse().map(|field| fields_after = Some(field)))?;
                }
                role = Role::Kind { fields_after };
            } else if option.path.is_ident("__key_only") {
                role = Role::KeyOnly;
            } else if option.path.is_ident("skip") {
                is_skipped = true;
            } else {
                return Err(option.error("unknown option; a field takes `rename = \"...\"`, `lenient` and `skip`"));
            }
            Ok(())
        })?;
        let has_options = rename.is_some() || leniency.is_some();
        let refuse = |message: &str| Err(Error::new_spanned(&field.ty, message));

        if is_skipped {
            self.skipped.push(field);
            return if has_options { refuse("a skipped field takes no other option") } else { Ok(()) };
        }
        if is_named(&field.ty, "Extra") {
            return match self.extra.replace(ident) {
                Some(_) => refuse("a Record has one `Extra`; for a nested object, use `omtsf::Object`"),
                None if has_options => refuse("`Extra` has no key of its own, so it takes no option"),
                None => Ok(()),
            };
        }
        if is_named(&field.ty, "Option") {
            return refuse("`Option` cannot tell null from absent; use `omtsf::Field`");
        }
        let (value_type, presence) = match (argument_of(&field.ty, "Field"), leniency) {
            (Some(inner), leniency) => (inner, leniency.unwrap_or(Presence::Optional)),
            (None, None) if role == Role::KeyOnly => (&field.ty, Presence::Optional),
            (None, None) => (&field.ty, Presence::Required),
            (None, Some(_)) => return refuse("a lenient field may end up absent, so its type must be `Field<..>`"),
        };
        let key = rename.unwrap_or_else(|| ident.unraw().to_string());
        if self.fields.iter().any(|other| other.key == key) {
            return Err(Error::new_spanned(ident, format!("two fields have the key {key:?}")));
        }
        self.fields.push(Field { ident, key, declared_type: &field.ty, value_type, presence, role });
        Ok(())
    }
}

fn for_each_option(
    attributes: &[syn::Attribute],
    mut take: impl FnMut(syn::meta::ParseNestedMeta<'_>) -> Result<()>,
) -> Result<()> {
    let mut ours = attributes.iter().filter(|attribute| attribute.path().is_ident("record"));
    ours.try_for_each(|attribute| attribute.parse_nested_meta(&mut take))
}

fn last_segment(ty: &Type) -> Option<&syn::PathSegment> {
    match ty {
        Type::Path(path) => path.path.segments.last(),
        // A type that came through a `macro_rules!` argument is wrapped in a group.
        Type::Group(group) => last_segment(&group.elem),
        _ => None,
    }
}

fn is_named(ty: &Type, name: &str) -> bool {
    last_segment(ty).is_some_and(|segment| segment.ident == name)
}

/// The `T` of `wrapper<T>`.
pub(crate) fn argument_of<'a>(ty: &'a Type, wrapper: &str) -> Option<&'a Type> {
    let segment = last_segment(ty).filter(|segment| segment.ident == wrapper)?;
    let PathArguments::AngleBracketed(arguments) = &segment.arguments else { return None };
    match arguments.args.first()? {
        GenericArgument::Type(argument) => Some(argument),
        _ => None,
    }
}
