//! The C exports, called as a program in another language would call them.

use std::ffi::c_void;
use std::ptr::{null, null_mut};

use crate::support::assert_all_close;

type Object = *mut c_void;
type Numbers = *const f64;

macro_rules! declare {
    ($($name:ident($($argument:ty),*) $(-> $result:ty)?;)*) => {
        extern "C" { $(fn $name($(_: $argument),*) $(-> $result)?;)* }
    };
}

declare! {
    coord_new(usize, usize, *mut Object) -> i32;
    coord_free(Object);
    coord_set_inclusion(Object, usize, Numbers, usize) -> i32;
    coord_solve_method2(Object) -> i32;
    coord_get_pair_overlap(Object, usize, usize, *mut f64, usize) -> i32;
    coord_estimate_change(Object, usize, usize, *const u8, *const u8, Numbers, Numbers, usize, *mut f64, usize) -> i32;
    coord_drawn_new(*const u8, Numbers, *const i64, Numbers, usize, *mut Object) -> i32;
    coord_drawn_free(Object);
    coord_drawn_set_sizes(Object, *const i64, Numbers, Numbers, usize) -> i32;
    coord_drawn_set_scheme(Object, i32) -> i32;
    coord_drawn_set_in_register(Object) -> i32;
    coord_drawn_set_rules(Object, *const i32, usize) -> i32;
    coord_drawn_estimate_change(Object, Object, Numbers, Numbers, Numbers, Numbers, Numbers, usize, i32, *mut f64, usize) -> i32;
    coord_collapse_strata(*const usize, Numbers, *mut usize, usize) -> i32;
}

const INVALID_ARGUMENT: i32 = 1;
const SELECTED: *const u8 = [1, 1, 0, 0].as_ptr();
const PI: Numbers = [0.5; 4].as_ptr();
const BEFORE: Numbers = [1.0, 3.0, f64::NAN, f64::NAN].as_ptr();
const AFTER: Numbers = [2.0, 7.0, f64::NAN, f64::NAN].as_ptr();

/// Two of four units have the variance 2 (y₁ − y₂)².
fn assert_by_hand(results: &[f64]) {
    let se = |gap: f64| gap * 2f64.sqrt();
    let wanted = [10.0, se(3.0), 8.0, se(2.0), 18.0, se(5.0), 58f64.sqrt(), 1.0];
    assert_all_close(results, &wanted, 1e-12);
}

#[test]
fn a_solved_handle_gives_each_result_its_place() {
    let (mut h, mut results, mut both) = (null_mut(), [-1.0; 8], [0.0; 4]);
    // SAFETY: each array has the length that its call states, and the handle is freed once.
    unsafe {
        assert_eq!(coord_new(4, 2, &mut h), 0);
        (0..2).for_each(|design| assert_eq!(coord_set_inclusion(h, design, PI, 4), 0));
        assert_eq!(coord_solve_method2(h), 0);
        assert_eq!(coord_get_pair_overlap(h, 1, 0, both.as_mut_ptr(), 4), 0);
        let mut estimate = |after, count| {
            let out = results.as_mut_ptr();
            (
                coord_estimate_change(h, 0, 1, SELECTED, SELECTED, BEFORE, after, 4, out, count),
                results,
            )
        };
        assert_eq!(estimate(null(), 8), (INVALID_ARGUMENT, [-1.0; 8]));
        assert_eq!(estimate(AFTER, 9), (INVALID_ARGUMENT, [-1.0; 8]));
        assert_eq!(estimate(AFTER, 1).1[..2], [10.0, -1.0]);
        assert_by_hand(&estimate(AFTER, 8).1);
        coord_free(h);
    }
    assert_eq!(both, [0.5; 4]);
}

#[test]
fn plain_arrays_give_the_same_from_the_sampled_rows() {
    let (mut d, mut results, mut hosts) = (null_mut(), [-1.0; 8], [9; 2]);
    // SAFETY: each array has at least the length that its call states, and the sample is freed once.
    unsafe {
        assert_eq!(coord_drawn_new(SELECTED, PI, [7; 2].as_ptr(), null(), 2, &mut d), 0);
        assert_eq!(coord_drawn_set_sizes(d, &7, &2.0, null(), 1), 0);
        assert_eq!(coord_drawn_set_scheme(d, 99), INVALID_ARGUMENT);
        assert_eq!(coord_drawn_set_in_register(null_mut()), INVALID_ARGUMENT);
        assert_eq!(coord_drawn_set_rules(d, [1, 0].as_ptr(), 2), INVALID_ARGUMENT);
        let mut estimate = |[x, y]: [Numbers; 2], measure| {
            let out = results.as_mut_ptr();
            (
                coord_drawn_estimate_change(d, d, PI, BEFORE, AFTER, x, y, 2, measure, out, 8),
                results,
            )
        };
        assert_by_hand(&estimate([null(); 2], 0).1);
        // The ratios are 8 / 2 and 18 / 18.
        assert_eq!(estimate([PI, AFTER], 1).1[0], -0.75);
        assert_eq!(estimate([PI, null()], 0).0, INVALID_ARGUMENT);
        assert_eq!(estimate([null(); 2], 2).0, INVALID_ARGUMENT);
        assert_eq!(coord_drawn_set_in_register(d), 0);
        let (status, [change, se, ..]) = estimate([null(); 2], 0);
        assert!(status == 0 && change == 10.0 && se.is_nan());
        coord_drawn_free(d);
        assert_eq!(coord_collapse_strata([1, 3].as_ptr(), null(), hosts.as_mut_ptr(), 2), 0);
    }
    assert_eq!(hosts, [1, 1]);
}
