//! A command's options, each with the survey that it belongs to.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use clap::{ArgMatches, Command};

use crate::failure::{quoted, refuse, typed, Result};
use crate::options::{Group, Opt};

#[derive(Clone, Copy)]
pub struct Given<'a> {
    pub option: &'static Opt,
    value: &'a OsStr,
}

impl<'a> Given<'a> {
    /// Only a path can be other than UTF-8.
    pub fn text(self) -> &'a str {
        self.value.to_str().unwrap_or_default()
    }

    pub fn path(self) -> &'a Path {
        Path::new(self.value)
    }

    /// The parts between commas. `\,` is a comma in a name.
    pub fn items(self) -> Vec<String> {
        let marked = self.text().replace("\\,", "\0");
        marked.split(',').map(|item| item.trim().replace('\0', ",")).collect()
    }
}

/// Options in the order in which they were given.
#[derive(Clone, Default)]
pub struct Options<'a>(pub Vec<Given<'a>>);

impl<'a> Options<'a> {
    pub fn all<'s>(&'s self, name: &'s str) -> impl Iterator<Item = Given<'a>> + 's {
        self.0.iter().copied().filter(move |given| given.option.name == name)
    }

    pub fn get(&self, name: &str) -> Option<Given<'a>> {
        self.all(name).last()
    }

    pub fn has(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    /// The value of an option that the program reads itself. `wanted` says what that should be.
    pub fn read<T>(
        &self,
        name: &str,
        wanted: &str,
        read: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>> {
        let Some(text) = self.get(name).map(Given::text) else { return Ok(None) };
        match read(text) {
            None => refuse!(Call: "--{name} is {}; give {wanted}", quoted(text)),
            value => Ok(value),
        }
    }

    pub fn whole_number<T: FromStr>(&self, name: &str) -> Result<Option<T>> {
        self.read(name, "a whole number from 0", |text| text.parse().ok())
    }

    fn add(&mut self, given: Given<'a>, is_of_survey: bool) -> Result<()> {
        let name = given.option.name;
        if self.has(name) && !given.option.is_list() {
            let advice = if is_of_survey { " after each --name" } else { "" };
            refuse!(Call: "--{name} is given twice; give it once{advice}");
        }
        self.0.push(given);
        Ok(())
    }
}

pub struct Call<'a> {
    /// All verbs and options.
    pub program: &'a Command,
    pub matches: &'a ArgMatches,
    /// What holds for the whole command.
    pub general: Options<'a>,
    /// What stands before the first `--name`.
    pub common: Options<'a>,
    /// Each survey's name, and its options after the common ones that it does not replace.
    pub surveys: Vec<(&'a str, Options<'a>)>,
}

impl<'a> Call<'a> {
    pub fn new(
        program: &'a Command,
        groups: &'static [Group],
        matches: &'a ArgMatches,
    ) -> Result<Self> {
        let mut placed = Vec::new();
        for group in groups {
            for option in group.options {
                let places = matches.indices_of(option.name).into_iter().flatten();
                let values = matches.get_raw(option.name).into_iter().flatten();
                let given = values.map(|value| (Given { option, value }, group.is_of_survey));
                placed.extend(places.zip(given));
            }
        }
        placed.sort_by_key(|&(place, _)| place);

        let (mut general, mut common) = (Options::default(), Options::default());
        let mut surveys: Vec<(&str, Options)> = Vec::new();
        for (_, (given, is_of_survey)) in placed {
            match surveys.last_mut() {
                _ if given.option.name == "name" => surveys.push((given.text(), Options(vec![]))),
                _ if !is_of_survey => general.add(given, false)?,
                Some((_, own)) => own.add(given, true)?,
                None => common.add(given, true)?,
            }
        }
        for (_, own) in &mut surveys {
            let holds = |given: &&Given| given.option.is_list() || !own.has(given.option.name);
            own.0 = common.0.iter().filter(holds).chain(&own.0).copied().collect();
        }
        Ok(Self { program, matches, general, common, surveys })
    }

    /// A file that is named without an option.
    pub fn file(&self, name: &str) -> Option<&'a Path> {
        self.matches.try_get_one::<PathBuf>(name).ok().flatten().map(PathBuf::as_path)
    }

    /// The same where the verb requires it.
    pub fn required(&self, name: &str) -> &'a Path {
        self.file(name).expect("clap requires it")
    }

    /// Every file that the command names, but for its output.
    pub fn inputs(&self) -> impl Iterator<Item = &'a Path> + '_ {
        let names = self.matches.ids().map(clap::Id::as_str).filter(|&name| name != "out");
        let paths = names.filter_map(|name| self.matches.try_get_many::<PathBuf>(name).ok()?);
        paths.flatten().map(PathBuf::as_path)
    }

    /// The seed that was given, or else a new one that is short enough to write down.
    pub fn seed(&self) -> Result<u64> {
        match self.general.whole_number("seed")? {
            Some(seed) => Ok(seed),
            None => match getrandom::u64() {
                Ok(bits) => Ok(bits % 1_000_000_000),
                Err(cause) => refuse!("the system gives no random seed ({cause}); give --seed"),
            },
        }
    }
}

/// What to add to a message about a name that is lacking, if it is a piece of one that has a comma.
pub fn comma_hint<'a>(piece: &str, mut names: impl Iterator<Item = &'a str>) -> Option<String> {
    let has_it = |name: &&str| name.split(',').any(|own| own.trim().eq_ignore_ascii_case(piece));
    let name = names.find(|name| name.contains(',') && has_it(name))?;
    Some(format!(
        "; a comma parts two names, so write this one as {}",
        typed(&name.replace(',', "\\,"))
    ))
}
