//! Entry points that make a problem a survey for a register.

use libc::{c_char, c_int};

use super::{add_list, strings};
use crate::base::{memory, watch::Watch};
use crate::design::{spelling::decoded, Id, IdList};
use crate::error::check_length;
use crate::ffi::handle::coord_handle;
use crate::ffi::sas::arguments::{self, head, present};
use crate::ffi::sas::keys::{edit, set, view};
use crate::ffi::sas::message::guard;
use crate::ffi::sas::texts::Texts;
use crate::register::Register;
use crate::tables::prepare::members::Known;
use crate::tables::{Description, Table};

/// As `coord_set_text_ids`, from a list.
#[no_mangle]
pub extern "C" fn coord_sas_set_ids(key: c_int, ids: c_int) -> c_int {
    set(key, |problem| view(ids, |ids| problem.set_text_ids(&strings(ids)?)))
}

/// Gives the strata the names under which a register stores them: entry i of the list is for the
/// label `strata[i]`. If two names are the same, the labels stay.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_set_stratum_names(
    key: c_int,
    strata: *const f64,
    strata_length: c_int,
    texts: c_int,
) -> c_int {
    set(key, |problem| {
        view(texts, |texts: &Texts| {
            let labels = arguments::labels(head("strata", strata, strata_length, texts.len())?)?;
            let mut named = memory::collect(labels.into_iter().zip(strings(texts)?))?;
            named.sort_unstable_by_key(|&(_, name)| name);
            // SAS drops leading blanks from a name, which is no reason to refuse the survey.
            let are_distinct = named.windows(2).all(|pair| pair[0].1 != pair[1].1);
            problem.set_stratum_names(if are_distinct { &named } else { &[] })
        })
    })
}

/// Sets free text that a register stores with the survey.
#[no_mangle]
pub unsafe extern "C" fn coord_sas_set_note(key: c_int, note: *const c_char) -> c_int {
    set(key, |problem| problem.set_note(&String::from_utf8_lossy(arguments::text("note", note)?)))
}

/// Makes the first design's list of samples the reruns for `coord_sas_adopt_reruns`. The list `frame`
/// has each unit's id. The other two have an entry for each unit of each rerun: its id, and the
/// number of the rerun, from 1.
#[no_mangle]
pub extern "C" fn coord_sas_set_reruns(
    key: c_int,
    frame: c_int,
    ids: c_int,
    replicates: c_int,
) -> c_int {
    set(key, |problem| {
        let (mut known, mut table) = (IdList::default(), Table::default());
        view(frame, |frame: &Texts| {
            check_length("frame", frame.len(), problem.units(), "unit")?;
            frame.iter().try_for_each(|id| known.push(Id::from(&*decoded(id))))
        })?;
        view(ids, |ids| add_list(&mut table, "id", ids))?;
        view(replicates, |replicates| add_list(&mut table, "replicate", replicates))?;
        let watch = Watch::unlimited();
        let reruns = Known::new(&known, &watch)?.reruns(&table, &Description::default())?;
        problem.set_samples(0, &memory::collect(reruns.iter())?, None)
    })
}

/// Gives a survey the usual relations, from lists of the surveys to keep and to avoid, and the share
/// of the first kept survey to rotate.
#[no_mangle]
pub extern "C" fn coord_sas_register_relate(
    reg: c_int,
    key: c_int,
    kept: c_int,
    avoided: c_int,
    share: f64,
) -> c_int {
    let relate = |register: &Register, survey: &mut coord_handle, kept: &Texts, avoided: &Texts| {
        let share = present("the share to rotate", share)?;
        register.relate(&mut survey.problem, &strings(kept)?, &strings(avoided)?, share)
    };
    guard(|| {
        view(reg, |register| {
            edit(key, |survey| {
                view(kept, |kept| view(avoided, |avoided| relate(register, survey, kept, avoided)))
            })
        })
    })
}
