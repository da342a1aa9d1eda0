//! The unit tests of src/ffi/sas/wording.rs: every reference that the core can make has SAS's words.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::Given;
use crate::{Job, Message, Value};

fn render(template: &str, given: Option<Given>) -> String {
    super::render(&Message::from_template(template), given)
}

fn at(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// What stands in angle brackets in the strings of a folder, without its comments and its tests.
fn tags(path: &Path, found: &mut BTreeSet<String>) {
    // Only the C API reaches its own exports, and the calls that write a register's file.
    let is_c_only = path.parent().unwrap().ends_with("ffi") && !path.ends_with("sas");
    if is_c_only || path.ends_with("saved/update.rs") || path.ends_with("tests.rs") {
        return;
    }
    if path.is_dir() {
        return fs::read_dir(path).unwrap().for_each(|own| tags(&own.unwrap().path(), found));
    }
    let source = fs::read_to_string(path).unwrap();
    let lines = source.split("#[cfg(test)]").next().unwrap().lines().map(str::trim);
    let code: String = lines.filter(|line| !line.starts_with("//")).collect();
    let code = code.replace("\\\\", "").replace("\\\"", "").replace("'\"'", "").replace('\\', "");
    for piece in code.split('"').skip(1).step_by(2).flat_map(|text| text.split('<').skip(1)) {
        found.extend(piece.split_once('>').map(|own| own.0.to_owned()));
    }
}

fn parameters(name: &str) -> Vec<String> {
    let source = fs::read_to_string(at(&format!("bindings/sas/macros/{name}.sas"))).unwrap();
    let list = source.split(&format!("%macro {name}(")).nth(1).unwrap().split(')').next().unwrap();
    list.split(',').map(|own| own.trim().split('=').next().unwrap().to_uppercase()).collect()
}

/// The words send their reader to something that SAS has.
fn check(words: &str, own: &str) {
    let wrappers = fs::read_to_string(at("bindings/sas/macros/coord_wrappers.sas")).unwrap();
    let after = |lead| words.split(lead).nth(1).and_then(|rest: &str| rest.split(' ').next());
    if let Some(routine) = after("the CALL routine ") {
        let is_wrapped = wrappers.contains(&format!("subroutine {routine}("));
        return assert!(is_wrapped || words.ends_with("in R or C"), "{words}");
    }
    let known = parameters(after("the macro ").unwrap_or(own));
    let named: Vec<_> = words.split(' ').filter_map(|word| word.strip_suffix('=')).collect();
    assert!(named.iter().all(|name| known.contains(&name.to_string())), "{words} in {own}");
    assert!(
        !named.is_empty() || words.contains("the macro ") || words.ends_with("in R or C"),
        "{words}"
    );
}

#[test]
fn every_function_and_option_is_one_that_sas_has() {
    let mut found = BTreeSet::new();
    tags(&at("src"), &mut found);
    let refusal = Job::default().set("none", Value::Number(0.0)).unwrap_err().to_string();
    let options = refusal.split("one of ").nth(1).unwrap().split(", ");
    found.extend(options.map(|option| format!("option {option}")));
    assert!(found.contains("step draw_given") && found.contains("option sizes"));

    for tag in found.iter().filter(|tag| !tag.starts_with('{')) {
        let tagged = format!("<{tag}>");
        match tag.split(' ').next().unwrap() {
            "option" if tag.contains('{') => {}
            "unit" | "row" | "design" | "sample" | "survey" | "entry" | "stratum" | "column" => {}
            kind => {
                assert!(crate::Reference::from_tag(tag).is_some(), "{tag} has no words");
                for name in ["select", "register_draw", "register_adopt", "register_report"] {
                    let name = format!("coord_{name}");
                    let own = parameters(&name);
                    let given = |name: &str| own.contains(&name.to_uppercase()).then_some(false);
                    check(&render(&tagged, Some(&given)), &name);
                }
                if kind == "step" || kind.starts_with("coord_") {
                    match render(&tagged, None) {
                        words if words.contains("the macro ") => check(&words, ""),
                        routine => check(&format!("the CALL routine {routine}"), ""),
                    }
                }
            }
        }
    }
}

#[test]
fn places_count_from_one_and_labels_stay() {
    assert_eq!(
        render("<design 0>: <unit 3> of <stratum 7>, <row 0>, <sample 1> and <entry 9>", None),
        "design 1: row 4 of stratum 7, row 1, sample 2 and entry 10"
    );
}

#[test]
fn options_are_parameters_and_columns_are_variables() {
    let tagged = "<option strata>, <option sizes>, <option frame>, <option order>, <column 7>";
    let given = |name: &str| Some(name == "control");
    assert_eq!(render(tagged, Some(&given)), "STRATA=, SAMPSIZE=, DATA=, CONTROL=, variable 7");
    assert_eq!(
        render("<coord_solve_ipf> or <step adopt>", None),
        "coord_solve with 'ipf' or the macro coord_register_adopt"
    );
}
