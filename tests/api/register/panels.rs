//! Service in a panel, on the calendars that offices have.

use coord::ErrorKind::InvalidArgument;
use coord::{Direction, Register};

use super::*;

/// A panel whose waves are named by their positions. Each goes on from the one before.
struct Panel {
    register: Register,
    waves: Vec<Vec<bool>>,
}

impl Panel {
    fn new(seed: u64, histories: usize) -> Self {
        Self { register: Register::new(seed, histories).unwrap(), waves: Vec::new() }
    }

    fn last(&self) -> Option<String> {
        self.waves.len().checked_sub(1).map(|last| last.to_string())
    }

    /// Draws a wave for each share. A first wave rotates nothing.
    fn draw(&mut self, frame: &Frame, shares: &[f64]) -> &mut Self {
        for &share in shares {
            let last = self.last();
            let keep: Vec<&str> = last.as_deref().into_iter().collect();
            let relations = (&keep[..], &[][..], if keep.is_empty() { 0.0 } else { share });
            let name = self.waves.len().to_string();
            self.waves.push(draw(&mut self.register, &name, frame, relations));
        }
        self
    }

    /// Adopts the simple random sample of 400 from 2,000 that permanent numbers give from a start.
    fn adopt(&mut self, numbers: &[f64], start: f64) {
        let mut order: Vec<u32> = (0..2_000).collect();
        let counted = |k: u32| (numbers[k as usize] - start).rem_euclid(1.0);
        order.sort_by(|&a, &b| counted(a).total_cmp(&counted(b)));
        let (sample, mut wave) =
            (flags(&order[..400], 2_000), declared(&d(400), Scheme::SimpleRandom));
        let (name, last) = (self.waves.len().to_string(), self.last());
        self.register.relate(&mut wave, last.as_deref().as_slice(), &[], 0.0).unwrap();
        self.register.adopt_numbers(&name, &wave, numbers, start, Direction::Up, &sample).unwrap();
        self.waves.push(sample);
    }

    /// How many units each wave kept of the one before.
    fn kept(&self) -> Vec<usize> {
        self.waves.windows(2).map(|pair| shared(&pair[0], &pair[1])).collect()
    }

    fn times_drawn(&self, unit: usize) -> usize {
        self.waves.iter().filter(|wave| wave[unit]).count()
    }

    fn served(&self, wave: usize) -> Vec<u32> {
        self.register.survey(&wave.to_string()).unwrap().waves().unwrap()
    }
}

/// An equal-probability design on 2,000 units.
fn d(n: u32) -> Frame {
    Frame::unstratified(&[f64::from(n) / 2_000.0; 2_000])
}

#[test]
fn draws_that_only_keep_the_sample_age_nobody() {
    let mut panel = Panel::new(1, 100);
    for _ in 0..4 {
        panel.draw(&d(100), &[0.25, 0.0, 0.0, 0.0]);
    }
    assert_eq!(panel.kept(), [100, 100, 100, 75].repeat(4)[..15]);
    let served = panel.served(15);
    assert_eq!([1, 2, 3, 4].map(|age| served.iter().filter(|&&own| own == age).count()), [25; 4]);
}

#[test]
fn the_share_that_leaves_is_the_share_asked_for_whatever_came_before() {
    let mut panel = Panel::new(1, 100);
    panel.draw(&d(80), &[0.0; 6]).draw(&d(80), &[0.25]).draw(&d(80), &[0.125; 9]);
    panel.draw(&d(80), &[0.5, 0.5, 0.25]).draw(&d(160), &[0.0, 0.25, 0.25, 0.25, 0.25]);
    assert_eq!(
        panel.kept(),
        [&[80; 5][..], &[60], &[70; 9], &[40, 40, 60, 80], &[120; 4]].concat()
    );
    assert_eq!(panel.served(16).iter().max(), Some(&5));
}

