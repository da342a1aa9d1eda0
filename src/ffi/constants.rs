//! The numbers that stand for statuses and options in C.

use crate::error::{error, Error, ErrorKind, Result};
use crate::options::{Figure, Goal, Keep, Objective, Rule, Scheme};

/// `COORD_OK`, or why a call failed.
pub type coord_status = i32;

/// The call succeeded.
pub const COORD_OK: i32 = 0;
/// An argument is wrong, or something that the call needs was never set.
pub const COORD_INVALID_ARGUMENT: i32 = 1;
/// The listed samples cannot produce the inclusion probabilities.
pub const COORD_INFEASIBLE: i32 = 2;
/// The handle has not been solved since it was last changed.
pub const COORD_NOT_SOLVED: i32 = 3;
/// The call does not apply to these designs, or to this kind of solution.
pub const COORD_UNSUPPORTED: i32 = 4;
/// The input is past a limit, or memory ran out.
pub const COORD_TOO_LARGE: i32 = 5;
/// The time limit passed, or the progress callback asked to stop.
pub const COORD_INTERRUPTED: i32 = 6;
/// Rounding errors kept a solver from a plan that passes its checks.
pub const COORD_NUMERICAL: i32 = 7;
/// A bug in this library.
pub const COORD_INTERNAL: i32 = 8;
/// A file cannot be read or written, or someone else is writing it.
pub const COORD_FILE: i32 = 9;

/// Share as many units as possible. The default.
pub const COORD_GOAL_MAXIMIZE: i32 = 0;
/// Share as few units as possible.
pub const COORD_GOAL_MINIMIZE: i32 = 1;

/// Method II optimises the expected overlap. The default.
pub const COORD_OBJECTIVE_OVERLAP: i32 = 0;
/// Method II minimises the probability of a non-preferred pair: the paper's Problem (7).
pub const COORD_OBJECTIVE_NONPREFERRED: i32 = 1;

/// Nothing is known but the inclusion probabilities. The default.
pub const COORD_SCHEME_UNKNOWN: i32 = 0;
/// Simple random sampling without replacement.
pub const COORD_SCHEME_SIMPLE_RANDOM: i32 = 1;
/// Systematic sampling from one random start in each stratum, along the keys of `coord_set_order`
/// or else in frame order.
pub const COORD_SCHEME_SYSTEMATIC: i32 = 2;
/// Sampford's design.
pub const COORD_SCHEME_SAMPFORD: i32 = 3;
/// Maximum entropy, or conditional Poisson, sampling.
pub const COORD_SCHEME_MAX_ENTROPY: i32 = 4;
/// Poisson sampling: each unit on its own.
pub const COORD_SCHEME_POISSON: i32 = 5;
/// Pareto sampling, from permanent random numbers only. Its probabilities are approximate.
pub const COORD_SCHEME_PARETO: i32 = 6;
/// Sequential Poisson sampling, from permanent random numbers only. Its probabilities are approximate.
pub const COORD_SCHEME_SEQUENTIAL_POISSON: i32 = 7;

/// The expected number of shared units, summed over all pairs of designs.
pub const COORD_FIGURE_EXPECTED_OVERLAP: i32 = 0;
/// The best overlap that the inclusion probabilities allow.
pub const COORD_FIGURE_BOUND: i32 = 1;
/// The expected overlap of independent samples.
pub const COORD_FIGURE_INDEPENDENT_OVERLAP: i32 = 2;
/// The probability of a non-preferred pair or, with one design, sample. A redesign has none.
pub const COORD_FIGURE_NONPREFERRED_PROBABILITY: i32 = 3;
/// The largest move, of about 1e-6 or less, made to a given probability so that the input adds up.
pub const COORD_FIGURE_INCLUSION_ERROR: i32 = 4;
/// The strata of frame designs whose sample size can vary. A redesign counts its new strata only.
pub const COORD_FIGURE_VARIABLE_SIZE_STRATA: i32 = 5;
/// The standard error of the expected overlap, which is simulated under
/// `COORD_RULE_RANDOM_NUMBERS`. Everywhere else the overlap is exact, and this is 0.
pub const COORD_FIGURE_OVERLAP_STANDARD_ERROR: i32 = 6;

/// Controlled selection keeps the inclusion probabilities.
pub const COORD_KEEP_INCLUSION: i32 = 0;
/// It keeps the joint inclusion probabilities too, and so the Horvitz-Thompson variance.
pub const COORD_KEEP_JOINT_INCLUSION: i32 = 1;

