//! Reads the patterns and the fields of a `FromMatch`, and pairs each field with its group.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use regex_dfa_compiler::syntax::Group;
use regex_dfa_compiler::{Error, ErrorKind, nearest, printable};
use syn::parse::ParseStream;
use syn::{Attribute, Data, DeriveInput, Fields, Member, Token};

use crate::args::{each_option, unknown_option};
use crate::derive::{DeriveOptions, arguments, named};
use crate::faults::{Faults, mistake};
use crate::field::FieldConversion;
use crate::literal::{PatternLiteral, SubpatternLiterals};

const PATTERN: &[&str] = &["pattern"];
const EXAMPLE: &str = r#"#[pattern("…")]"#;

/// A pattern, and the struct or the variant that a match of it makes.
pub(super) struct PatternRule {
    pub(super) literal: PatternLiteral,
    pub(super) name: Ident,
    /// `Self`, or `Self::Variant`.
    pub(super) path: TokenStream,
    pub(super) bindings: Vec<Binding>,
}

/// A field and its group.
pub(super) struct Binding {
    pub(super) field: FieldConversion,
    /// Whether the field is an `Option`. If so, `field` converts to the type inside it.
    pub(super) is_option: bool,
    /// The number of the group, or `None` if only the variant's other patterns have a group for the field.
    pub(super) group: Option<usize>,
}

/// A struct or a variant, with its patterns.
struct Constructor<'a> {
    name: &'a Ident,
    path: TokenStream,
    fields: &'a Fields,
    /// `None` if one of the patterns could not be read.
    literals: Option<Vec<PatternLiteral>>,
}

/// Reads each rule that can be read. The faults are left in `options`.
pub(super) fn rules(item: &DeriveInput, options: &mut DeriveOptions) -> Vec<PatternRule> {
    let mut faults = Faults::default();
    let own = patterns(&item.attrs, &mut faults, &mut |name, input| options.read(name, input, &[]));
    // An enum's own pattern was probably meant for a variant, so that a variant has none is no second fault.
    let is_misplaced =
        matches!(item.data, Data::Enum(_)) && own.as_ref().is_some_and(|own| !own.is_empty());
    let mut constructors = constructors(item, own, &mut faults);
    let subpatterns = &options.common.subpatterns;
    subpatterns.expand(
        constructors.iter_mut().flat_map(|each| each.literals.iter_mut().flatten()),
        &mut faults,
    );

    let mut rules = Vec::new();
    for Constructor { name, path, fields, literals } in constructors {
        if literals.as_ref().is_some_and(Vec::is_empty) && !is_misplaced {
            let message = format!("`{name}` has no pattern");
            faults.add(mistake(name, &message, &format!("add `{EXAMPLE}`")));
        }
        let (fields, literals) = (read_fields(fields, &mut faults), literals.unwrap_or_default());
        // A mistake in a pattern is reported when it is compiled.
        let siblings: Vec<_> = literals
            .iter()
            .map(|literal| literal.pattern.groups().ok().filter(|_| !literal.is_broken))
            .collect();
        for (literal, groups) in literals.into_iter().zip(&siblings) {
            let bindings = groups.as_ref().map_or(Vec::new(), |groups| {
                Pairing { literal: &literal, groups, siblings: &siblings, subpatterns }
                    .bind(&fields, &mut faults)
            });
            rules.push(PatternRule { literal, name: name.clone(), path: path.clone(), bindings });
        }
    }
    options.common.faults = faults;
    rules
}

/// The struct with its `own` patterns, or else each variant of the enum.
fn constructors<'a>(
    item: &'a DeriveInput,
    own: Option<Vec<PatternLiteral>>,
    faults: &mut Faults,
) -> Vec<Constructor<'a>> {
    let variants = match &item.data {
        Data::Struct(data) => {
            return vec![Constructor {
                name: &item.ident,
                path: quote!(Self),
                fields: &data.fields,
                literals: own,
            }];
        }
        Data::Enum(data) if !data.variants.is_empty() => &data.variants,
        _ => {
            let help = "derive it on a struct, or on an enum with variants";
            faults.add(mistake(&item.ident, "`FromMatch` has nothing to make here", help));
            return Vec::new();
        }
    };
    if let Some(literal) = own.iter().flatten().next() {
        let message =
            format!("an enum has no pattern of its own\nhelp: put `{EXAMPLE}` on each variant");
        faults.add(syn::Error::new(literal.span, message));
    }
    let constructor = |variant: &'a syn::Variant| {
        let literals = patterns(&variant.attrs, faults, &mut |name, _| {
            let help = "put them on the enum, as in `#[pattern(optimize = size)]`";
            Err(mistake(name, "a variant's pattern takes no options", help))
        });
        let name = &variant.ident;
        Constructor { name, path: quote!(Self::#name), fields: &variant.fields, literals }
    };
    variants.iter().map(constructor).collect()
}

