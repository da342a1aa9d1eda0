//! How much memory a job takes, and what happens when there is none.

mod allocator;
#[path = "memory/register.rs"]
mod register;
mod saved;
#[path = "memory/tables.rs"]
mod tables;

use coord::{
    inclusion_probabilities, ErrorKind, Figure, Goal, Keep, Method, Problem, Result, SampleSizes,
    Scheme,
};

fn scatter(k: usize, salt: usize) -> usize {
    let product = (k as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15 + 2 * salt as u64);
    ((product ^ product >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 40) as usize
}

type Frame = Vec<(Vec<f64>, Vec<i64>)>;

/// In each later design, one unit in `movers` changes stratum.
fn frame(
    units: usize,
    designs: usize,
    strata: usize,
    movers: usize,
    spread: usize,
    n: f64,
) -> Frame {
    let design = |d: usize| {
        let size: Vec<f64> = (0..units).map(|k| (1 + scatter(k, d) % spread) as f64).collect();
        let stratum =
            |k: usize| if k % movers == 0 && k >= 2 * strata { k + d * scatter(k, 9) } else { k };
        let labels: Vec<i64> =
            (0..units).map(|k| ((stratum(k) % strata) << (30 * (d % 2))) as i64).collect();
        (inclusion_probabilities(&size, Some(&labels), SampleSizes::Each(n)).unwrap(), labels)
    };
    (0..designs).map(design).collect()
}

fn frame_problem(frame: &Frame) -> Result<Problem> {
    let mut problem = Problem::new(frame[0].0.len(), frame.len())?;
    for (design, (pi, labels)) in frame.iter().enumerate() {
        problem.set_inclusion(design, pi)?;
        problem.set_strata(design, labels)?;
    }
    Ok(problem)
}

fn samples(count: usize, units: usize, salt: usize) -> Vec<Vec<u32>> {
    let sample = |i| {
        (0..units).filter(|k| scatter(i * units + k, salt) % 5 == 0).map(|k| k as u32).collect()
    };
    (0..count).map(sample).collect()
}

#[test]
fn two_frame_designs_take_under_100_bytes_a_unit() {
    let units = 200_000;
    for (strata, movers, n) in [(200, 10, 50.0), (units / 10, 1, 1.0), (1, 1, 1e5)] {
        let frame = frame(units, 2, strata, movers, 50, n);
        let peak = allocator::peak_of(|| {
            let problem = frame_problem(&frame).unwrap();
            problem.solve(Method::Method2).unwrap().draw(1).unwrap();
        });
        assert!(peak <= 100 * units, "{} bytes a unit in {strata} strata", peak / units);
    }
}

#[test]
fn method2_holds_less_than_a_bit_for_each_pair() {
    let count = 20_000;
    let (mut problem, p) = (Problem::new(16, 2).unwrap(), vec![1.0 / count as f64; count]);
    (0..2).for_each(|design| {
        problem.set_samples(design, &samples(count, 16, design), Some(&p)).unwrap()
    });
    assert!(
        allocator::peak_of(|| drop(problem.solve(Method::Method2).unwrap()))
            < count * count / 8 / 4
    );
}

/// Refuses the job's first large block, then its second, and so on, until it needs no more.
fn assert_survives(job: impl Fn() -> Result<()>) {
    let mut grants = 0;
    while let Err(error) = allocator::with_grants(grants, &job) {
        assert!(
            error.kind() == ErrorKind::TooLarge && error.to_string().contains("memory"),
            "{error}"
        );
        // Later blocks come from the same few loops.
        grants += 1 + grants / 150;
    }
    assert!(grants > 0);
}

fn use_all(problem: &Problem, method: Method) -> Result<()> {
    let solution = problem.solve(method)?;
    solution.figure(Figure::ExpectedOverlap)?;
    solution.figure(Figure::NonpreferredProbability)?;
    solution.draw(1)?;
    if let Ok(plan) = solution.plan() {
        problem.load_plan(plan)?.joint_inclusion(0)?;
        solution.unmet_pairs(0)?;
        solution.design_change(0)?;
    }
    Ok(())
}

#[test]
fn frames_fail_cleanly_when_memory_runs_out() {
    for frame in [frame(8_000, 2, 4, 10, 9, 99.5), frame(3_000, 3, 300, 1, 1, 1.0)] {
        assert_survives(|| {
            let mut problem = frame_problem(&frame)?;
            problem.set_goal(Goal::Minimize);
            if frame.len() == 3 {
                problem.set_order(1, &frame[2].0)?;
            }
            inclusion_probabilities(&frame[0].0, Some(&frame[0].1), SampleSizes::Each(1.0))?;
            use_all(&problem, Method::Method2)
        });
    }
}

#[test]
fn redesigns_fail_cleanly_when_memory_runs_out() {
    for (scheme, frame) in [
        (Scheme::Unknown, frame(2_000, 2, 4, 3, 9, 1.0)),
        (Scheme::MaxEntropy, frame(300, 2, 1, 3, 9, 1.0)),
        (Scheme::Systematic, frame(1_200, 2, 200, 3, 9, 1.0)),
        (Scheme::SimpleRandom, frame(2_000, 2, 2, 2, 1, 1.0)),
    ] {
        let strata = frame[0].1.iter().max().unwrap() + 1;
        let first: Vec<bool> = (0..frame[0].1.len() as i64).map(|k| k < strata).collect();
        assert_survives(|| {
            let mut problem = frame_problem(&frame)?;
            problem.set_scheme(0, scheme)?;
            let solution = problem.solve(Method::Successive)?;
            solution.rules()?;
            solution.draw_given(&first, 1).map(drop)
        });
    }
}

#[test]
fn lists_fail_cleanly_when_memory_runs_out() {
    let (lists, p) = ([0, 1].map(|salt| samples(150, 14, salt)), [1.0 / 150.0; 150]);
    for method in [
        Method::Nearest,
        Method::Method1,
        Method::Method2,
        Method::Transport,
        Method::Ipf,
        Method::Successive,
    ] {
        assert_survives(|| {
            let mut problem = Problem::new(200, 2)?;
            (0..2).try_for_each(|design| problem.set_samples(design, &lists[design], Some(&p)))?;
            use_all(&problem, method)
        });
    }
    // Few samples have any probability, so the nearest plan needs both of its linear programs.
    let sparse: Vec<f64> = (0..150).map(|i| if i < 10 { 0.1 } else { 0.0 }).collect();
    assert_survives(|| {
        let mut problem = Problem::new(14, 2)?;
        problem.set_samples(0, &lists[0], Some(&sparse))?;
        problem.set_samples(1, &lists[1], Some(&p))?;
        assert!(problem.solve(Method::Nearest)?.design_change(1)?.moved_probability > Some(0.0));
        Ok(())
    });
    let (standard, marked) = (frame(12, 1, 1, 1, 9, 3.0), [[true, false]; 110].concat());
    assert_survives(|| {
        let mut problem = frame_problem(&standard)?;
        problem.set_scheme(0, Scheme::Sampford)?;
        problem.list_samples(0)?;
        problem.set_nonpreferred(&marked)?;
        use_all(&problem, Method::Controlled(Keep::JointInclusion))
    });
}

/// In tiny strata it is a small block that finds the memory gone, and then so does the message.
#[test]
fn redesigns_in_strata_of_two_fail_cleanly_at_every_ceiling() {
    let frame = frame(24, 2, 12, 1_000, 1, 1.0);
    let first: Vec<bool> = (0..24).map(|k| k < 12).collect();
    use Scheme::{MaxEntropy, Poisson, Sampford, SimpleRandom, Systematic};
    for scheme in [SimpleRandom, Systematic, Sampford, MaxEntropy, Poisson] {
        let mut problem = frame_problem(&frame).unwrap();
        problem.set_scheme(0, scheme).unwrap();
        let job = || problem.solve(Method::Successive)?.draw_given(&first, 1);
        let wanted = job().unwrap();
        let mut outcomes = (0..).step_by(8).map(|bytes| allocator::with_bytes(bytes, job));
        let ran_out = |error: &coord::Error| error.kind() == ErrorKind::TooLarge;
        let last = outcomes.find(|outcome| !outcome.as_ref().is_err_and(ran_out));
        assert_eq!(last.unwrap().unwrap(), wanted);
    }
}
