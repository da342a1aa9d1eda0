//! The options that verbs share. One that the layer has needs only a line here, under the layer's
//! name with hyphens for underscores.

use clap::{value_parser, Arg, ArgAction, ValueHint};

use crate::roles::{Reading, Side};
use Kind::*;

/// What becomes of an option's value.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// It has none, and the layer gets a yes.
    Flag,
    /// The layer gets it as it is, and reads any number from it.
    Text,
    /// One of the layer's words, in which a hyphen may stand for an underscore.
    Word,
    /// Names of surveys or groups, with commas between them.
    Names,
    /// A column of the frame.
    Column(Reading),
    /// Several, with commas between them.
    Columns(Reading),
    /// A number, or else a column of numbers.
    Amount,
    /// A file that is no frame.
    Table(Side),
    /// The rest are for the program, and the layer never sees them.
    OwnFlag,
    OwnText,
    OwnList,
    OwnPath,
}

pub struct Opt {
    pub name: &'static str,
    value: &'static str,
    pub kind: Kind,
    help: &'static str,
}

/// Options under one heading of the help.
pub struct Group {
    pub heading: &'static str,
    /// Whether each survey may have its own.
    pub is_of_survey: bool,
    pub options: &'static [Opt],
}

pub const fn opt(name: &'static str, value: &'static str, kind: Kind, help: &'static str) -> Opt {
    Opt { name, value, kind, help }
}

/// The heading of the options that hold for the whole command.
pub const fn general(options: &'static [Opt]) -> Group {
    Group { heading: "Options", is_of_survey: false, options }
}

pub const fn of_survey(heading: &'static str, options: &'static [Opt]) -> Group {
    Group { heading, is_of_survey: true, options }
}

#[rustfmt::skip]
pub const NAME: Group = of_survey("A survey", &[
    opt("name", "NAME", OwnList, "Begins a survey. Options before the first hold for all"),
    opt("frame", "FILE", OwnPath, "Its own frame, which is matched to the others by id"),
]);

#[rustfmt::skip]
pub const UNITS: Group = of_survey(NAME.heading, &[
    opt("id", "COLUMNS", Columns(Reading::Id), "What identifies a unit. A register needs it"),
    opt("cluster", "COLUMNS", Columns(Reading::Id), "Draws the rows with one value as one unit, whose size is their sum"),
    opt("strata", "COLUMNS", Columns(Reading::Label), "The strata. Several columns are crossed: a,b. In any list, write a name's own comma as \\,"),
    opt("size", "COLUMN", Column(Reading::Number), "The size measure [default: equal probabilities]"),
]);

#[rustfmt::skip]
pub const ALLOCATION: Group = of_survey("An allocation, in place of --n", &[
    opt("total", "N", Text, "The sample size of all strata together, to allocate by --size or else by their units"),
    opt("neyman", "COLUMN", Column(Reading::Number), "Allocates it by Neyman's rule for this variable"),
    opt("min", "N", Text, "The fewest that it gives a stratum, besides certain units [default: 1]"),
    opt("certain-above", "SIZE", Text, "Takes every unit with a larger --size, or else --neyman"),
]);

#[rustfmt::skip]
pub const DESIGN: Group = of_survey(NAME.heading, &[
    opt("n", "N", Amount, "The sample size in each stratum: a number or a column"),
    opt("rate", "RATE", Amount, "The sampling rate in each stratum: 0.1, 10% or a column"),
    opt("sizes", "FILE", Table(Side::Sizes), "A row for each stratum, with its n or its rate"),
    opt("take-all", "", Flag, "Takes a stratum whole when it has too few units"),
    opt("prob", "COLUMN", Column(Reading::Number), "The inclusion probabilities, in place of a sample size"),
    opt("order", "COLUMNS", Columns(Reading::SortKey), "Spreads the sample along this sort order"),
    opt("serpentine", "", Flag, "Reverses each sort key whenever one before it changes"),
    opt("groups", "COUNT", Text, "Splits the sample at random into even groups, such as months"),
    opt("reserves", "COUNT", Text, "The same for groups that are released in turn. Certain units are all in group 1"),
]);

#[rustfmt::skip]
pub const WITHIN: Group = of_survey(IN_REGISTER.heading, &[
    opt("within", "SURVEY", Text, "Draws a subsample of this survey, or with --parent a further stage"),
    opt("parent", "COLUMNS", Columns(Reading::Id), "The id that each row's parent has in that survey"),
    opt("group", "GROUPS", Names, "Lies only under these groups of that survey, such as 1,2"),
]);

#[rustfmt::skip]
pub const GROUP: Group = of_survey("Options", &[
    opt("group", "GROUPS", Names, "Takes only these groups of the survey named before it, such as 1,2,3"),
]);