#[test]
fn in_the_smallest_strata_each_entrant_serves_a_whole_turn() {
    for (n, share, turn) in [(1.0, 0.25, 4), (2.0, 0.25, 4), (3.0, 0.2, 5)] {
        let frame = Frame::pps(&[1.0; 2_400], (0..2_400).map(|k| k % 60).collect(), n);
        let mut panel = Panel::new(1, 120);
        panel.draw(&frame, &[share; 11]);
        for wave in 1..11 {
            let kept = mean_overlap(&panel.register, &(wave - 1).to_string(), &wave.to_string());
            assert_close(kept / (60.0 * n), 1.0 - share, 1e-9);
        }
        let whole_stays = (0..2_400).filter(|&k| !panel.waves[0][k] && !panel.waves[10][k]);
        assert!(whole_stays.map(|k| panel.times_drawn(k)).all(|times| times == 0 || times == turn));
    }
}

#[test]
fn the_veterans_of_an_adopted_panel_leave_first() {
    let (rng, mut panel) = (&mut Rng::new(1), Panel::new(1, 200));
    let numbers: Vec<f64> = (0..2_000).map(|_| rng.uniform()).collect();
    (0..4).for_each(|wave| panel.adopt(&numbers, 0.055 * f64::from(wave)));
    let veterans: Vec<bool> = (0..2_000).map(|k| panel.times_drawn(k) == 4).collect();
    assert!(panel.served(3).iter().zip(&veterans).all(|(&served, &all)| (served == 4) == all));
    panel.draw(&d(400), &[0.25]);
    assert!(shared(&veterans, &panel.waves[3]) > 50);
    assert_eq!((shared(&veterans, &panel.waves[4]), panel.kept()[3]), (0, 300));
}

#[test]
fn an_adopted_panel_that_never_rotated_loses_only_the_share() {
    let (rng, mut panel) = (&mut Rng::new(2), Panel::new(1, 100));
    let numbers: Vec<f64> = (0..2_000).map(|_| rng.uniform()).collect();
    (0..5).for_each(|_| panel.adopt(&numbers, 0.0));
    assert_eq!(panel.draw(&d(400), &[0.25; 4]).kept()[4..], [300; 4]);
    assert_eq!(shared(&panel.waves[0], &panel.waves[8]), 0);
}

#[test]
fn an_adoption_keeps_only_the_wave_before_it() {
    let mut panel = Panel::new(1, 4);
    let sample = panel.draw(&d(10), &[0.0; 2]).waves[0].clone();
    for (keep, avoid) in [(&["0", "1"][..], &[][..]), (&["1"], &["0"]), (&[], &["0"])] {
        let mut wave = declared(&d(10), Scheme::SimpleRandom);
        panel.register.relate(&mut wave, keep, avoid, 0.0).unwrap();
        let refusal = panel.register.adopt("2", &wave, &sample);
        assert_refused(refusal, InvalidArgument, &["only the wave before"]);
    }
}

#[test]
fn a_smaller_sample_takes_newcomers_as_often_as_veterans() {
    let mut panel = Panel::new(1, 400);
    panel.draw(&d(100), &[0.25; 5]).draw(&d(50), &[0.0]);
    // Of the 50, those outside the fourth wave were newcomers in the fifth.
    assert_close(50.0 - mean_overlap(&panel.register, "3", "5"), 12.5, 0.4);
    assert_eq!(panel.kept()[4], 50);
}

#[test]
fn a_larger_sample_recalls_those_who_dropped_out_and_not_those_who_rotated_out() {
    let mut panel = Panel::new(1, 100);
    panel.draw(&d(100), &[0.25; 5]).draw(&d(60), &[0.0]).draw(&d(120), &[0.0]);
    let more = (0..2_000).filter(|&k| panel.waves[6][k] && !panel.waves[4][k]);
    assert_eq!(more.map(|k| panel.times_drawn(k)).collect::<Vec<_>>(), [1; 20]);
    assert!(panel.register.survey("6").unwrap().exceptions().is_empty());
    let (before, after) = (panel.served(4), panel.served(6));
    assert!((0..2_000).all(|k| before[k] == 0 || after[k] == before[k]));
}

