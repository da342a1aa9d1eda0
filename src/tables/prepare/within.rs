//! A further stage or a subsample: the rows that lie under the sample of the survey above.

use super::frame::Frame;
use crate::base::{memory, numbered::Numbered, watch::Watch};
use crate::design::{Above, GroupSet, Id, IdList};
use crate::error::{ensure, error, quoted, some_of, Result};
use crate::register::{Register, Survey, Unit};
use crate::tables::columns::column::Column;
use crate::tables::columns::ids::{lookalikes, with_id};
use crate::tables::columns::index::{Found, ABSENT};
use crate::tables::columns::names::column_tag;
use crate::tables::prepare::wanted_groups::wanted;
use crate::tables::Description;
use crate::warning::doubt;

/// The survey that a new one lies within, or some of its groups.
pub struct Outer<'a> {
    register: &'a Register,
    survey: Survey<'a>,
    set: Option<GroupSet>,
    /// The sampled units among those, each with its chance of being in them.
    units: Vec<(Unit, f64)>,
}

pub fn above<'a>(
    survey: &Description,
    register: Option<&'a Register>,
) -> Result<Option<Outer<'a>>> {
    let Some(name) = &survey.within else { return Ok(None) };
    let register = register
        .ok_or_else(|| error!(InvalidArgument, "<option within> needs a register; give one"))?;
    let above = register.survey(name)?;
    let set = wanted(&survey.group, name, above.grouping())?
        .map(|own| above.group_set(&own))
        .transpose()?;
    let chances = above.chances(set.as_ref())?;
    let units = above.sampled_units()?.map(|unit| (unit, chances[unit])).filter(|own| own.1 > 0.0);
    Ok(Some(Outer { register, survey: above, units: memory::collect(units)?, set }))
}

/// The columns that hold the id of each row's parent. In a subsample, a unit is its own parent.
fn parent_columns(survey: &Description) -> Result<Vec<&Column>> {
    let names =
        [&survey.parent, &survey.cluster, &survey.id].into_iter().find(|own| !own.is_empty());
    let names = names
        .ok_or_else(|| error!(InvalidArgument, "a register knows units by id; give <option id>"))?;
    let remedy = if survey.parent.is_empty() {
        "give every unit an id"
    } else {
        "give every unit its parent"
    };
    let frame = Frame::of(survey)?;
    memory::try_collect(names.iter().map(|name| frame.complete(name, remedy)))
}

/// The ids that the survey above sampled, and the position among those of each row's parent.
fn parents(survey: &Description, outer: &Outer, watch: &Watch) -> Result<(IdList, Found)> {
    let sampled = IdList::collect(outer.units.iter().map(|own| outer.register.id(own.0)))?;
    let found = Found::among(&sampled, &parent_columns(survey)?, watch)?;
    Ok((sampled, found))
}

/// Numbers the rows whose parent was sampled. The others get `ABSENT`.
pub fn listed(survey: &Description, outer: &Outer, watch: &Watch) -> Result<Vec<u32>> {
    let (sampled, Found { positions: mut units, has_rows }) = parents(survey, outer, watch)?;
    check_groups(outer, &has_rows)?;
    let (above, columns, mut count) = (outer.survey, parent_columns(survey)?, 0);
    for unit in units.iter_mut().filter(|own| **own != ABSENT) {
        (*unit, count) = (count, count + 1);
    }
    let lacking =
        sampled.iter().zip(has_rows).filter_map(|(id, has_rows)| (!has_rows).then_some(id));
    let lacking = memory::collect(lacking)?;
    doubt_other_kind(survey, above, units.len());
    if lacking.is_empty() && count > 0 {
        return Ok(units);
    }
    let (name, is_stage) = (quoted(above.name()), !survey.parent.is_empty());
    let remedy = match twin(&lacking, &columns, &units, watch)? {
        Some(twin) => format!("the frame has {twin}, so write the ids alike"),
        None if count > 0 => "add their rows, unless they have none to give".to_owned(),
        None if is_stage => "give that survey's ids as <option parent>".to_owned(),
        None => "give that survey's ids, or for a further stage give <option parent>".to_owned(),
    };
    ensure!(
        count > 0,
        InvalidArgument,
        "no row of the frame lies within the sample of survey {name}; {remedy}"
    );
    doubt!(
        "the frame has no row for {} of the {} units that survey {name} sampled ({}), so the weights \
         leave out what those stand for; {remedy}",
        lacking.len(),
        sampled.len(),
        some_of(&lacking, 5, |id| id.shown())
    );
    Ok(units)
}

