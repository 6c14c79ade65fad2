//! In each crate, imports run one way: from a folder to those before it, and never in a circle.
//!
//! A file *imports* the file that defines what any of its paths names, through however many
//! re-exports. Unit tests and comments are not looked at.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Item, UseTree, Visibility};

/// The ends of the names of the files that only unit tests use.
const TEST_FILES: [&str; 3] = ["tests.rs", "stages.rs", "samples.rs"];

/// The segments of a path. A module is known by its path from the root of the crate.
type Segments = Vec<String>;

/// The names and paths in one module.
#[derive(Default)]
struct Module {
    file: String,
    /// The names of its own items, but for those that macros declare.
    items: BTreeSet<String>,
    /// What each `use` binds.
    bindings: BTreeMap<String, Segments>,
    /// The modules of its `use …::*`.
    globs: Vec<Segments>,
    /// Every path that it uses, as written. A re-export is no use.
    paths: Vec<Segments>,
}

/// The modules of a crate.
#[derive(Default)]
struct Crate {
    modules: BTreeMap<Segments, Module>,
}

/// Adds one module of a file to a [`Crate`].
struct Reader<'a> {
    modules: &'a mut BTreeMap<Segments, Module>,
    file: &'a str,
    name: Segments,
}

impl Reader<'_> {
    fn module(&mut self) -> &mut Module {
        let module = self.modules.entry(self.name.clone()).or_default();
        module.file = self.file.to_owned();
        module
    }

    fn read_use(&mut self, tree: &UseTree, mut path: Segments, is_reexport: bool) {
        let (last, alias) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.read_use(&step.tree, path, is_reexport);
            }
            UseTree::Group(group) => {
                for tree in &group.items {
                    self.read_use(tree, path.clone(), is_reexport);
                }
                return;
            }
            UseTree::Glob(_) => return self.module().globs.push(path),
            UseTree::Name(name) => (&name.ident, None),
            UseTree::Rename(rename) => (&rename.ident, Some(rename.rename.to_string())),
        };
        if last != "self" {
            path.push(last.to_string());
        }
        if !is_reexport {
            self.module().paths.push(path.clone());
        }
        self.module().bindings.insert(alias.unwrap_or_else(|| path[path.len() - 1].clone()), path);
    }

    /// Reads the tokens of a macro: as items where they are that, and otherwise for each `a::b`.
    /// `$crate::a` is left out, since it is the macro's caller that uses it.
    fn read_tokens(&mut self, tokens: TokenStream) {
        if let Ok(items) = syn::parse2(tokens.clone()) {
            return self.visit_file(&items);
        }
        let (mut path, mut colons, mut after_dollar) = (Segments::new(), 0, false);
        for token in tokens {
            let is_punct = |c| matches!(&token, TokenTree::Punct(punct) if punct.as_char() == c);
            if is_punct(':') {
                colons += 1;
                continue;
            }
            if colons != 2 {
                self.end_path(&mut path);
            }
            match &token {
                TokenTree::Ident(ident) if after_dollar => path.push(format!("${ident}")),
                TokenTree::Ident(ident) => path.push(ident.to_string()),
                TokenTree::Group(group) => self.read_tokens(group.stream()),
                _ => {}
            }
            (colons, after_dollar) = (0, is_punct('$'));
        }
        self.end_path(&mut path);
    }

    fn end_path(&mut self, path: &mut Segments) {
        let path = std::mem::take(path);
        if path.len() > 1 {
            self.module().paths.push(path);
        }
    }
}

impl Visit<'_> for Reader<'_> {
    fn visit_item(&mut self, item: &Item) {
        let name = match item {
            Item::Const(item) => &item.ident,
            Item::Enum(item) => &item.ident,
            Item::Fn(item) if item.attrs.iter().any(|attr| attr.path().is_ident("test")) => return,
            Item::Fn(item) => &item.sig.ident,
            Item::Static(item) => &item.ident,
            Item::Struct(item) => &item.ident,
            Item::Trait(item) => &item.ident,
            Item::Type(item) => &item.ident,
            _ => return visit::visit_item(self, item),
        };
        self.module().items.insert(name.to_string());
        visit::visit_item(self, item);
    }

    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        if item.content.is_some() && item.ident != "tests" {
            self.name.push(item.ident.to_string());
            self.module();
            visit::visit_item_mod(self, item);
            self.name.pop();
        }
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.read_use(&item.tree, Vec::new(), !matches!(item.vis, Visibility::Inherited));
    }

    /// `pub(crate)` holds a path, but uses nothing.
    fn visit_visibility(&mut self, _: &Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        if path.leading_colon.is_none() {
            let segments = path.segments.iter().map(|segment| segment.ident.to_string());
            self.module().paths.push(segments.collect());
        }
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        self.read_tokens(call.tokens.clone());
    }
}

