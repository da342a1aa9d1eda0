//! The register as an office's record: saving, withdrawing and shedding.

use coord::ErrorKind::{InvalidArgument, Unsupported};
use coord::{Breach, Id, Origin, Register};

use super::*;
use crate::saved::Parts;

/// Saved by the release that brought format 1. It must never be written again.
const FORMAT_1: &[u8] = include_bytes!("format-1.coord");
/// That file with four more surveys and a withdrawal, in format 2. It too must never be written again.
const FORMAT_2: &[u8] = include_bytes!("format-2.coord");
/// The same for a file with the sections that those lack.
const FORMAT_2_LEVELS: &[u8] = include_bytes!("format-2-levels.coord");

/// The register after it was opened and saved in today's format.
fn migrated(saved: &[u8]) -> Register {
    Register::from_bytes(&Register::from_bytes(saved).unwrap().to_bytes().unwrap()).unwrap()
}

#[test]
fn a_migration_keeps_every_byte_of_each_survey_of_format_2() {
    for old in [FORMAT_2, FORMAT_2_LEVELS] {
        let new = Parts::of(&migrated(old).to_bytes().unwrap()).parts;
        for (old, new) in Parts::of(old).parts[1..].iter().zip(&new[2..]) {
            let (old, description, places, table) = (&old[0], &new[0][49..], &new[1], &new[2]);
            let is_cut = |&at: &usize| {
                [&description[..at], places, &description[at..], table].concat() == *old
            };
            assert!((0..description.len()).any(|at| is_cut(&at)));
        }
    }
}

fn three_waves() -> (Register, Frame) {
    let (rng, mut register) = (&mut Rng::new(1), Register::new(5, 20).unwrap());
    draw(&mut register, "a", &ragged(rng, 12, 2), ALONE);
    draw(&mut register, "b", &ragged(rng, 14, 2), (&["a"], &[], 0.25));
    draw(&mut register, "c", &ragged(rng, 16, 2), (&["b"], &[], 0.25));
    (register, ragged(rng, 18, 3))
}

#[test]
fn format_2_opens_with_its_levels_patterns_former_ids_and_groups() {
    use crate::jobs::{cells, report};

    let register = migrated(FORMAT_2_LEVELS);
    let tables = report(&register, "report=names report=samples");
    let told =
        ["within", "stage", "cluster", "pattern", "groups"].map(|own| cells(&tables, "names", own));
    assert_eq!(told, [" a  b b", "1 2 1 2 1", "school    ", "1-1-2  1-1-2  ", "2 0 2 0 0"]);
    let samples = ["id", "weight", "group"].map(|own| cells(&tables, "samples", own));
    assert_eq!(
        samples,
        [
            "2 3 5 2 5 9 1 3 9 7 1 4 8 3 9",
            "2 2 2 4 4 4 1.75 1.75 1.75 1.75 3.5 3.5 3.5 3.5 3.5",
            "2 1 2    1 1 2 2     "
        ]
    );
    assert_eq!(register.survey("b").unwrap().turnover().unwrap().map(|own| own.births), Some(0));
}

#[test]
fn format_1_opens_whole() {
    let mut register = migrated(FORMAT_1);
    let ids = ["-3", "7", "12", "09", "b-1", "b-2", "x", "y", "Åre", "z"];
    assert!(register.ids().eq(ids.map(Id::from)));
    let [old, prices, new] = ["2024", "prices", "2025"].map(|name| register.survey(name).unwrap());
    assert_eq!(
        (old.origin(), old.scheme(), old.release()),
        (Origin::Scheme, Scheme::SimpleRandom, "0.1.0")
    );
    assert_eq!(old.selected().unwrap(), flags(&[0, 1, 7, 8], 10));
    assert_eq!((prices.is_shed(), prices.selected().unwrap()), (true, flags(&[3, 5], 10)));
    assert_eq!((new.note(), new.selected().unwrap()), ("spring", flags(&[0, 1, 6, 7, 8], 10)));
    assert_all_close(
        &new.inclusion().unwrap(),
        &[0.3, 1.0, 0.05, 0.3, 0.05, 0.0, 0.9, 0.9, 0.9, 0.1],
        1e-15,
    );
    assert!(new.stratum_names().eq([Id::Number(2), Id::Text("north")]));
    assert_eq!(new.ranks().unwrap()[..3], [Some(4), Some(8), Some(7)]);
    assert_eq!((new.relations()[0].share, new.relations()[1].goal), (0.5, AVOID));
    assert!(new.exceptions().iter().any(|exception| exception.breach == Breach::Overstayed));
    assert_close(mean_overlap(&register, "2024", "2025"), 2.1, 1e-12);

    let mut next = survey(&Frame::unstratified(&[0.5; 10]));
    next.set_text_ids(&ids).unwrap();
    register.relate(&mut next, &["2025"], &[], 0.0).unwrap();
    assert_quiet(register.draw("2026", &next));
}

