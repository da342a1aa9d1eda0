//! A program that depends on the crate.

use coord::{Figure, Method, Problem};

fn main() -> coord::Result<()> {
    let mut problem = Problem::new(4, 2)?;
    problem.set_inclusion(0, &[0.5; 4])?;
    problem.set_inclusion(1, &[0.25, 0.75, 0.25, 0.75])?;
    let solution = problem.solve(Method::Method2)?;
    assert_eq!(solution.figure(Figure::ExpectedOverlap)?, 1.5);
    assert_eq!(solution.draw(1)?[0].iter().filter(|&&selected| selected).count(), 2);
    Ok(())
}
