//! Reads the patterns and the fields of a `FromMatch`, and pairs each field with its group.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use regex_dfa_compiler::syntax::Group;
use regex_dfa_compiler::{Error, ErrorKind, Pattern, nearest, printable};
use syn::Token;
use syn::parse::ParseStream;

use crate::args::{self, each_option, unknown_option};
use crate::derive::{Settings, arguments, mistake, named};
use crate::faults::Faults;
use crate::field::{self, Field};
use crate::item::{self, Attribute, Body, Item, Variant};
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

/// The rules that could be read. Its faults go to `settings`.
pub(super) fn rules(item: &Item, settings: &mut Settings) -> Vec<Rule> {
    let mut faults = Faults::default();
    let own =
        patterns(&item.attributes, &mut faults, &mut |name, input| settings.read(name, input, &[]));
    // An enum's own pattern was probably meant for a variant, and is the one fault.
    let is_misplaced =
        matches!(item.body, Body::Enum(_)) && own.as_ref().is_some_and(|own| !own.is_empty());
    let mut shapes = Vec::new();
    match &item.body {
        Body::Struct(fields) => shapes.push((&item.name, quote!(Self), fields, own)),
        Body::Enum(variants) if !variants.is_empty() => {
            for literal in own.iter().flatten().take(1) {
                faults.add(literal.error(format!(
                    "an enum has no pattern of its own\nhelp: put `{EXAMPLE}` on each variant"
                )));
            }
            for Variant { attributes, name, fields, .. } in variants {
                let literals = patterns(attributes, &mut faults, &mut |name, _| {
                    Err(mistake(
                        name,
                        "a variant's pattern takes no options",
                        "put them on the enum, as in `#[pattern(optimize = size)]`",
                    ))
                });
                shapes.push((name, quote!(Self::#name), fields, literals));
            }
        }
        _ => faults.add(mistake(
            &item.name,
            "`FromMatch` has nothing to make here",
            "derive it on a struct, or on an enum with variants",
        )),
    }
    let subpatterns = &settings.common.subpatterns;
    subpatterns.expand(
        &mut shapes.iter_mut().flat_map(|shape| shape.3.iter_mut().flatten()).collect::<Vec<_>>(),
        &mut faults,
    );

    let mut rules = Vec::new();
    for (name, path, fields, literals) in shapes {
        if literals.as_ref().is_some_and(Vec::is_empty) && !is_misplaced {
            faults.add(mistake(
                name,
                &format!("`{name}` has no pattern"),
                &format!("add `{EXAMPLE}`"),
            ));
        }
        let fields: Vec<_> =
            fields.iter().map(|written| (read_field(written, &mut faults), written)).collect();
        let literals = literals.unwrap_or_default();
        // A mistake in a pattern is reported when it is compiled.
        let groups: Vec<_> = literals
            .iter()
            .map(|literal| literal.pattern.groups().ok().filter(|_| !literal.is_broken))
            .collect();
        for (literal, own) in literals.iter().zip(&groups) {
            let which = if literals.len() > 1 {
                format!(" `{}`", printable(literal.pattern.written()))
            } else {
                String::new()
            };
            let blame = |error| subpatterns.blame(&[literal.span], literal.span, error);
            let pairing = own.as_ref().map(|own| Pairing {
                pattern: &literal.pattern,
                groups: own,
                siblings: &groups,
                which: &which,
                blame: &blame,
            });
            let bindings = pairing.map_or(Vec::new(), |pairing| pairing.bind(&fields, &mut faults));
            rules.push(Rule {
                literal: literal.clone(),
                name: name.clone(),
                path: path.clone(),
                bindings,
            });
        }
    }
    settings.common.faults = faults;
    rules
}

/// The patterns in `attributes`, unless one could not be read. Their options go to `option`.
fn patterns(
    attributes: &[Attribute],
    faults: &mut Faults,
    option: &mut dyn FnMut(&Ident, ParseStream) -> syn::Result<()>,
) -> Option<Vec<Literal>> {
    let (mut literals, mut is_whole) = (Vec::new(), true);
    for attribute in named(attributes, PATTERN) {
        let outcome = arguments(attribute, EXAMPLE, |input| {
            let has_pattern = !input.peek2(Token![=])
                && !input.fork().parse::<Ident>().is_ok_and(|name| name == "subpattern");
            literals.extend(has_pattern.then(|| input.parse::<Literal>()).transpose()?);
            each_option(input, has_pattern, faults, &mut |name| option(&name, input));
            Ok(())
        });
        is_whole &= faults.note(outcome).is_some();
    }
    is_whole.then_some(literals)
}

/// A pattern whose groups are to be paired with fields.
struct Pairing<'a> {
    pattern: &'a Pattern,
    groups: &'a [Group],
    /// The groups of all the patterns for these fields, where those are known.
    siblings: &'a [Option<Vec<Group>>],
    /// What tells it from those in a message.
    which: &'a str,
    blame: &'a dyn Fn(Error) -> syn::Error,
}

impl Pairing<'_> {
    fn bind(&self, fields: &[(Field, &item::Field)], faults: &mut Faults) -> Vec<Binding> {
        let names: Vec<_> = fields.iter().map(|field| field.0.member.name()).collect();
        let is_tuple = fields.first().is_some_and(|field| field.1.member.ident().is_none());
        let is_spare = |&(index, group): &(usize, &Group)| match is_tuple {
            true => index >= names.len(),
            false => group.name.as_ref().is_some_and(|name| !names.contains(name)),
        };
        let mut spare = self.groups.iter().enumerate().filter(is_spare).collect();
        let bindings = (0..)
            .zip(fields)
            .filter_map(|(index, field)| faults.note(self.binding(index, field, &mut spare)))
            .collect();
        for (index, group) in spare {
            let shown = group
                .name
                .as_ref()
                .map_or_else(|| (index + 1).to_string(), |name| format!("`{name}`"));
            let error = Error::new(
                ErrorKind::Rule,
                format!("group {shown} has no field"),
                "add a field for it, or write the group as `(?:…)`",
            );
            faults.add((self.blame)(self.pattern.blame_range(error, group.span.clone())));
        }
        bindings
    }

    /// That of the field at `index`. If it was meant to have one of the `spare` groups, that is spare no more.
    fn binding(
        &self,
        index: usize,
        (field, written): &(Field, &item::Field),
        spare: &mut Vec<(usize, &Group)>,
    ) -> syn::Result<Binding> {
        let (Self { groups, siblings, which, .. }, mut field) = (self, field.clone());
        let (name, is_option) = (&field.member.name(), field.strip_option());
        let find = |groups: &[Group]| match written.member.ident() {
            None => (index < groups.len()).then_some(index),
            Some(_) => groups.iter().position(|group| group.name.as_ref() == Some(name)),
        };
        let Some(found) = find(groups) else {
            let is_elsewhere = siblings
                .iter()
                .any(|groups| groups.as_ref().is_none_or(|groups| find(groups).is_some()));
            if is_option && is_elsewhere {
                return Ok(Binding { field, is_option, group: None });
            }
            let message = format!("field `{name}` has no group in the pattern{which}");
            let near = nearest(name, &mut spare.iter().filter_map(|spare| spare.1.name.as_deref()));
            spare.retain(|spare| near.is_none() || spare.1.name.as_deref() != near);
            let help = match near {
                Some(near) => format!("did you mean `{near}`?"),
                None if is_elsewhere => "add the group, or make the field an `Option`".to_owned(),
                None if written.member.ident().is_none() => format!(
                    "add one: tuple fields take the groups in order, and the pattern has {}",
                    groups.len()
                ),
                None => format!("add `(?<{name}>…)` to the pattern"),
            };
            return Err(written.member.ident().map_or_else(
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
        Ok(Binding { field, is_option, group: Some(found + 1) })
    }
}

fn read_field(written: &item::Field, faults: &mut Faults) -> Field {
    let mut field = Field::new(written);
    for attribute in named(&written.attributes, PATTERN) {
        let outcome = arguments(attribute, "#[pattern(with = function)]", |input| {
            each_option(input, false, faults, &mut |name| match name == "with" {
                true => args::set(&name, &mut field.with, field::function(&name, input)?),
                false => Err(unknown_option(&name, &["with"])),
            });
            Ok(())
        });
        faults.note(outcome);
    }
    field
}