#[test]
fn format_2_opens_whole_and_format_1_has_its_marks() {
    let register = migrated(FORMAT_2);
    register.check_replaces(&Register::from_bytes(FORMAT_1).unwrap()).unwrap();
    let [adopted, again, changed, shed] =
        ["adopted", "again", "changed", "shed"].map(|name| register.survey(name).unwrap());
    let (ids, pi) = ([7, 12, 20, 21, 22, 23], [0.25, 0.75, 0.5, 0.125, 0.875, 0.5]);
    let of_ids = |all: Vec<f64>| {
        ids.map(|id| all[register.ids().position(|own| own == Id::Number(id)).unwrap()])
    };
    assert_eq!(adopted.origin(), Origin::Numbers);
    assert_eq!([adopted, again].map(|own| of_ids(own.inclusion().unwrap())), [pi; 2]);
    assert_eq!(of_ids(changed.inclusion().unwrap()), [0.25, 0.75, 0.0, 0.125, 0.875, 0.5]);
    assert_eq!((shed.is_shed(), shed.inclusion().unwrap()), (true, changed.inclusion().unwrap()));
    assert_eq!(adopted.sample(ids).unwrap(), flags(&[0, 4, 5], 6));
    assert_eq!(
        (changed.intervals(), changed.previous().unwrap().name()),
        (&[4.0, 8.0][..], "again")
    );
    assert!(changed.stratum_names().eq([Id::Text("north"), Id::Number(2)]));
    assert_eq!(changed.ranks().unwrap()[1..3], [Some(5), Some(4)]);
}

/// Unequal probabilities in 20 strata, of which one gains and loses units in each wave.
fn slowly_changing(waves: usize) -> Vec<Frame> {
    let rng = &mut Rng::new(3);
    let mut size: Vec<f64> =
        (0..2_000).map(|k| f64::from(k % 7 > 0) * (0.1 + rng.uniform())).collect();
    let frame = |wave: usize| {
        (0..5).for_each(|_| size[20 * rng.below(100) + wave % 20] = rng.below(2) as f64);
        let sums: Vec<f64> = (0..20).map(|h| size[h..].iter().step_by(20).sum()).collect();
        let pi = (0..2_000).map(|k| size[k] / sums[k % 20]).collect();
        Frame { pi, strata: (0..2_000).map(|k| k % 20).collect() }
    };
    (0..waves).map(frame).collect()
}

#[test]
fn what_has_not_changed_is_not_saved_again_and_all_comes_back() {
    let (frames, mut register) = (slowly_changing(12), Register::new(1, 8).unwrap());
    let mut loaded = register.clone();
    let mut sizes = vec![];
    for (wave, frame) in frames.iter().chain(&frames[2..4]).enumerate() {
        for register in [&mut register, &mut loaded] {
            draw(register, &wave.to_string(), frame, ALONE);
        }
        assert_eq!(saved_surveys(&register), saved_surveys(&loaded));
        loaded = Register::from_bytes(&loaded.to_bytes().unwrap()).unwrap();
        let mut shed = loaded.clone();
        (0..=wave).for_each(|wave| shed.shed(&wave.to_string()).unwrap());
        sizes.push(saved_surveys(&shed).len());
    }
    for (wave, pair) in (1..).zip(sizes.windows(2)) {
        let expected = match wave {
            8 => 12_000..17_000,
            12.. => 0..170,
            _ => 0..1_150,
        };
        assert!(expected.contains(&(pair[1] - pair[0])), "wave {wave} of {sizes:?}");
    }
    format::open(&loaded, 2_000);
    for (own, other) in register.surveys().zip(loaded.surveys()) {
        assert_eq!(own.inclusion().unwrap(), other.inclusion().unwrap());
    }
}

#[test]
fn a_chain_of_nine_surveys_is_refused() {
    let (frames, mut register) = (slowly_changing(10), Register::new(1, 8).unwrap());
    for (wave, frame) in frames.iter().enumerate() {
        draw(&mut register, &wave.to_string(), frame, ALONE);
    }
    // The last rests on the ninth, and is made to rest on the eighth.
    let size = frames[9].pi.iter().filter(|&&pi| pi > 0.0).count();
    let (mut saved, fields) =
        (Parts::of(&register.to_bytes().unwrap()), [size as u8 | 128, (size >> 7) as u8, 9, 0]);
    let body = &mut saved.parts.last_mut().unwrap()[0];
    let at = body.windows(4).position(|own| own == fields).unwrap();
    body[at + 2] = 8;
    assert_refused(Register::from_bytes(&saved.joined()), InvalidArgument, &["invalid base"]);
}

