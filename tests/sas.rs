//! Checks the layout of the SAS sources, and that the C tests reach every entry point.
//! tests/sas/imitation runs those sources.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

const PROTOTYPES: &str = "bindings/sas/macros/coord_prototypes.sas";

fn read(path: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

/// The SAS and C sources in a folder.
fn files(folder: &str) -> Vec<String> {
    let names = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let paths =
        names.map(|file| format!("{folder}/{}", file.unwrap().file_name().to_string_lossy()));
    paths.filter(|path| [".sas", ".c", ".h"].iter().any(|kind| path.ends_with(kind))).collect()
}

/// Every SAS program by name, the examples in the manual among them.
fn programs() -> BTreeMap<String, String> {
    let paths = files("bindings/sas/macros").into_iter();
    let paths = paths.chain(["bindings/sas/selfcheck.sas".to_owned()]);
    let mut programs: BTreeMap<_, _> = paths.map(|path| (path.clone(), read(&path))).collect();
    let page = read("docs/sas.md");
    assert!(page.matches("```sas").count() >= 10, "docs/sas.md has lost its examples");
    for (i, block) in page.split("```sas").enumerate().skip(1) {
        let code = block.split("```").next().unwrap();
        programs.insert(format!("example {i} of docs/sas.md"), code.to_owned());
    }
    programs
}

/// The source in lower case, without comments or the contents of strings.
fn code(source: &str) -> String {
    let (mut code, mut rest) = (String::new(), source);
    while let Some(start) = ["/*", "'", "\""].iter().filter_map(|mark| rest.find(mark)).min() {
        let (end, stand_in) = match &rest[start..=start] {
            "/" => ("*/", " "),
            quote => (quote, "''"),
        };
        code = code + &rest[..start] + stand_in;
        rest = rest[start + 1..].split_once(end).expect("an unclosed comment or string").1;
    }
    (code + rest).to_lowercase()
}

fn statements(source: &str) -> Vec<String> {
    let single_spaced = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    code(source).split(';').map(single_spaced).collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !(c.is_alphanumeric() || "_%&".contains(c))).filter(|w| !w.is_empty())
}

/// These are the calls that are compared between Linux and Windows.
#[test]
fn the_c_tests_call_every_entry_point() {
    let sources: String = files("tests/sas").iter().map(|path| read(path)).collect();
    let called: BTreeSet<_> = words(&sources).collect();
    for name in words(&code(&read(PROTOTYPES))).filter(|word| word.starts_with("coord_sas_")) {
        assert!(called.contains(name), "nothing in tests/sas calls {name}");
    }
}

/// The layout shows where statements end, so it betrays a dropped semicolon: a statement goes on
/// only in lines that are indented further, and into one that begins another only after THEN.
#[test]
fn statements_end_where_their_layout_says() {
    const OPENERS: &str = "%do %global %if %let %local %put array call do drop if length link \
                           outargs proc putlog set";
    for (program, source) in programs() {
        let code = code(&source);
        let (mut unfinished, mut after_then) = (None::<&str>, false);
        for line in code.lines().filter(|line| !line.trim().is_empty()) {
            let indent = |line: &str| line.len() - line.trim_start().len();
            if let Some(first) = unfinished {
                let opens = words(OPENERS).any(|opener| words(line).next() == Some(opener));
                assert!(
                    indent(line) > indent(first) && (after_then || !opens),
                    "{program}: {first}"
                );
            }
            after_then = line.ends_with(" then");
            let first = *unfinished.get_or_insert(line);
            let macro_call = ["%coord_", "%check_"].iter().any(|m| first.trim().starts_with(m));
            if line.ends_with([';', ':']) || (macro_call && line.ends_with(')')) {
                unfinished = None;
            }
        }
        assert_eq!(unfinished, None, "{program}");
    }
}

#[test]
fn brackets_and_blocks_are_closed() {
    const BLOCKS: [(&[&str], &str); 4] = [
        (&["do"], "end"),
        (&["%do"], "%end"),
        (&["%macro"], "%mend"),
        (&["function", "subroutine"], "endsub"),
    ];
    for (program, source) in programs() {
        let mut open = Vec::new();
        for statement in statements(&source) {
            let count = |c| statement.matches(c).count();
            assert!(count('(') == count(')') && count('[') == count(']'), "{program}: {statement}");
            // The END= option of SET closes nothing.
            for word in words(&statement.replace(" end=", " ")).take_while(|&word| word != "%put") {
                for (openers, closer) in BLOCKS {
                    if openers.contains(&word) {
                        open.push(closer);
                    } else if word == closer {
                        assert_eq!(open.pop(), Some(closer), "{program}: {statement}");
                    }
                }
            }
        }
        assert!(open.is_empty(), "{program} lacks {open:?}");
    }
}