#[test]
fn an_old_panel_rests_all_its_leavers_through_one_wave_of_each_turn() {
    let mut panel = Panel::new(1, 50);
    panel.draw(&d(40), &[0.25; 41]);
    assert!((0..2_000).all(|k| panel.times_drawn(k) <= 4));
    assert_eq!((0..2_000).filter(|&k| panel.times_drawn(k) > 0).count(), 440);
    assert!(panel.register.survey("40").unwrap().relations().len() <= 14);
}

#[test]
fn a_panel_that_has_been_round_its_frame_gains_no_more_relations() {
    // A hundred enter at each wave, so twenty waves use up the frame.
    let mut panel = Panel::new(1, 20);
    panel.draw(&d(400), &[0.25; 61]);
    let relations = |wave| panel.register.survey(wave).unwrap().relations().len();
    assert_eq!(relations("60"), relations("40"));
    assert_eq!(panel.kept(), [300; 60]);
}

#[test]
fn nobody_overstays_among_births_deaths_and_a_sort_order() {
    let mut register = Register::new(1, 200).unwrap();
    let mut left = 0.0;
    for wave in 0..10 {
        let size = |k| f64::from((20 * wave..600 + 20 * wave).contains(&k)) * f64::from(1 + k % 3);
        let sizes: Vec<f64> = (0..800).map(size).collect();
        let mut problem = survey(&Frame::pps(&sizes, (0..800).map(|k| k % 4).collect(), 10.0));
        problem.set_order(0, &sizes).unwrap();
        let (name, last) = (wave.to_string(), (wave - 1).to_string());
        if wave > 0 {
            register.relate(&mut problem, &[&last], &[], 0.25).unwrap();
        }
        register.draw(&name, &problem).unwrap();
        assert!(register.survey(&name).unwrap().waves().unwrap().iter().all(|&served| served <= 4));
        if wave > 0 {
            let survivors = register.figure(&last, &name, Figure::Bound).unwrap();
            left += (1.0 - mean_overlap(&register, &last, &name) / survivors) / 9.0;
        }
    }
    assert_close(left, 0.25, 0.02);
}

#[test]
fn a_second_rotation_from_one_wave_is_doubted() {
    let frame = Frame::unstratified(&[0.25; 40]);
    let mut panel = Panel::new(1, 8);
    panel.draw(&frame, &[0.0, 0.25, 0.0]);
    let from = |wave: &str, share: f64| {
        let (mut register, mut next) = (panel.register.clone(), survey(&frame));
        register.relate(&mut next, &[wave], &[], share).unwrap();
        register.draw("next", &next)
    };
    assert_doubted(from("0", 0.25), &["\"0\" has been rotated already, by \"1\""]);
    assert_doubted(from("1", 0.25), &["\"1\" has been kept since, by \"2\""]);
    // A survey may overlap with an old wave.
    for (wave, share) in [("0", 0.0), ("2", 0.25)] {
        from(wave, share).unwrap();
        assert_eq!(coord::last_warning(), None);
    }
}

/// Saved by the release that brought format 1: three rotations of a quarter, and then a refresh.
#[test]
fn a_panel_of_format_1_goes_on() {
    let mut register = Register::from_bytes(include_bytes!("format-1-panel.coord")).unwrap();
    let last = register.survey("4").unwrap();
    assert_eq!((last.previous().unwrap().name(), last.intervals()), ("3", &[0.1, 3.0][..]));
    let (served, sampled) = (last.waves().unwrap(), [0, 3, 11, 18, 30, 33, 36, 41]);
    assert_eq!(sampled.map(|k| served[k]), [1, 3, 4, 2, 4, 3, 1, 2]);

    register = Register::from_bytes(&register.to_bytes().unwrap()).unwrap();
    assert_eq!(register.survey("4").unwrap().intervals(), [0.1, 3.0]);
    let frame = Frame::pps(&[1.0; 48], (0..48).map(|k| k / 24).collect(), 4.0);
    let next = draw(&mut register, "5", &frame, (&["4"], &[], 0.25));
    assert!(sampled.iter().all(|&k| next[k] == (served[k] < 4)));
}
