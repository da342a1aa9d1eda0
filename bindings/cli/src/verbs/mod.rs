//! The verbs, each in a file of its own.

mod adopt;
mod allocate;
mod check;
mod completions;
mod draw;
mod estimate;
mod new;
mod observed;
mod report;
mod shed;
mod solve;
mod verb;
mod weights;
mod withdraw;

use clap::{ArgMatches, Command};

use verb::Verb;

const VERBS: [&Verb; 12] = [
    &draw::VERB,
    &new::VERB,
    &adopt::VERB,
    &allocate::VERB,
    &report::VERB,
    &estimate::VERB,
    &weights::VERB,
    &withdraw::VERB,
    &shed::VERB,
    &check::VERB,
    &solve::VERB,
    &completions::VERB,
];

const EXAMPLE: &str = "\
samplecoord new firms.coord
samplecoord draw frame.xlsx --register firms.coord --id firm --name 2025 --strata industry --n 8";

const ABOUT: &str = "\
Draws survey samples that overlap as much or as little as can be, with exact inclusion probabilities.
`samplecoord VERB --help` tells more.";

pub fn command() -> Command {
    let command = Command::new("samplecoord")
        .bin_name("samplecoord")
        .version(coord::VERSION)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommand_value_name("VERB")
        .subcommand_help_heading("Verbs")
        .subcommands(VERBS.map(Verb::command));
    verb::with_help(command, EXAMPLE, ABOUT)
}

pub fn chosen(matches: &ArgMatches) -> (&'static Verb, &ArgMatches) {
    let (name, matches) = matches.subcommand().expect("clap requires a verb");
    (VERBS.into_iter().find(|verb| verb.name == name).expect("clap knows no others"), matches)
}
