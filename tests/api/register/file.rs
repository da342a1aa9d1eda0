//! A register's file among colleagues. tests/file has the kills, the failures and the races.

use std::fs;

use coord::ErrorKind::{File, InvalidArgument, Unsupported};
use coord::Register;

use super::*;

#[test]
fn an_opened_file_may_be_replaced_and_one_changed_in_place_is_noticed() {
    let (path, mut start) = (new_path("opened"), with(&one_survey(), "b"));
    start.shed("a").unwrap();
    start.write(&path).unwrap();
    let mut opened = Register::open(&path).unwrap();
    fs::remove_file(&path).unwrap();
    one_survey().write(&path).unwrap();
    for register in [&mut start, &mut opened] {
        draw(register, "c", &Frame::unstratified(&[0.5; 40]), (&["b"], &[], 0.5));
    }
    opened.overwrite(&path).unwrap();
    let mut saved = fs::read(&path).unwrap();
    assert_eq!(saved_surveys(&Register::read(&path).unwrap()), saved_surveys(&start));

    let opened = Register::open(&path).unwrap();
    let last_row = saved.len() - 1;
    saved[last_row] ^= 1;
    for (changed, kind, words) in
        [(&saved[..], InvalidArgument, "damaged"), (&saved[..last_row], File, "has changed")]
    {
        fs::write(&path, changed).unwrap();
        assert_refused(Register::read(&path), InvalidArgument, &["firms.coord", "damaged"]);
        assert_refused(opened.figure("b", "c", Figure::ExpectedOverlap), kind, &[words]);
        assert_refused(opened.write(path.with_extension("copy")), kind, &[words]);
    }
    fs::write(&path, include_bytes!("format-1.coord")).unwrap();
    let [opened, read] = [Register::open(&path), Register::read(&path)].map(Result::unwrap);
    assert_eq!(opened.to_bytes().unwrap(), read.to_bytes().unwrap());
}

#[test]
fn a_register_that_has_replaced_its_own_file_finds_its_tables_there() {
    let (path, mut start) = (new_path("replaced"), with(&one_survey(), "b"));
    start.write(&path).unwrap();
    let mut opened = Register::open(&path).unwrap();
    let before = opened.clone();
    for register in [&mut opened, &mut start] {
        register.shed("a").unwrap();
        register.write(&path).unwrap();
        draw(register, "c", &Frame::unstratified(&[0.5; 40]), (&["b"], &[], 0.5));
    }
    assert_eq!(saved_surveys(&opened), saved_surveys(&start));
    // A copy from before still has the histories that the file has lost.
    assert_eq!(saved_surveys(&before), saved_surveys(&with(&one_survey(), "b")));
}

#[test]
fn a_file_begins_as_the_saved_bytes_and_loses_nobody_s_survey() {
    let (path, start) = (new_path("bytes"), one_survey());
    start.write(&path).unwrap();
    assert_eq!(fs::read(&path).unwrap(), start.to_bytes().unwrap());
    let yours = with(&start, "yours");
    yours.write(&path).unwrap();
    let refusal = with(&start, "mine").write(&path);
    assert_refused(refusal, InvalidArgument, &["firms.coord", "\"yours\" that", "overwrite"]);
    assert_eq!(Register::read(&path).unwrap().to_bytes().unwrap(), yours.to_bytes().unwrap());
    assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
}

#[test]
fn an_older_copy_undoes_no_correction() {
    let (frame, sample) = (Frame::unstratified(&[0.25; 8]), flags(&[1, 5], 8));
    let adopted = |way: usize| {
        let mut register = Register::new(1, 3).unwrap();
        let mut problem = declared(&frame, [Scheme::SimpleRandom, Scheme::Systematic][way.min(1)]);
        match way {
            0 | 1 => register.adopt("a", &problem, &sample).unwrap(),
            _ => {
                problem.set_samples(0, &[[0, 4], [way as u32, 7]], None).unwrap();
                register.adopt_reruns("a", &problem, &sample).unwrap();
            }
        }
        register
    };
    for (wrong, right) in [(0, 1), (2, 3)] {
        let (path, mut stale) = (new_path("correction"), adopted(wrong));
        stale.write(&path).unwrap();
        adopted(right).overwrite(&path).unwrap();
        assert_refused(with(&stale, "b").write(&path), InvalidArgument, &["another form"]);
        stale.shed("a").unwrap();
        assert_refused(stale.write(&path), InvalidArgument, &["another form"]);
        with(&adopted(right), "b").write(&path).unwrap();
    }
}

#[test]
fn an_older_copy_brings_back_no_withdrawn_survey() {
    let (path, start) = (new_path("withdrawal"), one_survey());
    let mut stale = with(&start, "b");
    stale.write(&path).unwrap();
    for _ in 0..2 {
        let mut mine = Register::read(&path).unwrap();
        mine.withdraw("b").unwrap();
        mine.overwrite(&path).unwrap();
        // The record outlasts writers who never saw it.
        start.write(&path).unwrap();
        assert_refused(with(&stale, "c").write(&path), InvalidArgument, &["\"b\" was withdrawn"]);
        let read = Register::read(&path).unwrap();
        assert_refused(stale.check_replaces(&read), InvalidArgument, &["withdrawn"]);
        let copied = Register::from_bytes(&read.to_bytes().unwrap()).unwrap();
        assert_refused(stale.check_replaces(&copied), InvalidArgument, &["withdrawn"]);

        stale = with(&read, "b");
        stale.write(&path).unwrap();
    }
}

#[test]
fn a_file_of_format_1_is_replaced_by_its_own_successor() {
    let path = new_path("format");
    fs::write(&path, include_bytes!("format-1.coord")).unwrap();
    assert_refused(one_survey().write(&path), InvalidArgument, &["\"2024\""]);
    with(&Register::read(&path).unwrap(), "2026").write(&path).unwrap();
}

#[test]
fn other_things_are_left_alone() {
    let (path, register) = (new_path("others"), one_survey());
    assert_refused(Register::read(&path), File, &["no such file"]);
    assert_refused(register.write(path.join("a")), File, &["no folder"]);
    assert_refused(register.overwrite(path.parent().unwrap()), File, &["is a folder"]);
    let too_long = register.write(path.with_file_name("x".repeat(253)));
    assert_refused(too_long, File, &["the lock", "cannot be made"]);

    fs::write(&path, "id,size").unwrap();
    assert_refused(register.write(&path), InvalidArgument, &["not a saved register", "overwrite"]);
    fs::write(&path, b"\x89COORD\r\n\x63\0\0\0").unwrap();
    assert_refused(register.write(&path), Unsupported, &["format 99"]);
    register.overwrite(&path).unwrap();

    let lock = path.with_extension("coord.lock");
    fs::create_dir(&lock).unwrap();
    assert_refused(register.overwrite(&path), File, &["someone else", "remove the folder"]);
    assert!(lock.is_dir());
}

#[cfg(unix)]
#[test]
fn links_stay_even_if_they_dangle() {
    let path = new_path("links");
    let [link, outer, circle] = ["link", "outer", "circle"].map(|name| path.with_file_name(name));
    for (target, name) in [("firms.coord", &link), ("link", &outer), ("circle", &circle)] {
        std::os::unix::fs::symlink(target, name).unwrap();
    }
    for register in [one_survey(), with(&one_survey(), "b")] {
        register.write(&outer).unwrap();
        assert!(link.is_symlink() && outer.is_symlink());
        assert_eq!(saved_surveys(&Register::read(&path).unwrap()), saved_surveys(&register));
    }
    assert_refused(one_survey().write(&circle), File, &["circle"]);
}
