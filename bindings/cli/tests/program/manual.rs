//! The commands of the manual's pages run, and say what the pages show.

#![cfg(unix)]

use std::path::Path;

use crate::folder::{Folder, Outcome, PROGRAM};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```").filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

fn run(page: &Path) {
    let (folder, text) = (Folder::new(), std::fs::read_to_string(page).unwrap());
    std::os::unix::fs::symlink(Path::new(ROOT).join("examples"), folder.path("examples")).unwrap();
    let script: String = blocks(&text, "sh").collect();
    let programs = Path::new(PROGRAM).parent().unwrap().display();
    let path = format!("{programs}:{}", std::env::var("PATH").unwrap());
    let job = folder.command("sh").env("PATH", path).args(["-ec", &script]).spawn();
    let Outcome { status, printed, said } = Outcome::of(job.unwrap());
    assert!(status == Some(0) && !said.contains("warning"), "{page:?}: {said}");
    let shown: Vec<_> = blocks(&text, "text").flat_map(str::lines).collect();
    assert!(!shown.is_empty(), "{page:?} shows nothing");
    for line in shown {
        let mut all = printed.lines().chain(said.lines());
        assert!(all.any(|own| own == line), "{page:?} shows {line}, and not {printed}{said}");
    }
}

#[test]
fn the_page_runs() {
    run(&Path::new(ROOT).join("docs/command-line.md"));
}

#[test]
fn the_tutorials_run() {
    let pages = std::fs::read_dir(Path::new(ROOT).join("docs/tutorials")).unwrap();
    assert!(pages.map(|page| run(&page.unwrap().path())).count() > 0);
}
