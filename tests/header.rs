//! The committed headers are what cbindgen makes of the source.

use std::path::Path;

fn check(source: &str, config: &str, header: &str) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let bindings = cbindgen::Builder::new()
        .with_config(cbindgen::Config::from_file(root.join(config)).unwrap())
        .with_src(root.join(source))
        .generate()
        .unwrap();
    let mut generated = Vec::new();
    bindings.write(&mut generated);
    if std::env::var_os("COORD_WRITE_HEADER").is_some() {
        std::fs::write(root.join(header), &generated).unwrap();
    }
    assert!(
        std::fs::read(root.join(header)).unwrap() == generated,
        "{header} is stale; run `make header`"
    );
}

#[test]
fn header_is_current() {
    check("src/ffi/mod.rs", "cbindgen.toml", "include/coord.h");
}

#[test]
fn sas_header_is_current() {
    check("src/ffi/sas/mod.rs", "bindings/sas/cbindgen.toml", "bindings/sas/coord_sas.h");
}
