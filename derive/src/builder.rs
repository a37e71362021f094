//! Generates `new` and the chainable setters.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::ext::IdentExt;

use crate::input::{Field, Presence, Record, Role};

pub(crate) fn expand(record: &Record<'_>) -> TokenStream {
    let has_kind = record.fields.iter().any(|field| matches!(field.role, Role::Kind { .. }));
    if !record.has_builder && !has_kind {
        return TokenStream::new();
    }
    let syn::DeriveInput { ident: name, vis, generics, .. } = record.input;
    let (impl_generics, type_generics, where_clause) = generics.split_for_impl();
    let required: Vec<_> = record.required().map(|field| field.ident).collect();
    let required_types = record.required().map(|field| field.value_type);
    let defaulted = record.defaulted();
    if has_kind {
        // Nodes and edges write their own `new` and `PartialEq` on these two, and so name no other field.
        let compared = record.generated().map(|field| field.ident).chain(record.extra);
        return quote! {
            #[allow(dead_code)]
            impl #name {
                #[inline]
                fn from_required(#(#required: #required_types),*) -> Self {
                    Self { #(#required,)* #(#defaulted: ::core::default::Default::default(),)* }
                }

                fn has_equal_fields(&self, other: &Self) -> bool {
                    #(self.#compared == other.#compared)&&*
                }
            }
        };
    }
    let optional = record.fields.iter().filter(|field| field.presence != Presence::Required);
    let setters = optional.map(|field| setter(field, vis));
    quote! {
        #[allow(dead_code, clippy::new_without_default, clippy::too_many_arguments)]
        impl #impl_generics #name #type_generics #where_clause {
            /// A record with every optional field absent.
            #vis fn new(#(#required: impl ::core::convert::Into<#required_types>),*) -> Self {
                Self { #(#required: #required.into(),)* #(#defaulted: ::core::default::Default::default(),)* }
            }

            #(#setters)*
        }
    }
}

fn setter(field: &Field<'_>, vis: &syn::Visibility) -> TokenStream {
    let Field { ident, value_type, key, .. } = field;
    let method = format_ident!("with_{}", ident.unraw());
    let doc = format!("Sets `{key}`.");
    quote! {
        #[doc = #doc]
        #[must_use]
        #vis fn #method(mut self, value: impl ::omtsf::IntoField<#value_type>) -> Self {
            self.#ident = ::omtsf::IntoField::into_field(value);
            self
        }
    }
}
