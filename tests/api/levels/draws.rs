//! Exact probabilities and coordination below the top level.

use coord::{Figure, Register};

use crate::jobs::*;
use crate::saved::saved_surveys;
use crate::support::*;

/// Schools 0 to 3 have these pupils, whose ids also begin at 0.
const SCHOOL: [usize; 12] = [0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 3];

#[test]
fn probabilities_are_exact_down_two_levels_with_few_histories() {
    let schools = frame(0..4, &[("size", &|k| (k + 1) as f64)]);
    let pupils =
        frame(0..12, &[("school", &|k| SCHOOL[k] as f64), ("size", &|k| (2 + k % 2) as f64)]);
    let pupil_pi = |k: usize| {
        let peers = SCHOOL.iter().filter(|&&own| own == SCHOOL[k]).count();
        0.2 * (SCHOOL[k] + 1) as f64 * 2.0 / peers as f64
    };
    for histories in [1, 2, 3] {
        let (draws, mut counts, mut module_totals) = (1_500, vec![0; 12], vec![0.0; 12]);
        for seed in 0..draws {
            let register = &mut Register::new(seed as u64, histories).unwrap();
            draw(register, "a", &schools, "size=size n=2");
            draw(register, "p", &pupils, "within=a parent=school n=1");
            draw(register, "m", &pupils, "within=p n=1");
            draw(register, "b", &schools, "size=size n=2 keep=a rotate=1/2");
            let weights = draw(register, "q", &pupils, "within=b parent=school n=2 avoid=p");
            tally(&mut counts, &chosen(&weights));
            (0..12)
                .filter(|&k| weights[k] > 0.0)
                .for_each(|k| assert_close(weights[k] * pupil_pi(k), 1.0, 1e-12));
            let module = draw(register, "n", &pupils, "within=q size=size n=2 keep=m");
            assert!((0..12).all(|k| module[k] == 0.0 || weights[k] > 0.0));
            module_totals.iter_mut().zip(module).for_each(|(sum, weight)| *sum += weight);
        }
        assert_frequencies(&counts, draws, &(0..12).map(pupil_pi).collect::<Vec<_>>());
        // A module's weight has the mean 1 and is at most 14. The bound holds for such shares too.
        let shares: Vec<_> = module_totals.iter().map(|total| (total / 14.0) as usize).collect();
        assert_frequencies(&shares, draws, &[1.0 / 14.0; 12]);
    }
}

/// If the levels shared their real history, the module's table would know the survey's sample.
#[test]
fn a_subsample_that_keeps_an_earlier_one_has_its_probabilities() {
    let firms = frame(0..6, &[("own", &|k| [0.25, 0.75][k % 2]), ("half", &|_| 0.5)]);
    let (draws, mut counts) = (3_000, vec![0; 6]);
    for seed in 0..draws {
        let register = &mut Register::new(seed as u64, 2).unwrap();
        draw(register, "a", &firms, "n=3");
        draw(register, "m", &firms, "within=a prob=half");
        draw(register, "b", &firms, "prob=own keep=a");
        tally(&mut counts, &chosen(&draw(register, "n", &firms, "within=b prob=own keep=m")));
    }
    assert_frequencies(&counts, draws, &[0.0625, 0.5625].repeat(3));
}

#[test]
fn three_stages_multiply_and_rotate_on_their_own_levels() {
    let areas = frame(0..20, &[]);
    let houses = frame(0..800, &[("area", &|k| (k / 40) as f64), ("street", &|k| (k % 2) as f64)]);
    let persons = frame(0..3_200, &[("house", &|k| (k / 4) as f64)]);
    let (mut register, mut last) = (Register::new(3, 64).unwrap(), Vec::new());
    for wave in 0..6 {
        let keep =
            |name: &str| if wave == 0 { String::new() } else { format!("keep={name}{}", wave - 1) };
        draw(&mut register, &format!("a{wave}"), &areas, &format!("n=5 {}", keep("a")));
        let rotate = if wave == 0 { "" } else { "rotate=1/4" };
        let design =
            format!("within=a{wave} parent=area strata=street order=id n=4 {} {rotate}", keep("h"));
        let now = chosen(&draw(&mut register, &format!("h{wave}"), &houses, &design));
        assert_eq!(shared(&now, &last), if wave == 0 { 0 } else { 30 });
        last = now;
        draw(
            &mut register,
            &format!("p{wave}"),
            &persons,
            &format!("within=h{wave} parent=house n=1 {}", keep("p")),
        );
        register = Register::from_bytes(&register.to_bytes().unwrap()).unwrap();
    }
    assert_eq!(register.figure("p4", "p5", Figure::ExpectedOverlap).unwrap(), 30.0);
    let tables = report(&register, "name=p5 report=samples report=surveys report=overlaps");
    for (column, wanted) in [("pik1", 0.25), ("pik2", 0.2), ("pik3", 0.25), ("weight", 80.0)] {
        assert_all_close(&numbers(&tables, "samples", column), &[wanted; 40], 1e-12);
    }
    let told =
        ["within", "stage", "since", "births", "deaths"].map(|own| cells(&tables, "surveys", own));
    assert_eq!(told, ["h5", "3", "p4", "0", "0"]);
    assert_eq!(cells(&tables, "overlaps", "earlier"), "p0 p1 p2 p3 p4");
}

