//! A file that only grows: what a write adds, and what is left after a kill or damage.

use std::fs;
use std::path::Path;

use coord::ErrorKind::InvalidArgument;
use coord::Register;

use super::*;
use crate::saved::{Parts, FIRST_PART, LEAD};

fn names(register: &Register) -> String {
    register.surveys().map(|survey| survey.name().to_owned()).collect()
}

fn check(path: &Path) -> coord::Result<Register> {
    Register::check(path, &|_| false)
}

/// The file after each write: "a", "b", the withdrawal of "b", and "c".
fn stages(path: &Path) -> [Vec<u8>; 4] {
    one_survey().write(path).unwrap();
    ["", "b", "-", "c"].map(|step| {
        let mut register = Register::open(path).unwrap();
        match step {
            "" => {}
            "-" => register.withdraw("b").and_then(|()| register.overwrite(path)).unwrap(),
            name => with(&register, name).write(path).unwrap(),
        }
        fs::read(path).unwrap()
    })
}

#[test]
fn a_write_changes_no_earlier_byte_but_the_length_and_adds_only_its_survey() {
    let path = new_path("growth");
    let all = stages(&path);
    for pair in all.windows(2) {
        assert!(pair[1][LEAD + 24..].starts_with(&pair[0][LEAD + 24..]));
    }
    let register = Register::read(&path).unwrap();
    assert_eq!(saved_surveys(&register), saved_surveys(&with(&one_survey(), "c")));
    let own = Parts::of(&register.to_bytes().unwrap()).parts[3].concat().len();
    assert!((own..own + 400).contains(&(all[3].len() - all[2].len())));
    register.write(&path).unwrap();
    assert_eq!(fs::read(&path).unwrap(), all[3]);
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused_and_its_whole_surveys_can_be_saved() {
    let path = new_path("cut");
    let [first, second, withdrawn, whole] = stages(&path);
    for length in 0..whole.len() {
        fs::write(&path, &whole[..length]).unwrap();
        for outcome in [Register::open(&path), Register::read(&path), check(&path)] {
            assert_refused(outcome, InvalidArgument, &["cut short"]);
        }
        let saved = Register::salvage(&path, &|_| false).map(|own| names(&own));
        match length {
            ..FIRST_PART => assert!(saved.is_err()),
            _ if length < first.len() => assert_eq!(saved.unwrap(), ""),
            _ if length == first.len() => assert_eq!(saved.unwrap(), "a"),
            _ if length == second.len() => assert_eq!(saved.unwrap(), "ab"),
            _ if length == withdrawn.len() => assert_eq!(saved.unwrap(), "a"),
            _ if length == whole.len() - 1 => assert_eq!(saved.unwrap(), "ac"),
            _ => assert!(saved.unwrap().starts_with('a')),
        }
    }
}

#[test]
fn a_write_that_was_killed_counts_wholly_or_not_at_all_and_the_next_one_goes_on() {
    let path = new_path("torn");
    let [.., old, new] = stages(&path);
    for length in (old.len()..new.len()).step_by(7).chain([new.len()]) {
        fs::write(&path, [&old[..], &new[old.len()..length]].concat()).unwrap();
        let (register, is_whole) = (check(&path).unwrap(), length == new.len());
        assert_eq!(coord::last_warning().is_some(), length > old.len() && !is_whole);
        assert_eq!(names(&register), if is_whole { "ac" } else { "a" });
        with(&register, "d").write(&path).unwrap();
        assert_eq!(names(&assert_quiet(check(&path))), names(&register) + "d");
    }
}

#[test]
fn the_check_finds_every_changed_bit_and_one_slot_is_enough() {
    let path = new_path("bits");
    let [.., whole] = stages(&path);
    let wanted = Register::read(&path).unwrap().to_bytes().unwrap();
    for at in 0..whole.len() {
        let mut changed = whole.clone();
        changed[at] ^= 1 << (at % 8);
        fs::write(&path, changed).unwrap();
        let checked = check(&path);
        if (LEAD..LEAD + 24).contains(&at) {
            assert_doubted(checked, &["nothing is lost"]).write(&path).unwrap();
            assert_eq!(fs::read(&path).unwrap(), whole);
        } else {
            assert!(checked.is_err(), "byte {at}");
            // Whatever opens gives the right bytes or none.
            let lazy = Register::open(&path).and_then(|own| own.to_bytes());
            assert!(lazy.ok().is_none_or(|saved| saved == wanted), "byte {at}");
        }
    }
}

#[test]
fn a_backup_mends_a_damaged_file_and_keeps_its_log() {
    let path = new_path("mended");
    let [backup, .., mut whole] = stages(&path);
    let at = backup.len() - 1;
    whole[at] ^= 1;
    fs::write(&path, whole).unwrap();
    Register::from_bytes(&backup).unwrap().overwrite(&path).unwrap();
    let mended = assert_quiet(check(&path));
    assert_eq!(names(&mended), "a");
    let told = crate::jobs::cells(&crate::jobs::report(&mended, "report=log"), "log", "options");
    assert!(told.ends_with("damaged=yes"), "{told}");
}

#[test]
fn a_register_that_stays_open_draws_as_one_in_memory_while_others_write() {
    let (path, rng) = (new_path("years"), &mut Rng::new(4));
    let (mut wanted, mut last) = (Register::new(3, 24).unwrap(), Vec::<String>::new());
    wanted.write(&path).unwrap();
    for wave in 0..20 {
        let (name, frame) = (wave.to_string(), ragged(rng, 60 + wave, 3));
        let (mut opened, mut other) = (Register::open(&path).unwrap(), wanted.clone());
        if wave >= 10 && wave % 3 == 0 {
            crate::jobs::shed(&mut other, &format!("name={} force=yes", wave - 10)).unwrap();
            other.write(&path).unwrap();
        }
        let keep: Vec<_> = last.iter().map(String::as_str).collect();
        let how = (&keep[..], &[][..], if wave > 0 { 0.25 } else { 0.0 });
        assert_eq!(draw(&mut opened, &name, &frame, how), draw(&mut wanted, &name, &frame, how));
        opened.write(&path).unwrap();
        last = vec![name];
    }
    assert_eq!(saved_surveys(&assert_quiet(check(&path))), saved_surveys(&wanted));
}