impl Crate {
    /// Reads the crate `name` of this workspace.
    fn read(name: &str) -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(name).join("src");
        let (mut krate, mut pending) = (Self::default(), vec![root.clone()]);
        while let Some(path) = pending.pop() {
            if let Ok(entries) = fs::read_dir(&path) {
                pending.extend(entries.map(|entry| entry.unwrap().path()));
            } else if path.extension().is_some_and(|end| end == "rs") {
                let file = path.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/");
                if !TEST_FILES.iter().any(|end| file.ends_with(end)) {
                    krate.add(&file, &fs::read_to_string(&path).unwrap());
                }
            }
        }
        krate
    }

    /// Adds `file`, a path from `src`.
    fn add(&mut self, file: &str, text: &str) {
        let name = file.trim_end_matches(".rs").split('/');
        let name = name.filter(|part| !["lib", "main", "mod"].contains(part));
        let mut reader =
            Reader { modules: &mut self.modules, file, name: name.map(String::from).collect() };
        reader.module();
        reader.visit_file(&syn::parse_file(text).unwrap());
    }

    /// The module that `path` names, or that defines what it names, when it is written in `module`.
    /// Returns `None` for a local name or an item of another crate.
    fn resolve(&self, module: &[String], path: &[String]) -> Option<Segments> {
        let Some((first, rest)) = path.split_first() else { return Some(module.to_vec()) };
        // A macro may have declared an item that its module does not list.
        let inside = |module: &[String]| self.resolve(module, rest).or(Some(module.to_vec()));
        match first.as_str() {
            "crate" => return inside(&[]),
            "self" => return inside(module),
            "super" => return inside(module.split_last()?.1),
            _ => {}
        }
        let (own, child) = (self.modules.get(module)?, [module, &path[..1]].concat());
        let is_child = self.modules.contains_key(&child);
        // A function may share the name of a module. Only a re-exported one is told from it.
        if is_child && !rest.is_empty() {
            inside(&child)
        } else if own.items.contains(first) && !is_child {
            Some(module.to_vec())
        } else if let Some(bound) = own.bindings.get(first) {
            // After `use name::name`, the first of the two is still another crate.
            let is_foreign = bound[0] == *first && (!is_child || bound.len() == 1);
            if is_foreign { None } else { self.resolve(module, &[bound, rest].concat()) }
        } else if is_child {
            Some(child)
        } else {
            self.resolve_by_glob(module, path)
        }
    }

    /// [`Self::resolve`] for a path that starts with a name from a `use …::*` of this crate.
    fn resolve_by_glob(&self, module: &[String], path: &[String]) -> Option<Segments> {
        let is_ours = |glob: &&Segments| {
            ["crate", "self", "super"].contains(&&*glob[0])
                || self.modules.contains_key(&[module, &glob[..1]].concat())
        };
        self.modules[module].globs.iter().filter(is_ours).find_map(|glob| {
            let from = self.resolve(module, glob).filter(|from| from != module)?;
            self.resolve(&from, path)
        })
    }

    /// Each file, with each other file that it imports.
    fn imports(&self) -> BTreeSet<(&str, &str)> {
        let mut imports = BTreeSet::new();
        for (name, module) in &self.modules {
            for target in module.paths.iter().filter_map(|path| self.resolve(name, path)) {
                imports.insert((&*module.file, &*self.modules[&target].file));
            }
        }
        imports.retain(|(from, to)| from != to);
        imports
    }

    /// The imports that go against `order`, which names each file or folder of `src`.
    fn backward_imports(&self, order: &str) -> Vec<(&str, &str)> {
        let rank = |file: &str| {
            let top = file.split(['/', '.']).next().unwrap();
            let rank = order.split(' ').position(|known| known == top);
            rank.unwrap_or_else(|| panic!("{top} has no place in the order"))
        };
        self.imports().into_iter().filter(|(from, to)| rank(from) < rank(to)).collect()
    }

    /// The groups of files that import each other in a circle. A file may use what the `mod.rs` of
    /// a folder around it defines, as a child module usually does.
    fn circles(&self) -> Vec<Vec<&str>> {
        let is_to_parent = |&(from, to): &(&str, &str)| {
            let mut folders =
                ["mod.rs", "lib.rs", "main.rs"].iter().filter_map(|end| to.strip_suffix(end));
            folders.any(|folder| {
                (folder.is_empty() || folder.ends_with('/')) && from.starts_with(folder)
            })
        };
        let imports = self.imports().into_iter().filter(|import| !is_to_parent(import));
        let mut groups = kosaraju_scc(&DiGraphMap::<_, ()>::from_edges(imports));
        groups.retain(|group| group.len() > 1);
        groups.iter_mut().for_each(|group| group.sort());
        groups
    }
}

