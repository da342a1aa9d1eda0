//! Imports never point up the table in docs/architecture.md, and no two files import each other.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// Each module by its path, such as `crate::base::file`, with the paths that its code names.
type Modules = BTreeMap<String, Vec<String>>;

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

#[test]
fn imports_point_down_and_never_both_ways() {
    let mut all = Modules::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "crate", &mut all);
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
    let mut imports = BTreeSet::new();
    for (module, paths) in &all {
        for path in paths {
            assert!(row(&resolve(&all, module, path).0) >= row(module), "{module} imports {path}");
            imports.insert((module.clone(), home(&all, module, path)));
        }
    }
    // A mod.rs names the files below it, and they may use what it defines.
    let are_apart = |a: &str, b: &str| a != b && !is_below(a, b) && !is_below(b, a);
    let is_mutual =
        |(a, b): &&(String, String)| are_apart(a, b) && imports.contains(&(b.clone(), a.clone()));
    let mutual: Vec<_> = imports.iter().filter(is_mutual).collect();
    assert!(mutual.is_empty(), "these import each other: {mutual:#?}");
}
