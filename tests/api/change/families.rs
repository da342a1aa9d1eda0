//! Units that are drawn together, against the textbook variance of a cluster sample.

use coord::{last_warning, ErrorKind::InvalidArgument, Problem, Register, Values};

use crate::jobs::*;
use crate::support::*;

/// The variance of a survey's total, where each unit has the value of its id.
fn estimated(register: &Register, name: &str, value: impl Fn(usize) -> f64) -> f64 {
    let values = by_id(register, value);
    register.estimate_change(name, name, &Values::new(&values, &values)).unwrap().after_se.powi(2)
}

/// That of a simple random sample of whole clusters, from their totals.
fn textbook(totals: &[f64], clusters: f64) -> f64 {
    let n = totals.len() as f64;
    clusters * clusters * (1.0 - n / clusters) * variance(totals) / n
}

#[test]
fn the_parts_of_parts_are_one_cluster_however_many_waves_ago() {
    let register = &mut Register::new(1, 64).unwrap();
    let first = draw(register, "0", &frame(0..160, &[]), "n=20");
    let halves = frame(1_000..1_320, &[("was", &|k| ((k - 1_000) / 2) as f64)]);
    let sixths = frame(2_000..2_960, &[("was", &|k| (1_000 + (k - 2_000) / 3) as f64)]);
    let waves = [(&halves, 40), (&halves, 40), (&sixths, 120), (&sixths, 120), (&sixths, 120)];
    for (last, (frame, n)) in waves.into_iter().enumerate() {
        draw(register, &(last + 1).to_string(), frame, &format!("n={n} former=was keep={last}"));
    }
    ["0", "1", "2", "3", "4"].iter().for_each(|name| register.shed(name).unwrap());
    let value = |k: usize| noise(k.saturating_sub(2_000) / 6);
    let totals: Vec<_> = (0..160).filter(|&k| first[k] > 0.0).map(|k| 6.0 * noise(k)).collect();
    let wanted = textbook(&totals, 160.0);
    assert_close(estimated(register, "5", value) / wanted, 1.0, 0.01);
    assert_eq!(last_warning(), None);
    assert_near(replicate_variance(register, "name=5", |_, id| value(id)), wanted);
    // All of it again, as a further stage, has the same error.
    let rows = frame(2_000..2_960, &[("firm", &|k| k as f64), ("all", &|_| 1.0)]);
    try_draw(register, &rows, "name=rows within=5 parent=firm prob=all").unwrap();
    assert_close(estimated(register, "rows", value) / wanted, 1.0, 0.01);
}

/// Unit k is in cluster k % `clusters`, so that no cluster is a stretch of the ids.
struct Stages {
    clusters: usize,
    size: usize,
    take: [usize; 2],
}

impl Stages {
    fn run(&self, random: &mut Rng) -> Vec<u32> {
        let mut sample = Vec::new();
        for cluster in random.subset(self.clusters, self.take[0]) {
            let units = random.subset(self.size, self.take[1]).into_iter();
            sample.extend(units.map(|unit| cluster + unit * self.clusters as u32));
        }
        sample.sort_unstable();
        sample
    }

    fn survey(&self) -> Problem {
        let units = self.clusters * self.size;
        survey(units, (self.take[0] * self.take[1]) as f64 / units as f64)
    }

    fn adopt(&self, seed: u64, histories: usize) -> (Register, Vec<u32>) {
        let random = &mut Rng::new(seed);
        let runs: Vec<_> = (0..histories).map(|_| self.run(random)).collect();
        (by_reruns(self.survey(), &runs), runs[0].clone())
    }
}

fn survey(units: usize, pi: f64) -> Problem {
    let mut survey = Problem::new(units, 1).unwrap();
    survey.set_ids(&(0..units as i64).collect::<Vec<_>>()).unwrap();
    survey.set_inclusion(0, &vec![pi; units]).unwrap();
    survey
}

fn by_reruns(mut survey: Problem, runs: &[Vec<u32>]) -> Register {
    let mut register = Register::new(1, runs.len()).unwrap();
    survey.set_samples(0, &runs[1..], None).unwrap();
    register.adopt_reruns("0", &survey, &flags(&runs[0], survey.units())).unwrap();
    register
}

