//! Reads the patterns and the fields of a `FromMatch`, and pairs each field with its group.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use regex_dfa_compiler::syntax::Group;
use regex_dfa_compiler::{Error, ErrorKind, printable};
use syn::ext::IdentExt;
use syn::{Attribute, Data, DeriveInput, Fields, Member, Token};

use crate::args::{self, nearest, unknown_option};
use crate::derive::{Settings, arguments, each_option, mistake, named};
use crate::field::{self, Field};
use crate::literal::Literal;

const PATTERN: &[&str] = &["pattern"];
const EXAMPLE: &str = r#"#[pattern("…")]"#;

/// A pattern, and what it makes.
pub(super) struct Rule {
    pub(super) literal: Literal,
    pub(super) name: Ident,
    /// `Self`, or `Self::Variant`.
    pub(super) path: TokenStream,
    pub(super) bindings: Vec<Binding>,
}

/// A field and its group.
pub(super) struct Binding {
    pub(super) field: Field,
    pub(super) is_option: bool,
    /// `None` if only the other patterns of its variant have one.
    pub(super) group: Option<usize>,
}

pub(super) fn rules(item: &DeriveInput, settings: &mut Settings) -> syn::Result<Vec<Rule>> {
    let own = patterns(&item.attrs, |name, input| settings.read(name, input, &[]))?;
    let variants = match &item.data {
        Data::Struct(data) => return rules_of(&item.ident, &quote!(Self), &data.fields, own),
        Data::Enum(data) if !data.variants.is_empty() => &data.variants,
        _ => {
            return Err(mistake(
                &item.ident,
                "`FromMatch` has nothing to make here",
                "derive it on a struct, or on an enum with variants",
            ));
        }
    };
    if let Some(literal) = own.first() {
        return Err(literal.error(format!(
            "an enum has no pattern of its own\nhelp: put `{EXAMPLE}` on each variant"
        )));
    }
    let mut rules = Vec::new();
    for variant in variants {
        let literals = patterns(&variant.attrs, |name, _| {
            Err(mistake(
                name,
                "a variant's pattern takes no options",
                "put them on the enum, as in `#[pattern(optimize = size)]`",
            ))
        })?;
        let name = &variant.ident;
        rules.extend(rules_of(name, &quote!(Self::#name), &variant.fields, literals)?);
    }
    Ok(rules)
}

/// The patterns in `attributes`. Their options go to `option`.
fn patterns(
    attributes: &[Attribute],
    mut option: impl FnMut(&Ident, syn::parse::ParseStream) -> syn::Result<()>,
) -> syn::Result<Vec<Literal>> {
    let mut literals = Vec::new();
    for attribute in named(attributes, PATTERN) {
        arguments(attribute, EXAMPLE, |input| {
            let has_pattern = !input.peek2(Token![=]);
            literals.extend(has_pattern.then(|| input.parse::<Literal>()).transpose()?);
            each_option(input, has_pattern, |name| option(&name, input))
        })?;
    }
    Ok(literals)
}

fn rules_of(
    name: &Ident,
    path: &TokenStream,
    fields: &Fields,
    literals: Vec<Literal>,
) -> syn::Result<Vec<Rule>> {
    if literals.is_empty() {
        return Err(mistake(
            name,
            &format!("`{name}` has no pattern"),
            &format!("add `{EXAMPLE}`"),
        ));
    }
    let has_several = literals.len() > 1;
    // A mistake in a pattern is reported when its own turn comes.
    let siblings =
        Vec::from_iter(literals.iter().filter_map(|literal| literal.pattern.groups().ok()));
    let rule = |literal: Literal| {
        let which = has_several.then(|| format!(" `{}`", printable(literal.pattern.text())));
        Ok(Rule {
            bindings: bind(fields, &literal, &siblings, &which.unwrap_or_default())?,
            literal,
            name: name.clone(),
            path: path.clone(),
        })
    };
    literals.into_iter().map(rule).collect()
}

/// What an error calls a field.
pub(super) fn name_of(member: &Member) -> String {
    match member {
        Member::Named(ident) => ident.unraw().to_string(),
        Member::Unnamed(index) => index.index.to_string(),
    }
}

/// `siblings` are the groups of all the patterns for these fields, and `which` tells this one from
/// them in a message.
fn bind(
    fields: &Fields,
    literal: &Literal,
    siblings: &[Vec<Group>],
    which: &str,
) -> syn::Result<Vec<Binding>> {
    let groups = literal.pattern.groups().map_err(|error| literal.error(error))?;
    let names: Vec<String> = fields.members().map(|member| name_of(&member)).collect();
    let is_tuple = matches!(fields, Fields::Unnamed(_));
    let is_spare = |&(index, group): &(usize, &Group)| match is_tuple {
        true => index >= names.len(),
        false => group.name.as_ref().is_some_and(|name| !names.contains(name)),
    };
    let mut spare = groups.iter().enumerate().filter(is_spare);

    let mut bindings = Vec::new();
    for (index, (written, member)) in fields.iter().zip(fields.members()).enumerate() {
        let name = &names[index];
        let find = |groups: &[Group]| match is_tuple {
            true => (index < groups.len()).then_some(index),
            false => groups.iter().position(|group| group.name.as_ref() == Some(name)),
        };
        let mut field = read_field(member, written)?;
        let is_option = field.strip_option();
        let Some(found) = find(&groups) else {
            let is_elsewhere = siblings.iter().any(|groups| find(groups).is_some());
            if is_option && is_elsewhere {
                bindings.push(Binding { field, is_option, group: None });
                continue;
            }
            let message = format!("field `{name}` has no group in the pattern{which}");
            let help = match nearest(name, spare.filter_map(|(_, group)| group.name.as_deref())) {
                Some(near) => format!("did you mean `{near}`?"),
                None if is_elsewhere => "add the group, or make the field an `Option`".to_owned(),
                None if is_tuple => {
                    format!(
                        "add one: tuple fields take the groups in order, and the pattern has {}",
                        groups.len()
                    )
                }
                None => format!("add `(?<{name}>…)` to the pattern"),
            };
            return Err(written.ident.as_ref().map_or_else(
                || mistake(&written.ty, &message, &help),
                |ident| mistake(ident, &message, &help),
            ));
        };
        if groups[found].is_optional && !is_option {
            let message = format!(
                "the group of field `{name}` may take no part in a match of the pattern{which}"
            );
            return Err(mistake(
                &written.ty,
                &message,
                "make the field an `Option`, or move the group out of its `?`, `*` or `|`",
            ));
        }
        bindings.push(Binding { field, is_option, group: Some(found + 1) });
    }
    let Some((index, group)) = spare.next() else { return Ok(bindings) };
    let shown =
        group.name.as_ref().map_or_else(|| (index + 1).to_string(), |name| format!("`{name}`"));
    let error = Error::new(
        ErrorKind::Rule,
        format!("group {shown} has no field"),
        "add a field for it, or write the group as `(?:…)`",
    );
    Err(literal.error(error.at(literal.pattern.text(), group.span.clone())))
}

fn read_field(member: Member, written: &syn::Field) -> syn::Result<Field> {
    let mut field = Field::new(member, &written.ty);
    for attribute in named(&written.attrs, PATTERN) {
        arguments(attribute, "#[pattern(with = function)]", |input| {
            each_option(input, false, |name| match name == "with" {
                true => args::set(&name, &mut field.with, field::function(&name, input)?),
                false => Err(unknown_option(&name, &["with"])),
            })
        })?;
    }
    Ok(field)
}