/// Each crate of the workspace, by its name.
static CRATES: LazyLock<BTreeMap<String, Crate>> = LazyLock::new(|| {
    let folders = fs::read_dir(env!("CARGO_MANIFEST_DIR")).unwrap();
    let names = folders.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names
        .filter(|name| name.starts_with("regex-dfa-"))
        .map(|name| (name.clone(), Crate::read(&name)))
        .collect()
});

#[test]
fn imports_run_one_way() {
    let orders = [
        ("regex-dfa-format", "macros wire kernels automata tables lib"),
        (
            "regex-dfa-compiler",
            "numbering error options limits graph syntax alphabet positions dfa write encode diagnose targets lib",
        ),
        ("regex-dfa-kernels", "macros steps simd kernel engine lib"),
        (
            "regex-dfa-runtime",
            "target haystack convert stream dfa regex set bytes compat from_match lex macros lib",
        ),
        (
            "regex-dfa-expand",
            "faults tokens item literal args emit code capture searcher rules field derive dfa regex regex_set from_match lex logos lib",
        ),
    ];
    for (name, order) in orders {
        assert_eq!(CRATES[name].backward_imports(order), [], "in {name}");
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    for (name, krate) in &*CRATES {
        let circles = krate.circles();
        assert!(circles.is_empty(), "in {name}: {circles:?}");
    }
}

/// A crate in which `high/b.rs` imports `low/a.rs`, and that file has `text`.
fn with_low_file(text: &str) -> Crate {
    let mut krate = Crate::default();
    krate.add("lib.rs", "mod high; mod low; pub use high::*;");
    krate.add("high/mod.rs", "mod b; pub use b::{B, B as Alias};");
    krate.add("high/b.rs", "pub struct B(crate::low::a::A);");
    krate.add("low/mod.rs", "pub mod a; struct Shared(a::A);");
    krate.add("low/a.rs", text);
    krate
}

#[test]
fn every_form_of_import_is_seen() {
    for text in [
        "use crate::high::b::B;",
        "use crate::{low, high::{self, B}};",
        "use super::super::high::Alias as C;",
        "use crate::B;",
        "use crate::high; fn f() { high::B::new(); }",
        "use crate::high::*; fn f(_: Vec<B>) {}",
        "fn f() { assert!(1 < crate::high::B::LEN); }",
        "if_small! { { fn f() { use crate::{B}; } } else {} }",
        "mod inner { type C = crate::Alias; }",
    ] {
        let krate = with_low_file(text);
        assert_eq!(krate.circles(), [["high/b.rs", "low/a.rs"]], "{text}");
        assert!(
            krate.backward_imports("low high lib").contains(&("low/a.rs", "high/b.rs")),
            "{text}"
        );
    }
}

#[test]
fn comments_tests_other_crates_and_the_parent_make_no_circle() {
    for text in [
        "/// [`crate::high::B`]\npub(crate) struct A;",
        "#[cfg(test)] mod tests { use crate::high::B; }",
        "use other::high::B;",
        "macro_rules! m { () => { $crate::high::B } }",
        "use super::Shared;",
    ] {
        let krate = with_low_file(text);
        assert!(
            krate.circles().is_empty() && krate.backward_imports("low high lib").is_empty(),
            "{text}"
        );
    }
}
