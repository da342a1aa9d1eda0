//! Imports never point up the table in docs/architecture.md, and never go round in a circle.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::Path;

/// Each module by its path, such as `crate::base::file`, with the paths that its code names.
type Modules = BTreeMap<String, Vec<String>>;

/// Each module with the modules that it imports.
type Imports = BTreeMap<String, BTreeSet<String>>;

fn read(path: &Path, module: &str, all: &mut Modules) {
    for entry in path.read_dir().unwrap() {
        let path = entry.unwrap().path();
        let own = match path.file_stem().unwrap().to_str().unwrap() {
            "lib" | "mod" => module.to_owned(),
            name => format!("{module}::{name}"),
        };
        if path.is_dir() {
            read(&path, &own, all);
        } else if path.extension().is_some_and(|kind| kind == "rs") {
            all.insert(own, paths(&std::fs::read_to_string(path).unwrap()));
        }
    }
}

/// The paths in a file, without its comments and its tests. `a::{b, c}` gives `a::b` and `a::c`.
fn paths(text: &str) -> Vec<String> {
    let lines = text.lines().take_while(|&line| line != "mod tests {");
    let code = lines.map(|line| line.split("//").next().unwrap()).collect::<Vec<_>>().join("\n");
    let is_end = |letter: char| !letter.is_alphanumeric() && !"_:".contains(letter);
    let (mut found, mut prefixes) = (Vec::new(), vec![String::new()]);
    for piece in code.split_inclusive(is_end) {
        let path = prefixes[prefixes.len() - 1].clone() + piece.trim_end_matches(is_end);
        if piece.ends_with("::{") {
            prefixes.push(path);
            continue;
        }
        if piece.ends_with('}') && prefixes.len() > 1 {
            prefixes.pop();
        }
        found.extend((path.contains("::") && !path.ends_with(':')).then_some(path));
    }
    found
}

/// The module that a path leads to, and the name that it takes from there.
fn resolve<'a>(all: &Modules, from: &str, path: &'a str) -> (String, Option<&'a str>) {
    let mut module = from.to_owned();
    for step in path.split("::") {
        module = match step {
            "crate" => step.to_owned(),
            "super" => module.rsplit_once("::").unwrap().0.to_owned(),
            _ if all.contains_key(&format!("{module}::{step}")) => format!("{module}::{step}"),
            _ => return (module, Some(step)),
        };
    }
    (module, None)
}

/// The same module, or the one below it that it has the name from.
fn home(all: &Modules, from: &str, path: &str) -> String {
    let (module, name) = resolve(all, from, path);
    let gives = |path: &&String| {
        let (source, own) = resolve(all, &module, path);
        module != from && name.is_some() && own == name && is_below(&source, &module)
    };
    all[&module].iter().find(gives).map_or(module.clone(), |path| home(all, &module, path))
}

fn is_below(module: &str, other: &str) -> bool {
    module.starts_with(&format!("{other}::"))
}

fn modules(folder: &str) -> Modules {
    let mut all = Modules::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), "crate", &mut all);
    all
}

/// A name that comes through a `mod.rs` counts for that file and for its home. A file may use what a
/// `mod.rs` above it defines, although that one imports it.
fn imports(all: &Modules) -> Imports {
    let imported = |module: &String| {
        let files = |path: &String| [resolve(all, module, path).0, home(all, module, path)];
        let files = all[module].iter().flat_map(files);
        files.filter(|file| file != module && !is_below(module, file)).collect()
    };
    all.keys().map(|module| (module.clone(), imported(module))).collect()
}

/// The shortest chain of imports that leads from a file back to it.
fn circle<'a>(imports: &'a Imports, start: &'a str) -> Option<Vec<&'a str>> {
    let (mut chains, mut seen) = (VecDeque::from([vec![start]]), BTreeSet::new());
    while let Some(chain) = chains.pop_front() {
        for next in imports[chain[chain.len() - 1]].iter().filter(|&next| seen.insert(next)) {
            let longer = [&chain[..], &[next]].concat();
            if next == start {
                return Some(longer);
            }
            chains.push_back(longer);
        }
    }
    None
}

fn circles(all: &Modules) -> Vec<String> {
    let imports = imports(all);
    all.keys().filter_map(|start| Some(circle(&imports, start)?.join(" -> "))).collect()
}

#[test]
fn imports_point_down() {
    let all = modules("src");
    let table = include_str!("../../docs/architecture.md").lines();
    let rows: Vec<_> = table.filter_map(|line| line.split('|').nth(1)).collect();
    // lib.rs stands above the table.
    let row = |module: &str| {
        let name = module.split("::").nth(1)?;
        let has = |row: &&str| {
            row.contains(&format!("`{name}/`")) || row.contains(&format!("`{name}.rs`"))
        };
        Some(rows.iter().position(has).unwrap_or_else(|| panic!("the table lacks {name}")))
    };
    for (module, paths) in &all {
        for path in paths {
            assert!(row(&resolve(&all, module, path).0) >= row(module), "{module} imports {path}");
        }
    }
}

#[test]
fn imports_make_no_circle_in_the_library_or_the_command_line() {
    let found = ["src", "bindings/cli/src"].map(|folder| circles(&modules(folder))).concat();
    assert!(found.is_empty(), "these imports go round in a circle: {found:#?}");
}

#[test]
fn a_circle_is_found_through_a_folder() {
    let files = [
        ("crate", ""),
        ("crate::call", "use crate::options::Opt;"),
        ("crate::options", "use crate::read::Reading;"),
        ("crate::read", "pub use kinds::Reading; use settings::Settings; struct Source;"),
        ("crate::read::kinds", "use super::Source;"),
        ("crate::read::settings", "use crate::{call::Call, words::Words};"),
        ("crate::words", ""),
    ];
    let all = files.map(|(module, text)| (module.to_owned(), paths(text))).into();
    let found = circles(&all);
    assert_eq!(found.len(), 4);
    assert_eq!(
        found[0].replace("crate::", ""),
        "call -> options -> read -> read::settings -> call"
    );
}