/// Pupils and schools may both be numbered from 1. Below the top, a frame that is larger than the
/// listed part is usual, and after clusters there is a warning of its own.
fn doubt_other_kind(survey: &Description, above: Survey, rows: usize) {
    let is_subsample = survey.parent.is_empty() && survey.cluster.is_empty();
    let is_plain = above.within().is_none() && above.cluster().is_empty();
    if is_subsample && is_plain && rows > 2 * above.frame_size() {
        doubt!(
            "the frame has {rows} rows, and that of survey {} had {} units, yet a subsample matches \
             them by id; if the rows lie within those units, withdraw the survey and give \
             <option parent>",
            quoted(above.name()),
            above.frame_size()
        );
    }
}

/// An id among the rows that were left out, with a sampled one that it looks like.
fn twin(
    lacking: &[Id],
    columns: &[&Column],
    units: &[u32],
    watch: &Watch,
) -> Result<Option<String>> {
    let mut ids = IdList::collect(lacking.iter().copied())?;
    for row in (0..units.len()).filter(|&row| units[row] == ABSENT) {
        with_id(columns, row, |id| {
            if ids.len() > 0 && ids.get(ids.len() - 1) == id {
                Ok(())
            } else {
                ids.push(id)
            }
        })?;
    }
    if !ids.has_text() {
        return Ok(None);
    }
    let firsts = lookalikes(ids.iter(), watch)?;
    let found = (lacking.len()..ids.len()).find(|&own| firsts[own] < lacking.len());
    Ok(found.map(|own| format!("{} for {}", ids.get(own).shown(), ids.get(firsts[own]).shown())))
}

/// The strata of a further stage lie within its parents, whose columns come first.
pub fn stratify(survey: &mut Description) -> Result<()> {
    let table = Frame::of(survey)?.table;
    let parents = memory::try_collect(survey.parent.iter().map(|name| table.position(name)))?;
    let own = survey
        .strata
        .iter()
        .filter(|name| !table.position(name).is_ok_and(|own| parents.contains(&own)));
    survey.strata = survey.parent.iter().chain(own).cloned().collect();
    Ok(())
}

/// What the register is told of a survey whose rows all have a sampled parent.
pub fn parents_in(survey: &Description, outer: &Outer, watch: &Watch) -> Result<Above> {
    let groups = memory::copied(outer.set.as_ref().map_or(&[], |set| &set.is_wanted))?;
    let mut above = Above { survey: outer.survey.number(), parents: Vec::new(), groups };
    if !survey.parent.is_empty() {
        above.parents = parents(survey, outer, watch)?.1.positions;
        above
            .parents
            .iter_mut()
            .for_each(|own| *own = outer.units[*own as usize].0.number() as u32);
    }
    Ok(above)
}

/// The weight that each of its rows has from the levels above.
pub fn weights(survey: &Description, outer: &Outer, watch: &Watch) -> Result<Vec<f64>> {
    let (pi, positions) = (outer.survey.inclusion()?, parents(survey, outer, watch)?.1.positions);
    let parents = positions.into_iter().map(|own| outer.units[own as usize]);
    memory::collect(parents.map(|(unit, chance)| (pi[unit.number()] * chance).recip()))
}

/// Refuses a frame that lists just some of the groups above, as when the others are still in reserve.
fn check_groups(outer: &Outer, has_rows: &[bool]) -> Result<()> {
    let count = outer.survey.group_count();
    if count == 0 || !has_rows.contains(&false) {
        return Ok(());
    }
    // Each group's units without rows, and with.
    let (groups, mut counts) = (outer.survey.groups()?, memory::filled(count, [0usize; 2])?);
    for (own, &has_rows) in outer.units.iter().zip(has_rows) {
        counts[usize::from(groups[own.0]) - 1][usize::from(has_rows)] += 1;
    }
    let listed = memory::collect((1..=count).filter(|group| counts[group - 1][1] > 0))?;
    ensure!(
        listed.is_empty() || !counts.iter().any(|own| own[0] > 1 && own[1] == 0),
        InvalidArgument,
        "the frame has rows under only some groups of survey {} ({}), so the weights would fall \
         short; give those as <option group>",
        quoted(outer.survey.name()),
        some_of(&listed, 20, usize::to_string)
    );
    Ok(())
}

/// A size of 0 takes a unit out of a frame. But each unit of a subsample's frame stands for others,
/// which no weight would then count.
pub fn check_sizes(survey: &Description) -> Result<()> {
    let is_subsample = survey.within.is_some() && survey.parent.is_empty() && survey.prob.is_none();
    let Some(name) = survey.size.as_ref().filter(|_| is_subsample) else { return Ok(()) };
    let frame = Frame::of(survey)?;
    let sizes = frame.numbers(name, "fill it in")?;
    let zeros = memory::collect((0..sizes.len()).filter(|&row| sizes[row] == 0.0))?;
    ensure!(
        zeros.is_empty(),
        InvalidArgument,
        "{} is 0 in {}, so the subsample could never have those sampled units, and its weights would \
         leave out what they stand for; give them a size above 0 or, if they are out of scope, take \
         their rows out of the frame",
        column_tag(name),
        frame.name_rows(&zeros)
    );
    Ok(())
}
