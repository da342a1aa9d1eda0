//! The exports, declared as a program in another language would declare them.

use std::ffi::{c_char, c_void};

// Links the library.
use coord as _;

pub const INTERNAL: i32 = 8;

pub type Handle = *mut c_void;
type Progress = unsafe extern "C" fn(*mut c_void, f64) -> i32;

macro_rules! declare {
    ($($name:ident($($argument:ty),*) $(-> $result:ty)?;)*) => {
        extern "C" { $(pub fn $name($(_: $argument),*) $(-> $result)?;)* }
    };
}

/// The name of the export that was called, and its status.
pub type Outcome = (&'static str, i32);

macro_rules! call {
    ($name:ident($($argument:expr),* $(,)?)) => {
        (stringify!($name), $name($($argument),*))
    };
}

/// A SAS call on objects that a step has made for itself. It may fail, but not by a panic.
macro_rules! aside {
    ($a:ident, $($call:tt)*) => {{
        let (name, status) = call!($($call)*);
        let message = std::ffi::CStr::from_ptr(coord_sas_last_error());
        assert!(status == 0 || status < INTERNAL && !message.is_empty(), "{name}: {message:?}");
        $a.asides.push((name, status));
    }};
}

pub(crate) use {aside, call, declare};

declare! {
    coord_inclusion_probabilities(*const f64, *const i64, usize, *const i64, *const f64, usize, *mut f64) -> i32;
    coord_set_inclusion(Handle, usize, *const f64, usize) -> i32;
    coord_set_strata(Handle, usize, *const i64, usize) -> i32;
    coord_set_order(Handle, usize, *const f64, usize) -> i32;
    coord_set_scheme(Handle, usize, i32) -> i32;
    coord_draw(Handle, u64, *mut u8, usize) -> i32;
    coord_draw_given(Handle, *const u8, u64, *mut u8, usize) -> i32;
    coord_get_conditional(Handle, *const u8, *mut f64, usize) -> i32;
    coord_draw_from_numbers(Handle, usize, *const f64, *mut u8, usize) -> i32;
    coord_table_new(*mut Handle) -> i32;
    coord_table_free(Handle);
    coord_table_add_numbers(Handle, *const c_char, *const f64, usize) -> i32;
    coord_table_add_texts(Handle, *const c_char, *const *const c_char, usize) -> i32;
    coord_table_get_size(Handle, *mut usize, *mut usize) -> i32;
    coord_table_find_column(Handle, *const c_char, *mut usize) -> i32;
    coord_table_get_column(Handle, usize, *mut *const c_char, *mut i32) -> i32;
    coord_table_get_numbers(Handle, usize, *mut f64, usize) -> i32;
    coord_table_get_texts(Handle, usize, *mut *const c_char, usize) -> i32;
    coord_job_new(*mut Handle) -> i32;
    coord_job_free(Handle);
    coord_job_set_text(Handle, *const c_char, *const c_char) -> i32;
    coord_job_set_number(Handle, *const c_char, f64) -> i32;
    coord_job_set_table(Handle, *const c_char, Handle) -> i32;
    coord_job_set_progress(Handle, Option<Progress>, *mut c_void) -> i32;
    coord_job_run(Handle, *const c_char, Handle) -> i32;
    coord_job_new_estimator(Handle, Handle, *mut Handle) -> i32;
    coord_job_share_plan(Handle, Handle) -> i32;
    coord_job_get_table(Handle, *const c_char, *mut Handle) -> i32;
    coord_last_error() -> *const c_char;
    coord_new(usize, usize, *mut Handle) -> i32;
    coord_free(Handle);
    coord_set_goal(Handle, i32) -> i32;
    coord_set_objective(Handle, i32) -> i32;
    coord_set_threads(Handle, usize) -> i32;
    coord_set_time_limit(Handle, f64) -> i32;
    coord_set_progress(Handle, Option<Progress>, *mut c_void) -> i32;
    coord_set_samples(Handle, usize, usize, *const usize, *const u32, *const f64) -> i32;
    coord_list_samples(Handle, usize) -> i32;
    coord_samples_size(Handle, usize, *mut usize, *mut usize) -> i32;
    coord_get_samples(Handle, usize, usize, *mut usize, usize, *mut u32, *mut f64) -> i32;
    coord_get_hopeless(Handle, usize, *mut u8, usize) -> i32;
    coord_set_nonpreferred(Handle, *const u8, usize) -> i32;
    coord_plan_size(Handle, *mut usize) -> i32;
    coord_get_plan(Handle, usize, *mut u32, *mut u32, *mut f64) -> i32;
    coord_load_plan(Handle, usize, *const u32, *const u32, *const f64) -> i32;
    coord_get_sample_probabilities(Handle, usize, *mut f64, usize) -> i32;
    coord_get_joint_inclusion(Handle, usize, *mut f64, usize) -> i32;
    coord_get_design_change(Handle, usize, *mut f64, *mut u64) -> i32;
    coord_get_unmet_pairs(Handle, usize, *mut u64) -> i32;
    coord_get_figure(Handle, i32, *mut f64) -> i32;
    coord_get_inclusion(Handle, usize, *mut f64, usize) -> i32;
    coord_get_unit_overlap(Handle, *mut f64, usize) -> i32;
    coord_get_rules(Handle, *mut i32, usize) -> i32;
    coord_solve_method2(Handle) -> i32;
    coord_solve_method1(Handle) -> i32;
    coord_solve_nearest(Handle) -> i32;
    coord_solve_ipf(Handle) -> i32;
    coord_solve_transport(Handle) -> i32;
    coord_solve_successive(Handle) -> i32;
    coord_solve_controlled(Handle, i32) -> i32;
    coord_inclusion_probabilities_take_all(*const f64, *const i64, usize, *const i64, *const f64, usize, *mut f64) -> i32;
    coord_find_lookalikes(*const *const c_char, usize, *mut usize) -> i32;
    coord_estimate_change(Handle, usize, usize, *const u8, *const u8, *const f64, *const f64, usize, *mut f64, usize) -> i32;
    coord_estimate_ratio_change(Handle, usize, usize, *const u8, *const u8, *const f64, *const f64, *const f64, *const f64, usize, i32, *mut f64, usize) -> i32;
    coord_get_pair_overlap(Handle, usize, usize, *mut f64, usize) -> i32;
    coord_collapse_strata(*const usize, *const f64, *mut usize, usize) -> i32;
    coord_new_estimator(Handle, *const usize, usize, *const u8, usize, *mut Handle) -> i32;
    coord_register_new_estimator(Handle, *const *const c_char, usize, *mut Handle) -> i32;
    coord_estimator_free(Handle);
    coord_estimator_estimate_change(Handle, usize, usize, *const f64, *const f64, *const f64, *const f64, usize, i32, *mut f64, usize) -> i32;
    coord_estimator_get_replicates(Handle, usize, *mut f64, *mut f64, usize) -> i32;
    coord_drawn_new(*const u8, *const f64, *const i64, *const f64, usize, *mut Handle) -> i32;
    coord_drawn_free(Handle);
    coord_drawn_set_sizes(Handle, *const i64, *const f64, *const f64, usize) -> i32;
    coord_drawn_set_scheme(Handle, i32) -> i32;
    coord_drawn_set_in_register(Handle) -> i32;
    coord_drawn_set_rules(Handle, *const i32, usize) -> i32;
    coord_drawn_estimate_change(Handle, Handle, *const f64, *const f64, *const f64, *const f64, *const f64, usize, i32, *mut f64, usize) -> i32;
    coord_set_ids(Handle, *const i64, usize) -> i32;
    coord_set_text_ids(Handle, *const *const c_char, usize) -> i32;
    coord_set_relation(Handle, *const c_char, i32, i32, f64) -> i32;
    coord_set_rotation(Handle, *const c_char, f64) -> i32;
    coord_register_relate(Handle, Handle, *const *const c_char, usize, *const *const c_char, usize, f64) -> i32;
    coord_set_stratum_names(Handle, *const i64, *const *const c_char, usize) -> i32;
    coord_set_stratum_intervals(Handle, *const i64, *const f64, usize) -> i32;
    coord_set_note(Handle, *const c_char) -> i32;
    coord_register_new(u64, usize, *mut Handle) -> i32;
    coord_register_copy(Handle, *mut Handle) -> i32;
    coord_register_free(Handle);
    coord_register_draw(Handle, *const c_char, Handle, *mut u8, usize) -> i32;
    coord_register_adopt(Handle, *const c_char, Handle, *const u8, usize) -> i32;
    coord_register_adopt_numbers(Handle, *const c_char, Handle, *const f64, f64, i32, *const u8, usize) -> i32;
    coord_register_adopt_reruns(Handle, *const c_char, Handle, *const u8, usize) -> i32;
    coord_register_withdraw(Handle, *const c_char) -> i32;
    coord_register_shed(Handle, *const c_char) -> i32;
    coord_register_get_figure(Handle, *const c_char, *const c_char, i32, *mut f64) -> i32;
    coord_register_get_unit_figure(Handle, *const c_char, *const c_char, i32, *mut f64, usize) -> i32;
    coord_register_get_burden(Handle, *mut u32, *mut f64, usize) -> i32;
    coord_register_get_relations(Handle, *const c_char, *mut u32, *mut i32, *mut i32, *mut f64, *mut f64, usize) -> i32;
    coord_register_get_exceptions(Handle, *const c_char, *mut u32, *mut u32, *mut i32, *mut i32, usize) -> i32;
    coord_register_estimate_change(Handle, *const c_char, *const c_char, *const f64, *const f64, *const f64, *const f64, usize, i32, *mut f64, usize) -> i32;
    coord_register_get_sample(Handle, *const c_char, *const i64, *mut u8, usize) -> i32;
    coord_register_get_text_sample(Handle, *const c_char, *const *const c_char, *mut u8, usize) -> i32;
    coord_register_get_fact(Handle, *const c_char, i32, *mut usize) -> i32;
    coord_register_get_text(Handle, *const c_char, i32, *mut c_char, usize, *mut usize) -> i32;
    coord_register_get_ids(Handle, *mut i64, usize) -> i32;
    coord_register_get_column(Handle, *const c_char, i32, *mut f64, usize) -> i32;
    coord_register_size(Handle, *mut usize) -> i32;
    coord_register_save(Handle, *mut u8, usize) -> i32;
    coord_register_save_part(Handle, usize, *mut u8, usize, *mut usize) -> i32;
    coord_register_load(*const u8, usize, *mut Handle) -> i32;
    coord_register_load_parts(*const *const u8, *const usize, usize, Option<Progress>, *mut c_void, *mut Handle) -> i32;
    coord_register_lend_part(Handle, usize, *const u8, usize) -> i32;
    coord_register_check_replaces(Handle, Handle) -> i32;
    coord_sas_draw(i32, f64, *mut f64, i32) -> i32;
    coord_sas_draw_given(i32, *const f64, i32, f64, *mut f64, i32) -> i32;
    coord_sas_get_conditional(i32, *const f64, i32, *mut f64, i32) -> i32;
    coord_sas_draw_from_numbers(i32, i32, *const f64, i32, *mut f64, i32) -> i32;
    coord_sas_set_samples(i32, i32, *const f64, i32, *const f64, i32, *const f64, i32) -> i32;
    coord_sas_list_samples(i32, i32) -> i32;
    coord_sas_samples_size(i32, i32, *mut f64, *mut f64) -> i32;
    coord_sas_get_samples(i32, i32, *mut f64, i32, *mut f64, i32, *mut f64, i32) -> i32;
    coord_sas_get_hopeless(i32, i32, *mut f64, i32) -> i32;
    coord_sas_set_nonpreferred(i32, *const f64, i32) -> i32;
    coord_sas_last_error() -> *const c_char;
    coord_sas_plan_size(i32, *mut f64) -> i32;
    coord_sas_get_plan(i32, *mut f64, i32, *mut f64, i32, *mut f64, i32) -> i32;
    coord_sas_load_plan(i32, i32, *const f64, i32, *const f64, i32, *const f64, i32) -> i32;
    coord_sas_get_sample_probs(i32, i32, *mut f64, i32) -> i32;
    coord_sas_get_joint_inclusion(i32, i32, *mut f64, i32) -> i32;
    coord_sas_get_design_change(i32, i32, *mut f64, *mut f64) -> i32;
    coord_sas_get_unmet_pairs(i32, i32, *mut f64) -> i32;
    coord_sas_new(i32, i32, *mut f64) -> i32;
    coord_sas_free(i32) -> i32;
    coord_sas_set_goal(i32, *const c_char) -> i32;
    coord_sas_set_objective(i32, *const c_char) -> i32;
    coord_sas_set_time_limit(i32, f64) -> i32;
    coord_sas_set_order(i32, i32, *const f64, i32) -> i32;
    coord_sas_next_warning() -> *const c_char;
    coord_sas_set_inclusion(i32, i32, *const f64, i32) -> i32;
    coord_sas_set_strata(i32, i32, *const f64, i32) -> i32;
    coord_sas_set_scheme(i32, i32, *const c_char) -> i32;
    coord_sas_solve(i32, *const c_char) -> i32;
    coord_sas_get_figure(i32, *const c_char, *mut f64) -> i32;
    coord_sas_get_inclusion(i32, i32, *mut f64, i32) -> i32;
    coord_sas_get_unit_overlap(i32, *mut f64, i32) -> i32;
    coord_sas_get_rules(i32, *mut f64, i32) -> i32;
}
