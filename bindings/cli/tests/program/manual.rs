//! The commands of the README and the tutorials run, and say what the pages show.

#![cfg(unix)]

use std::fs;
use std::path::Path;

use crate::folder::{Folder, Outcome, PROGRAM};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```").filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

fn run(folder: &Folder, page: &str) {
    let title = page.lines().next().unwrap();
    let script: String = blocks(page, "sh").collect();
    let programs = Path::new(PROGRAM).parent().unwrap().display();
    let path = format!("{programs}:{}", std::env::var("PATH").unwrap());
    let job = folder.command("sh").env("PATH", path).args(["-ec", &script]).spawn();
    let Outcome { status, printed, said } = Outcome::of(job.unwrap());
    assert!(status == Some(0) && !said.contains("warning"), "{title}: {said}");
    let shown: Vec<_> = blocks(page, "text").flat_map(str::lines).collect();
    assert!(!shown.is_empty(), "{title} shows nothing");
    for line in shown {
        let mut all = printed.lines().chain(said.lines());
        assert!(all.any(|own| own == line), "{title} shows {line}, and not {printed}{said}");
    }
}

/// A reader runs them all in one folder, so no two may write the same file.
#[test]
fn the_example_and_the_tutorials_run() {
    let (root, folder) = (Path::new(ROOT), Folder::new());
    std::os::unix::fs::symlink(root.join("examples"), folder.path("examples")).unwrap();
    let readme = fs::read_to_string(root.join("README.md")).unwrap();
    run(&folder, readme.split("\n## ").find(|part| part.starts_with("An example")).unwrap());

    let files = fs::read_dir(root.join("docs/tutorials")).unwrap();
    let pages: Vec<_> = files.map(|file| fs::read_to_string(file.unwrap().path())).collect();
    assert!(pages.len() >= 5);
    pages.into_iter().for_each(|page| run(&folder, &page.unwrap()));
}