#[test]
fn the_listed_part_of_a_frame_gives_the_sample_of_the_whole() {
    let school: Rule = ("school", &|k| (k / 30) as f64);
    let mut register = Register::new(5, 32).unwrap();
    let schools = chosen(&draw(&mut register, "a", &frame(0..10, &[]), "n=3"));
    let (mut other, options) = (register.clone(), "within=a parent=school n=4");
    draw(&mut register, "p", &frame(0..300, &[school]), options);
    draw(&mut other, "p", &frame((0..300).rev().filter(|k| schools[k / 30]), &[school]), options);
    assert_eq!(saved_surveys(&register), saved_surveys(&other));
}

#[test]
fn a_subsample_has_strata_from_what_its_survey_found() {
    let mut register = Register::new(1, 32).unwrap();
    let main = chosen(&draw(&mut register, "a", &frame(0..100, &[]), "n=40"));
    let found = frame(0..100, &[("found", &|k| if main[k] { (k % 2) as f64 } else { f64::NAN })]);
    let sizes = table(&["found 0 1 2", "n 3 5 4"]);
    let mut module = job("name=m frame=* id=id within=a strata=found sizes=*", &[found, sizes]);
    let first = numbers(&module.draw_in(&mut register).unwrap(), "sample", "weight_m");
    for parity in 0..2 {
        let own = || (parity..100).step_by(2);
        assert_eq!(own().filter(|&k| first[k] > 0.0).count(), 3 + 2 * parity);
        assert_close(
            own().map(|k| first[k]).sum(),
            2.5 * own().filter(|&k| main[k]).count() as f64,
            1e-9,
        );
    }
    (module.surveys[0].name, module.surveys[0].avoid) = ("n".into(), vec!["m".into()]);
    let second = chosen(&numbers(&module.draw_in(&mut register).unwrap(), "sample", "n"));
    assert_eq!((shared(&second, &main), shared(&second, &chosen(&first))), (8, 0));
}

#[test]
fn an_adopted_stage_can_be_avoided_with_exact_probabilities() {
    let pupils = |sampled: &[bool]| {
        frame(0..8, &[("school", &|k| (k / 4) as f64), ("old", &|k| f64::from(sampled[k]))])
    };
    let (draws, mut counts, rng) = (2_000, vec![0; 8], &mut Rng::new(1));
    for seed in 0..draws {
        let register = &mut Register::new(seed as u64, 3).unwrap();
        draw(register, "a", &frame(0..2, &[]), "n=1");
        let old = flags(&[rng.below(4) as u32, 4 + rng.below(4) as u32], 8);
        let options =
            "name=p frame=* id=id within=a parent=school n=1 sample=old scheme=simple_random";
        job(options, &[pupils(&old)]).adopt_in(register).unwrap();
        tally(
            &mut counts,
            &chosen(&draw(register, "q", &pupils(&old), "within=a parent=school n=2 avoid=p")),
        );
    }
    assert_frequencies(&counts, draws, &[0.25; 8]);
}

#[test]
fn each_stage_has_a_burden_of_its_own() {
    let register = &mut Register::new(1, 8).unwrap();
    draw(register, "a", &frame(0..2, &[]), "n=2");
    draw(register, "m", &frame(0..2, &[]), "within=a n=1");
    draw(
        register,
        "p",
        &frame(0..4, &[("school", &|k| (k / 2) as f64)]),
        "within=a parent=school n=1",
    );
    let tables = report(register, "report=burden");
    let told = ["id", "stage", "expected"].map(|own| cells(&tables, "burden", own));
    assert_eq!(told, ["0 1 0 1 2 3", "1 1 2 2 2 2", "1.5 1.5 0.5 0.5 0.5 0.5"]);
    assert_eq!(register.burden().unwrap().iter().map(|own| own.0).sum::<u32>(), 3);
}
