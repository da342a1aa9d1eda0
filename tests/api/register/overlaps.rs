//! The overlaps of many surveys at once, against the saved histories and the figures of each pair.

use coord::ErrorKind::InvalidArgument;

use super::*;

const UNITS: usize = 40;

/// Each keeps, avoids or ignores the one before it, on a frame of its own.
fn many_surveys(count: usize, histories: usize) -> (Register, Vec<String>) {
    let (rng, mut register) = (&mut Rng::new(1), Register::new(1, histories).unwrap());
    let names: Vec<String> = (0..count).map(|position| position.to_string()).collect();
    for (position, name) in names.iter().enumerate() {
        let before = [names[position.max(1) - 1].as_str()];
        let relations = [ALONE, (&before, &[], 0.0), (&[], &before, 0.0)][position % 3];
        draw(&mut register, name, &ragged(rng, UNITS, 3), relations);
    }
    (register, names)
}

#[test]
fn every_pair_has_the_overlaps_of_the_saved_histories() {
    for (count, histories) in [(70, 12), (5, 1), (5, 700)] {
        let (register, names) = many_surveys(count, histories);
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        let (found, saved) = (register.overlaps(&names).unwrap(), format::open(&register, UNITS));
        let pairs = (0..count).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
        assert!(found.iter().map(|pair| (pair.earlier, pair.later)).eq(pairs));
        for pair in found {
            let [one, other] = [pair.earlier, pair.later].map(|survey| &saved.surveys[survey]);
            let shared = |m: usize| (0..UNITS).filter(|&k| one[m][k] && other[m][k]).count();
            let mean = (0..histories).map(shared).sum::<usize>() as f64 / histories as f64;
            assert_eq!((pair.shared, pair.expected), (shared(saved.real), Some(mean)));
            for (figure, value) in [
                (Figure::ExpectedOverlap, mean),
                (Figure::Bound, pair.bound),
                (Figure::IndependentOverlap, pair.independent),
            ] {
                let own = register.figure(names[pair.earlier], names[pair.later], figure).unwrap();
                assert!((own - value).abs() < 1e-12, "{figure:?} of {pair:?}");
            }
        }
    }
}

#[test]
fn some_surveys_in_any_order_give_their_pairs_and_a_shed_one_has_no_mean() {
    let (mut register, _) = many_surveys(5, 12);
    let all = register.overlaps(&["0", "1", "2", "3", "4"]).unwrap();
    crate::jobs::shed(&mut register, "name=4 force=yes").unwrap();
    let loaded = Register::from_bytes(&register.to_bytes().unwrap()).unwrap();
    let mut wanted = [all[2], all[7], all[8]];
    wanted[1..].iter_mut().for_each(|pair| pair.expected = None);
    assert_eq!(loaded.overlaps(&["4", "1", "2", "1"]).unwrap(), wanted);
    assert!(loaded.overlaps(&[]).unwrap().is_empty());
    assert!(loaded.overlaps(&["3"]).unwrap().is_empty());
    assert_refused(loaded.overlaps(&["3", "5"]), InvalidArgument, &["no survey"]);
}
