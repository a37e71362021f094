//! Generates the code that reads and writes a record's fields. The loops around it are in omtsf.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Generics, LitByteStr, parse_quote};

use crate::input::{Field, Presence, Record, Role, argument_of};

pub(crate) fn expand(record: &Record<'_>) -> TokenStream {
    let mut generics = record.input.generics.clone();
    for parameter in generics.type_params_mut() {
        parameter.bounds.push(parse_quote!(__rt::serde::Serialize));
        parameter.bounds.push(parse_quote!(__rt::serde::de::DeserializeOwned));
    }
    let reading = reading(record, &generics);
    let writing = writing(record, &generics);
    let public = (!record.is_part).then(|| public_traits(record, &generics));
    quote! {
        const _: () = {
            use ::omtsf::__private as __rt;
            #reading
            #writing
            #public
        };
    }
}

/// A record without required fields is read in place. Any other is read into a copy of its struct in which
/// the required fields are options.
fn reading(record: &Record<'_>, generics: &Generics) -> TokenStream {
    let name = &record.input.ident;
    let (impl_generics, type_generics, where_clause) = generics.split_for_impl();
    let required: Vec<_> = record.required().map(|field| field.ident).collect();
    let required_keys = record.required().map(|field| &field.key);
    let defaulted: Vec<_> = record.defaulted().collect();
    let partial = if required.is_empty() { quote!(#name) } else { quote!(__Partial) };
    let definition = (!required.is_empty()).then(|| partial_definition(record, generics));
    let reads = record.generated().map(|field| read(field, record));

    let all_fields = record.extra.map(|extra| {
        let collisions = record.fields.iter().map(|Field { key, ident, presence, .. }| match presence {
            Presence::Required | Presence::Optional => quote!(#key => true),
            Presence::Lenient | Presence::LenientRecord => quote!(#key => !self.#ident.is_absent()),
        });
        let kind = record.inline_kind().map(|(kind, _)| kind).into_iter();
        quote! {
            #[automatically_derived]
            #[doc(hidden)]
            impl #impl_generics __rt::AllFields for #name #type_generics #where_clause {
                type Partial = #partial #type_generics;

                #[inline]
                fn start() -> Self::Partial {
                    #partial { #(#required: __rt::None,)* #(#defaulted: __rt::Default::default(),)* }
                }

                #[inline]
                fn partial_extra(partial: &mut Self::Partial) -> &mut ::omtsf::Extra {
                    &mut partial.#extra
                }

                #[inline(always)]
                fn finish(partial: Self::Partial) -> __rt::Result<Self, &'static str> {
                    __rt::Ok(Self {
                        #(#required: partial.#required.ok_or(#required_keys)?,)*
                        #(#defaulted: partial.#defaulted,)*
                    })
                }

                #[inline]
                fn unknown_fields(&self) -> &::omtsf::Extra {
                    &self.#extra
                }

                fn collides(&self, key: &str) -> bool {
                    match key { #(#collisions,)* _ => false #(|| self.#kind.keys().contains(&key))* }
                }
            }
        }
    });
    quote! {
        #definition
        #all_fields

        #[automatically_derived]
        #[doc(hidden)]
        impl #impl_generics __rt::ReadFields for #partial #type_generics #where_clause {
            #[inline]
            #[allow(unused_variables)]
            fn read_field<'__de, __A: __rt::serde::de::MapAccess<'__de>>(
                &mut self,
                key: &[u8],
                map: &mut __A,
            ) -> __rt::Result<bool, __A::Error> {
                #(#reads)*
                __rt::Ok(false)
            }
        }
    }
}

fn partial_definition(record: &Record<'_>, generics: &Generics) -> TokenStream {
    let where_clause = &generics.where_clause;
    let fields = record.fields.iter().map(|Field { ident, declared_type, presence, .. }| match presence {
        Presence::Required => quote!(#ident: __rt::Option<#declared_type>),
        _ => quote!(#ident: #declared_type),
    });
    let skipped = record.skipped.iter().map(|syn::Field { ident, ty, .. }| quote!(#ident: #ty));
    let extra = record.extra.iter();
    quote! {
        #[allow(missing_debug_implementations, missing_docs, non_snake_case)]
        pub struct __Partial #generics #where_clause { #(#fields,)* #(#skipped,)* #(#extra: ::omtsf::Extra,)* }
    }
}

fn read(field: &Field<'_>, record: &Record<'_>) -> TokenStream {
    let Field { ident, key, value_type, .. } = field;
    let bytes = LitByteStr::new(key.as_bytes(), ident.span());
    let extra = record.extra;
    let is_list = argument_of(value_type, "Vec").is_some();
    let is_text = matches!(value_type, syn::Type::Path(name) if name.path.is_ident("Text"));
    let (function, more) = match field.presence {
        Presence::Required if field.role != Role::Plain => (quote!(read_kind), None),
        Presence::Required if is_text => (quote!(read_required_text), None),
        Presence::Required => (quote!(read_required), None),
        Presence::Optional if is_text => (quote!(read_optional_text), None),
        Presence::Optional if is_list => (quote!(read_list), None),
        Presence::Optional => (quote!(read_optional), None),
        Presence::Lenient => (quote!(read_lenient), Some(quote!(&mut self.#extra))),
        Presence::LenientRecord => (quote!(read_lenient_record), Some(quote!(&mut self.#extra))),
    };
    // With the type's span, a missing `Deserialize` is reported at the field.
    let slot = quote!(&mut self.#ident, #key, map, #more);
    let call = quote_spanned!(value_type.span()=> __rt::#function(#slot));
    quote! {
        if key == #bytes {
            return #call.map(|()| true);
        }
    }
}

fn writing(record: &Record<'_>, generics: &Generics) -> TokenStream {
    let name = &record.input.ident;
    let (impl_generics, type_generics, where_clause) = generics.split_for_impl();
    let keys = record.fields.iter().map(|field| &field.key);
    let inline_kind = record.inline_kind();
    let kind = inline_kind.iter().map(|(kind, _)| kind);
    let counts = record.generated().map(|Field { ident, presence, .. }| match presence {
        Presence::Required => quote!(1),
        _ => quote!(usize::from(!self.#ident.is_absent())),
    });
    let declared = record.generated().map(|field| {
        let (write, kind) = (write(field), inline_kind.iter().filter(|(_, after)| *after == field.ident));
        let kind = kind.map(|(kind, _)| kind);
        quote!(#write #(self.#kind.write_fields(map)?;)*)
    });
    let optional = record.generated().filter(|field| field.presence != Presence::Required);
    let clears = optional.map(|Field { key, ident, .. }| quote!(if key == #key { self.#ident.take(); }));
    let sorted = sorted_writes(record);
    quote! {
        #[automatically_derived]
        #[doc(hidden)]
        #[allow(unused_variables)]
        impl #impl_generics __rt::WriteFields for #name #type_generics #where_clause {
            const KEYS: &'static [&'static str] = &[#(#keys),*];

            #[inline]
            fn field_count(&self) -> usize {
                0 #(+ #counts)* #(+ self.#kind.field_count())*
            }

            #[inline]
            fn clear_field(&mut self, key: &str) {
                #(#clears)*
            }

            #[inline]
            fn write_fields<__M: __rt::serde::ser::SerializeMap>(&self, map: &mut __M) -> __rt::Result<(), __M::Error> {
                #(#declared)*
                __rt::Ok(())
            }

            #[inline]
            fn write_sorted_fields<const __FROM: u64, const __TO: u64, __M: __rt::serde::ser::SerializeMap>(
                &self,
                map: &mut __M,
            ) -> __rt::Result<(), __M::Error> {
                #sorted
                __rt::Ok(())
            }
        }
    }
}

/// The writes in key order. A kind's fields are asked for in the gaps between the record's own.
fn sorted_writes(record: &Record<'_>) -> TokenStream {
    let mut by_key: Vec<_> = record.generated().collect();
    by_key.sort_by_key(|field| &field.key);
    let mut gap_start = quote!(__FROM);
    let mut gap_until = |end: TokenStream| {
        let start = std::mem::replace(&mut gap_start, end.clone());
        record.inline_kind().map(|(kind, _)| quote!(self.#kind.write_sorted_fields::<#start, #end, __M>(map)?;))
    };
    let mut writes = TokenStream::new();
    for field in by_key {
        let (key, write) = (&field.key, write(field));
        let rank = quote!({ __rt::rank(#key) });
        writes.extend(gap_until(rank.clone()));
        writes.extend(quote!(if const { __FROM <= __rt::rank(#key) && __rt::rank(#key) < __TO } { #write }));
    }
    writes.extend(gap_until(quote!(__TO)));
    writes
}

fn write(Field { ident, key, presence, value_type, role, .. }: &Field<'_>) -> TokenStream {
    let function = if *presence == Presence::Required { quote!(write_required) } else { quote!(write_optional) };
    let value = if *role == Role::Plain { quote!(&self.#ident) } else { quote!(self.#ident.type_name()) };
    let slot = quote!(#value, #key, map);
    let call = quote_spanned!(value_type.span()=> __rt::#function(#slot));
    quote!(#call?;)
}

fn public_traits(record: &Record<'_>, generics: &Generics) -> TokenStream {
    let name = &record.input.ident;
    let (impl_generics, type_generics, where_clause) = generics.split_for_impl();
    let mut with_lifetime = generics.clone();
    with_lifetime.params.insert(0, parse_quote!('__de));
    let (de_generics, ..) = with_lifetime.split_for_impl();
    let extra = record.extra;
    let extension = record.extension.iter();
    quote! {
        #[automatically_derived]
        impl #impl_generics __rt::serde::Serialize for #name #type_generics #where_clause {
            fn serialize<__S: __rt::serde::Serializer>(&self, serializer: __S) -> __rt::Result<__S::Ok, __S::Error> {
                __rt::serialize_record(self, serializer)
            }
        }

        #[automatically_derived]
        impl #de_generics __rt::serde::Deserialize<'__de> for #name #type_generics #where_clause {
            #[inline]
            fn deserialize<__D: __rt::serde::Deserializer<'__de>>(deserializer: __D) -> __rt::Result<Self, __D::Error> {
                __rt::deserialize_record(deserializer)
            }
        }

        #[automatically_derived]
        impl #impl_generics ::omtsf::Record for #name #type_generics #where_clause {
            const FIELDS: &'static [&'static str] = <Self as __rt::WriteFields>::KEYS;

            fn extra(&self) -> &::omtsf::Extra {
                &self.#extra
            }

            fn extra_mut(&mut self) -> &mut ::omtsf::Extra {
                &mut self.#extra
            }
        }

        #(
            #[automatically_derived]
            impl #impl_generics ::omtsf::Extension for #name #type_generics #where_clause {
                const TYPE: &'static str = #extension;
            }
        )*
    }
}