#[rustfmt::skip]
pub const RESPONSE: Group = of_survey("What was observed in a survey", &[
    opt("responded", "FILE", OwnPath, "The respondents' ids, or every sampled unit with the column responded, and perhaps class and size"),
]);

#[rustfmt::skip]
pub const IN_REGISTER: Group = of_survey("In a register", &[
    opt("panel", "NAME", Text, "Makes it the next wave of this panel, or the first. It inherits --rotate, --pattern, --avoid and --groups, and none ends one"),
    opt("keep", "SURVEYS", Names, "Earlier surveys to overlap with, the most important first"),
    opt("rotate", "SHARE", Text, "The share of the panel, or of the first of those, to replace: 1/4, 0.25 or 25%"),
    opt("pattern", "WAVES", Text, "Rotates in, out and in again, such as 2-2-2. It holds for later waves"),
    opt("former", "COLUMNS", Columns(Reading::FormerId), "The id that a unit had before, where it had another"),
    opt("avoid", "SURVEYS", Names, "Earlier surveys to stay away from"),
    opt("relations", "FILE", Table(Side::Relations), "The columns survey and goal, and perhaps priority, weight and rotate"),
    opt("note", "TEXT", Text, "Is stored with the survey"),
]);

#[rustfmt::skip]
pub const OF_DRAW: Group = of_survey(IN_REGISTER.heading, &[
    opt("replaces", "SURVEY", Text, "Corrects this survey: keeps its sample as far as can be, takes its place, and makes it void"),
    opt("closed", "FILE", Table(Side::Closed), "Units that only a survey has found closed, with the design's columns. They stay in the draw, and off the sample"),
    opt("precision", "COLUMNS", Columns(Reading::Number), "With --dry-run, gives the standard error of each one's total"),
]);

#[rustfmt::skip]
pub const IN_FIELD: Group = of_survey("A sample in the field", &[
    opt("sample", "FILE", Table(Side::Units), "Its ids"),
    opt("selected", "COLUMN", Column(Reading::Flag), "In place of --sample, a column of the frame with 1 and 0"),
    opt("scheme", "WORD", Word, "How it was drawn: simple-random, systematic, sampford, max-entropy, poisson, pareto or sequential-poisson"),
]);

#[rustfmt::skip]
pub const READING: Group = of_survey("Reading files", &[
    opt("sheet", "NAME", OwnText, "The frame's sheet. For any workbook, write FILE#SHEET"),
    opt("header", "LINE", OwnText, "The line of the frame that has the columns' names"),
    opt("where", "CONDITION", OwnList, "Says which rows are units: level=village, 'id!=' or 'amount>0'. Give it once for each"),
    opt("footer", "ROWS", OwnText, "Leaves out so many of the frame's last rows"),
    opt("delimiter", "MARK", OwnText, "What stands between the frame's cells, such as ';' or tab"),
    opt("encoding", "NAME", OwnText, "Of files that are not Unicode, such as windows-1250"),
    opt("decimal", "MARK", OwnText, "The decimal mark: point or comma"),
    opt("as-zero", "WORD", OwnList, "Reads this word as 0 among numbers. A size of 0 leaves a unit out"),
    opt("as-text", "COLUMN", OwnList, "Reads this sort key, stratum or id as text"),
    opt("trim", "", OwnFlag, "Takes the blanks from both ends of every cell"),
]);

#[rustfmt::skip]
pub const OUTPUT: Group = general(&[
    opt("out", "FILE", OwnPath, "A .csv, .tsv or .xlsx file [default: CSV on standard output]"),
    opt("force", "", OwnFlag, "Replaces that file, unless it is an input"),
]);

impl Opt {
    /// Whether it may be given again, to add to it.
    pub fn is_list(&self) -> bool {
        matches!(self.kind, Names | Columns(_) | OwnList)
    }

    pub fn is_path(&self) -> bool {
        matches!(self.kind, Table(_) | OwnPath)
    }

    pub fn in_layer(&self) -> String {
        match self.name {
            // The layer has one option for a file and a column, but here both are words.
            "selected" => "sample".to_owned(),
            name => name.replace('-', "_"),
        }
    }

    /// Every option keeps each of its values, since their places tell whose they are.
    pub fn arg(&self) -> Arg {
        let arg = Arg::new(self.name).long(self.name).help(self.help).action(ArgAction::Append);
        match self.kind {
            Flag | OwnFlag => arg.num_args(0).default_missing_value("yes"),
            _ if self.is_path() => path(arg.value_name(self.value)),
            _ => arg.value_name(self.value).allow_negative_numbers(true),
        }
    }
}

pub fn path(arg: Arg) -> Arg {
    arg.value_parser(value_parser!(std::path::PathBuf)).value_hint(ValueHint::FilePath)
}
