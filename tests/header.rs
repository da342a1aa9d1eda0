//! The committed headers are what cbindgen makes of the source, and SAS's prototypes and wrappers
//! are what we make of its header.

#[path = "sas/generate.rs"]
mod generate;

use std::path::{Path, PathBuf};

fn at(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn header(source: &str, config: &str) -> String {
    let bindings = cbindgen::Builder::new()
        .with_config(cbindgen::Config::from_file(at(config)).unwrap())
        .with_src(at(source))
        .generate()
        .unwrap();
    let mut generated = Vec::new();
    bindings.write(&mut generated);
    String::from_utf8(generated).unwrap()
}

fn check(path: &str, generated: &str) {
    if std::env::var_os("COORD_WRITE_HEADER").is_some() {
        std::fs::write(at(path), generated).unwrap();
    }
    let committed = std::fs::read_to_string(at(path)).unwrap();
    assert!(committed == generated, "{path} is stale; run `make header`");
}

#[test]
fn header_is_current() {
    check("include/coord.h", &header("src/ffi/mod.rs", "cbindgen.toml"));
}

#[test]
fn sas_header_prototypes_and_wrappers_are_current() {
    let header = header("src/ffi/sas/mod.rs", "bindings/sas/cbindgen.toml");
    check("bindings/sas/coord_sas.h", &header);
    check("bindings/sas/macros/coord_prototypes.sas", &generate::prototypes(&header));
    check("bindings/sas/macros/coord_wrappers.sas", &generate::wrappers(&header));
}

#[test]
fn each_sas_macro_passes_on_all_its_parameters() {
    for file in std::fs::read_dir(at("bindings/sas/macros")).unwrap() {
        let path = format!("bindings/sas/macros/{}", file.unwrap().file_name().to_string_lossy());
        let source = std::fs::read_to_string(at(&path)).unwrap();
        if source.contains("  %coord_part_job(") {
            check(&path, &generate::with_options(&source));
        }
    }
}