/// Reads the patterns in `attributes`, and hands each option to `option`. Returns `None` if a pattern is at fault.
fn patterns(
    attributes: &[Attribute],
    faults: &mut Faults,
    option: &mut dyn FnMut(&Ident, ParseStream) -> syn::Result<()>,
) -> Option<Vec<PatternLiteral>> {
    let (mut literals, mut is_whole) = (Vec::new(), true);
    for attribute in named(attributes, PATTERN) {
        let outcome = arguments(attribute, EXAMPLE, |input| {
            let has_pattern = !input.peek2(Token![=])
                && !input.fork().parse::<Ident>().is_ok_and(|name| name == "subpattern");
            literals.extend(has_pattern.then(|| input.parse::<PatternLiteral>()).transpose()?);
            each_option(input, has_pattern, faults, &mut |name| option(&name, input));
            Ok(())
        });
        is_whole &= faults.note(outcome).is_some();
    }
    is_whole.then_some(literals)
}

/// A pattern whose groups are to be paired with fields.
struct Pairing<'a> {
    literal: &'a PatternLiteral,
    groups: &'a [Group],
    /// The groups of each pattern of the same struct or variant, where those are known.
    siblings: &'a [Option<Vec<Group>>],
    subpatterns: &'a SubpatternLiterals,
}

impl Pairing<'_> {
    /// Pairs each field with its group, and reports the groups that are left over.
    fn bind(&self, fields: &[FieldConversion], faults: &mut Faults) -> Vec<Binding> {
        let names: Vec<_> = fields.iter().map(FieldConversion::name).collect();
        let is_tuple =
            fields.first().is_some_and(|field| matches!(field.member, Member::Unnamed(_)));
        let is_spare = |&(index, group): &(usize, &Group)| match is_tuple {
            true => index >= names.len(),
            false => group.name.as_ref().is_some_and(|name| !names.contains(name)),
        };
        let mut spare = self.groups.iter().enumerate().filter(is_spare).collect();
        let bindings = fields
            .iter()
            .filter_map(|field| faults.note(self.binding(field, &mut spare)))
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
            let (span, error) =
                (self.literal.span, self.literal.pattern.blame_range(error, group.span.clone()));
            faults.add(self.subpatterns.blame(&[span], span, error));
        }
        bindings
    }

    /// Finds the group of the `written` field. If the field's name looks like a misspelling of one of the `spare`
    /// groups, that group is taken off the list, so that the mistake is reported once.
    fn binding(
        &self,
        written: &FieldConversion,
        spare: &mut Vec<(usize, &Group)>,
    ) -> syn::Result<Binding> {
        let (Self { groups, siblings, .. }, mut field) = (self, written.clone());
        let (name, is_option) = (&field.name(), field.strip_option());
        let which = match siblings.len() {
            1 => String::new(),
            _ => format!(" `{}`", printable(self.literal.pattern.written())),
        };
        let find = |groups: &[Group]| match &written.member {
            Member::Unnamed(index) => {
                Some(index.index as usize).filter(|&index| index < groups.len())
            }
            Member::Named(_) => groups.iter().position(|group| group.name.as_ref() == Some(name)),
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
                None if matches!(written.member, Member::Unnamed(_)) => format!(
                    "add one: tuple fields take the groups in order, and the pattern has {}",
                    groups.len()
                ),
                None => format!("add `(?<{name}>…)` to the pattern"),
            };
            return Err(match &written.member {
                Member::Named(ident) => mistake(ident, &message, &help),
                Member::Unnamed(_) => mistake(&written.ty, &message, &help),
            });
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

/// Reads the `#[pattern(with = …)]` of each field.
fn read_fields(fields: &Fields, faults: &mut Faults) -> Vec<FieldConversion> {
    let mut conversions: Vec<_> = FieldConversion::of_each(fields).collect();
    for (conversion, field) in conversions.iter_mut().zip(fields) {
        for attribute in named(&field.attrs, PATTERN) {
            let outcome = arguments(attribute, "#[pattern(with = function)]", |input| {
                each_option(input, false, faults, &mut |name| match name == "with" {
                    true => conversion.read_with(&name, input),
                    false => Err(unknown_option(&name, &["with"])),
                });
                Ok(())
            });
            faults.note(outcome);
        }
    }
    conversions
}
