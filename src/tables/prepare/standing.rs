//! What a wave inherits from its panel, and a correction from the survey that it replaces.

use super::relations;
use crate::base::memory;
use crate::design::spelling::plain_form;
use crate::design::{check_text, ResolvedSurvey, Standing};
use crate::error::{ensure, error, quoted, Result};
use crate::register::{Register, Survey};
use crate::tables::description::first_given;
use crate::tables::Description;

/// Gives a survey its relations and its rules. Its own pattern and groups are in `own` already.
pub fn relate(own: &mut ResolvedSurvey, survey: &Description, register: &Register) -> Result<()> {
    let keep = memory::collect(survey.keep.iter().map(String::as_str))?;
    let model = match (&survey.replaces, &survey.panel) {
        (Some(old), _) => Some(correct(own, survey, register.survey(old)?, register)?),
        (None, Some(panel)) => go_on(own, survey, (panel, keep), register)?,
        (None, None) => {
            own.links.relations = relations::named(register, survey, (&keep, survey.rotate))?;
            None
        }
    };
    if let Some(model) = model {
        own.links.pattern.get_or_insert(model.pattern());
        own.links.standing.avoid.clone_from(&model.record().standing.avoid);
        if own.groups.count == 0 && survey.ends.iter().all(|rule| rule == "rotate") {
            own.groups = model.grouping();
        }
    }
    register.apply_rules(&mut own.links, !survey.in_field())
}

fn correct<'a>(
    own: &mut ResolvedSurvey,
    survey: &Description,
    old: Survey<'a>,
    register: &Register,
) -> Result<Survey<'a>> {
    let given = [
        ("keep", !survey.keep.is_empty()),
        ("rotate", survey.rotate.is_some() || survey.ends.iter().any(|rule| rule == "rotate")),
        ("pattern", survey.pattern.is_some()),
        ("panel", survey.panel.is_some() && survey.panel.as_deref() != old.panel()),
    ];
    if let Some(option) = first_given(given) {
        Err(error!(
            InvalidArgument,
            "a correction takes the place and the rules of survey {}; leave <option {option}> out, \
             or cancel that survey with <verb void> and draw a new one",
            quoted(old.name())
        ))?;
    }
    if let Some(above) = old.within().filter(|_| survey.within.is_none()) {
        Err(error!(
            InvalidArgument,
            "survey {} lies within {}, and so must its correction; give <option within>",
            quoted(old.name()),
            quoted(above.name())
        ))?;
    }
    own.links.relations = relations::named(register, survey, (&[], None))?;
    old.hand_over(&mut own.links.relations)?;
    own.links.standing = Standing { replaces: Some(old.number()), ..old.record().standing.clone() };
    Ok(old)
}

/// Gives the survey whose rules a wave inherits, if there is one.
fn go_on<'a>(
    own: &mut ResolvedSurvey,
    survey: &Description,
    (panel, mut keep): (&str, Vec<&'a str>),
    register: &'a Register,
) -> Result<Option<Survey<'a>>> {
    check_text(panel, || "the panel's name".to_owned())?;
    let last = register.last_of_panel(panel);
    let mut others = register.surveys().filter_map(Survey::panel).filter(|_| last.is_none());
    if let Some(twin) = others.find(|other| plain_form(other) == plain_form(panel)) {
        let (panel, twin) = (quoted(panel), quoted(twin));
        Err(error!(InvalidArgument, "the new panel {panel} looks like the panel {twin}; write that as it is, or choose another name"))?;
    }
    let kept = memory::try_collect(keep.iter().map(|name| register.survey(name)))?;
    let previous = match last.filter(|last| !last.is_void()) {
        Some(latest) => {
            let is_older =
                |own: &&Survey| own.panel() == Some(panel) && own.number() != latest.number();
            if let Some(older) = kept.iter().find(is_older) {
                Err(error!(
                    InvalidArgument,
                    "panel {} goes on from its latest wave, {}; take {} out of <option keep>",
                    quoted(panel),
                    quoted(latest.name()),
                    quoted(older.name())
                ))?;
            }
            keep.insert(0, latest.name());
            Some(latest)
        }
        None => kept.first().copied().filter(|first| first.panel().is_none_or(|own| own == panel)),
    };
    let (model, has_new_pattern) = (previous.or(last), own.links.pattern.flatten().is_some());
    let given = survey.rotate.filter(|&share| share != 0.0);
    ensure!(
        given.is_none_or(
            |share| (0.0..=1.0).contains(&share) && (previous.is_some() || !has_new_pattern)
        ),
        InvalidArgument,
        "give a panel either <option rotate>, from 0 to 1 such as 0.25, or <option pattern>"
    );
    let ends = has_new_pattern || survey.ends.iter().any(|rule| rule == "rotate");
    let share = given.or(model.filter(|_| !ends).map(usual_share)).unwrap_or(0.0);
    let rotate = previous.and(survey.rotate.or((share > 0.0).then_some(share)));
    own.links.relations = relations::named(register, survey, (&keep, rotate))?;
    own.links.standing =
        Standing { panel: memory::text(panel)?, rotate: share, ..Standing::default() };
    Ok(model)
}

/// The share that a wave's panel rotates. One that had no name is taken to go on as it last did.
fn usual_share(wave: Survey) -> f64 {
    match (wave.pattern(), wave.panel()) {
        (Some(_), _) => 0.0,
        (None, Some(_)) => wave.record().standing.rotate,
        (None, None) => wave.past().rounds_before(wave.number()).next().map_or(0.0, |own| own.1),
    }
}