/// A new stratum has the best overlap that a fixed size allows.
pub const COORD_RULE_OPTIMAL: i32 = 1;
/// It has a fixed size, from permanent random numbers drawn given the old sample.
pub const COORD_RULE_RANDOM_NUMBERS: i32 = 2;
/// It reaches the bound by Keyfitz's probabilities, but its size varies.
pub const COORD_RULE_KEYFITZ: i32 = 3;

pub(super) fn status(kind: ErrorKind) -> coord_status {
    match kind {
        ErrorKind::InvalidArgument => COORD_INVALID_ARGUMENT,
        ErrorKind::Infeasible => COORD_INFEASIBLE,
        ErrorKind::NotSolved => COORD_NOT_SOLVED,
        ErrorKind::Unsupported => COORD_UNSUPPORTED,
        ErrorKind::TooLarge => COORD_TOO_LARGE,
        ErrorKind::Interrupted => COORD_INTERRUPTED,
        ErrorKind::Numerical => COORD_NUMERICAL,
        ErrorKind::Internal => COORD_INTERNAL,
        ErrorKind::File => COORD_FILE,
    }
}

pub(super) fn rule(rule: Rule) -> i32 {
    match rule {
        Rule::Optimal => COORD_RULE_OPTIMAL,
        Rule::RandomNumbers => COORD_RULE_RANDOM_NUMBERS,
        Rule::Keyfitz => COORD_RULE_KEYFITZ,
    }
}

pub(super) fn unknown(name: &str, code: i32) -> Error {
    error!(InvalidArgument, "{name} is {code}; give a COORD_{}_ constant", name.to_uppercase())
}

fn option<T: Copy>(name: &str, code: i32, options: &[(i32, T)]) -> Result<T> {
    let found = options.iter().find(|option| option.0 == code);
    found.map(|option| option.1).ok_or_else(|| unknown(name, code))
}

pub(super) fn goal(code: i32) -> Result<Goal> {
    option(
        "goal",
        code,
        &[(COORD_GOAL_MAXIMIZE, Goal::Maximize), (COORD_GOAL_MINIMIZE, Goal::Minimize)],
    )
}

pub(super) fn objective(code: i32) -> Result<Objective> {
    let options = [
        (COORD_OBJECTIVE_OVERLAP, Objective::Overlap),
        (COORD_OBJECTIVE_NONPREFERRED, Objective::Nonpreferred),
    ];
    option("objective", code, &options)
}

const SCHEMES: [(i32, Scheme); 8] = [
    (COORD_SCHEME_UNKNOWN, Scheme::Unknown),
    (COORD_SCHEME_SIMPLE_RANDOM, Scheme::SimpleRandom),
    (COORD_SCHEME_SYSTEMATIC, Scheme::Systematic),
    (COORD_SCHEME_SAMPFORD, Scheme::Sampford),
    (COORD_SCHEME_MAX_ENTROPY, Scheme::MaxEntropy),
    (COORD_SCHEME_POISSON, Scheme::Poisson),
    (COORD_SCHEME_PARETO, Scheme::Pareto),
    (COORD_SCHEME_SEQUENTIAL_POISSON, Scheme::SequentialPoisson),
];

pub(super) fn scheme(code: i32) -> Result<Scheme> {
    option("scheme", code, &SCHEMES)
}

pub(super) fn scheme_code(scheme: Scheme) -> i32 {
    SCHEMES.iter().find(|option| option.1 == scheme).map_or(COORD_SCHEME_UNKNOWN, |option| option.0)
}

pub(super) fn figure(code: i32) -> Result<Figure> {
    let options = [
        (COORD_FIGURE_EXPECTED_OVERLAP, Figure::ExpectedOverlap),
        (COORD_FIGURE_BOUND, Figure::Bound),
        (COORD_FIGURE_INDEPENDENT_OVERLAP, Figure::IndependentOverlap),
        (COORD_FIGURE_NONPREFERRED_PROBABILITY, Figure::NonpreferredProbability),
        (COORD_FIGURE_INCLUSION_ERROR, Figure::InclusionError),
        (COORD_FIGURE_VARIABLE_SIZE_STRATA, Figure::VariableSizeStrata),
        (COORD_FIGURE_OVERLAP_STANDARD_ERROR, Figure::OverlapStandardError),
    ];
    option("figure", code, &options)
}

pub(super) fn keep(code: i32) -> Result<Keep> {
    let options = [
        (COORD_KEEP_INCLUSION, Keep::Inclusion),
        (COORD_KEEP_JOINT_INCLUSION, Keep::JointInclusion),
    ];
    option("keep", code, &options)
}