#[test]
fn whole_clusters_that_were_adopted_by_reruns_have_the_textbook_variance() {
    let (register, sample) = Stages { clusters: 60, size: 5, take: [12, 5] }.adopt(1, 128);
    let totals: Vec<_> = sample[..12].iter().map(|&k| 5.0 * noise(k as usize)).collect();
    let values = by_id(&register, |k| noise(k % 60));
    let found = register.estimate_change("0", "0", &Values::new(&[0.0; 300], &values)).unwrap();
    assert_close(found.se.powi(2) / textbook(&totals, 60.0), 1.0, 0.01);
    assert!(found.degrees_of_freedom <= 11.0);
    assert_eq!(last_warning(), None);
}

#[test]
fn an_adopted_list_of_clusters_has_the_textbook_variance() {
    let sets = (0..256u32).filter(|bits| bits.count_ones() == 4);
    let samples: Vec<Vec<u32>> =
        sets.map(|bits| (0..32).filter(|k| bits >> (k % 8) & 1 == 1).collect()).collect();
    let (mut register, mut survey) = (Register::new(1, 280).unwrap(), survey(32, 0.5));
    survey.set_samples(0, &samples, Some(&[1.0 / 70.0; 70])).unwrap();
    register.adopt("0", &survey, &flags(&samples[20], 32)).unwrap();
    let totals: Vec<_> = samples[20][..4].iter().map(|&k| 4.0 * noise(k as usize)).collect();
    // With only four clusters, the probes that set the scales have a noise of 8%, and only ever add.
    let ratio = estimated(&register, "0", |k| noise(k % 8)) / textbook(&totals, 8.0);
    assert!((0.999..1.25).contains(&ratio), "{ratio}");
}

/// The mean square of 150 errors has a standard error of 12%, and this allows 3.5 either way. Units
/// that were taken as independent would give 0.3 and 0.45.
#[test]
fn a_two_stage_sample_stays_honest_while_it_rotates() {
    let stages = Stages { clusters: 50, size: 8, take: [10, 4] };
    let value = |k: usize| 3.0 * noise(1_000 + k % 50) + noise(k);
    let (truth, mut sums) = ((0..400).map(value).sum::<f64>(), [[0.0; 2]; 2]);
    for seed in 0..150 {
        let ((mut register, _), mut wave) = (stages.adopt(seed, 128), stages.survey());
        register.relate(&mut wave, &["0"], &[], 0.25).unwrap();
        register.draw("1", &wave).unwrap();
        let values = by_id(&register, value);
        for (name, [estimated, actual]) in ["0", "1"].into_iter().zip(&mut sums) {
            let found = register.estimate_change(name, name, &Values::new(&values, &values));
            let found = found.unwrap();
            *estimated += found.after_se.powi(2);
            *actual += (found.after - truth).powi(2);
        }
    }
    let ratios = sums.map(|[estimated, actual]| estimated / actual);
    assert!(ratios.iter().all(|ratio| (0.7..1.7).contains(ratio)), "{ratios:?}");
}

#[test]
fn a_systematic_sample_is_not_taken_for_one_cluster() {
    let random = &mut Rng::new(1);
    let mut run = |_| (random.below(10) as u32..200).step_by(10).collect();
    let runs: Vec<Vec<u32>> = (0..64).map(&mut run).collect();
    let sample: Vec<_> = runs[0].iter().map(|&k| noise(k as usize)).collect();
    let found = estimated(&by_reruns(survey(200, 0.1), &runs), "0", noise);
    assert_close(found / textbook(&sample, 200.0), 1.0, 0.01);
}

#[test]
fn clusters_that_cannot_be_compared_or_found_leave_no_standard_error() {
    let one = Stages { clusters: 10, size: 8, take: [1, 4] }.adopt(1, 256).0;
    let hidden = Stages { clusters: 300, size: 100, take: [15, 10] }.adopt(1, 256).0;
    for (register, cause) in [(one, "as one cluster"), (hidden, "too few to tell")] {
        assert!(estimated(&register, "0", noise).is_nan());
        assert!(last_warning().unwrap().contains(cause));
        let weights = job("report=weights name=0", &[]).report(&register);
        assert_refused(weights, InvalidArgument, &[cause]);
    }
}