#[test]
fn a_section_or_a_part_that_is_not_known_asks_for_a_newer_release() {
    let (mut register, frame) = three_waves();
    let last = register.surveys().last().unwrap().name().to_owned();
    draw(&mut register, "next", &frame, (&[&last], &[], 0.0));
    let changed = |at: fn(usize) -> usize| {
        let mut saved = Parts::of(&register.to_bytes().unwrap());
        let body = &mut saved.parts.last_mut().unwrap()[0];
        let at = at(body.len());
        body[at] = 200;
        Register::from_bytes(&saved.joined())
    };
    // The body begins with its kind, and ends with its panel's tag and 13 bytes of fields.
    assert_refused(changed(|length| length - 14), Unsupported, &["\"next\"", "newer release"]);
    assert_refused(changed(|_| 0), Unsupported, &["a part", "newer release"]);
}

#[test]
fn a_loaded_register_saves_and_draws_the_same() {
    let (mut register, frame) = three_waves();
    let mut loaded = Register::from_bytes(&register.to_bytes().unwrap()).unwrap();
    for register in [&mut register, &mut loaded] {
        draw(register, "d", &frame, (&["c"], &[], 0.25));
    }
    assert_eq!(saved_surveys(&loaded), saved_surveys(&register));
}

#[test]
fn any_changed_bit_or_missing_end_is_refused() {
    for at in 0..FORMAT_2.len() {
        let mut changed = FORMAT_2.to_vec();
        changed[at] ^= 1 << (at % 8);
        assert!(Register::from_bytes(&changed).is_err(), "byte {at}");
    }
    for at in 0..FORMAT_1.len() {
        assert_refused(Register::from_bytes(&FORMAT_1[..at]), InvalidArgument, &["cut short"]);
        let mut changed = FORMAT_1.to_vec();
        changed[at] ^= 1 << (at % 8);
        assert!(Register::from_bytes(&changed).is_err(), "byte {at}");
    }
    let newer = [&FORMAT_1[..8], &[4, 0, 0, 0], &FORMAT_1[12..]].concat();
    assert_refused(Register::from_bytes(&newer), Unsupported, &["format 4", "update"]);
    let as_text: Vec<u8> = FORMAT_1.iter().copied().filter(|&byte| byte != b'\r').collect();
    assert_refused(Register::from_bytes(&as_text), InvalidArgument, &["binary"]);
    assert_refused(Register::from_bytes(&[FORMAT_1, &[0]].concat()), InvalidArgument, &["follow"]);
}

#[test]
fn a_withdrawn_survey_stays_only_in_the_log_and_cannot_be_drawn_otherwise() {
    let (mut register, frame) = three_waves();
    let before = saved_surveys(&register);
    let first = draw(&mut register, "d", &frame, ALONE);
    assert_refused(register.withdraw("c"), InvalidArgument, &["only the last", "\"d\""]);
    register.withdraw("d").unwrap();
    assert_eq!(saved_surveys(&register), before);
    assert_eq!(draw(&mut register, "another name", &frame, ALONE), first);
}

#[test]
fn a_shed_survey_keeps_its_sample_but_cannot_be_related_to() {
    let (mut register, frame) = three_waves();
    let (sample, size) =
        (register.survey("b").unwrap().selected().unwrap(), saved_surveys(&register).len());
    crate::jobs::shed(&mut register, "name=b force=yes").unwrap();
    let saved = register.to_bytes().unwrap();
    let mut register = Register::from_bytes(&saved).unwrap();
    assert!(saved_surveys(&register).len() < size);
    assert!(register.survey("b").unwrap().selected().unwrap() == sample);
    assert_refused(
        register.draw("d", &related(&frame, &[("b", AVOID, 1)])),
        Unsupported,
        &["shed"],
    );
    assert_refused(register.figure("a", "b", Figure::ExpectedOverlap), Unsupported, &["shed"]);

    let mut rotating = survey(&frame);
    register.relate(&mut rotating, &["c"], &[], 0.25).unwrap();
    assert_doubted(register.draw("d", &rotating), &["wave \"b\" has shed", "past their turn"]);
}

#[test]
fn a_register_replaces_only_one_whose_surveys_it_has() {
    let (file, frame) = three_waves();
    let (mut mine, mut yours) = (file.clone(), file.clone());
    draw(&mut mine, "d", &frame, ALONE);
    draw(&mut yours, "d", &frame, (&["c"], &[], 0.0));
    crate::jobs::shed(&mut mine, "name=a force=yes").unwrap();
    mine.check_replaces(&file).unwrap();
    assert_refused(file.check_replaces(&mine), InvalidArgument, &["\"d\" that this one lacks"]);
    assert_refused(yours.check_replaces(&mine), InvalidArgument, &["\"d\"", "another form"]);
}
