//! Writes the PROC PROTO prototypes and the PROC FCMP wrappers from coord_sas.h, and each macro's
//! list of options from its parameters.

const PROTOTYPES: &str = include_str!("prototypes.template");
const WRAPPERS: &str = include_str!("wrappers.template");

/// The entry points that the template wraps, because their wrappers do more than pass arguments on.
const IN_TEMPLATE: [&str; 4] = ["version", "last_error", "free", "get_design_change"];

/// The functions that are not named after their entry points.
const RENAMED: [(&str, &str); 2] = [("next_warning", "warning"), ("get_bytes", "bytes")];

/// The results that are missing after a failure. Keys and the bounds of loops are 0 then.
const FIGURES: [&str; 4] = ["value", "pairs", "samples", "members"];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Number,
    Text,
    Array,
    /// The length of the array before it.
    Length,
    /// A number that the library writes.
    Result,
}

struct Argument<'a> {
    declared: &'a str,
    name: &'a str,
    kind: Kind,
}

struct Entry<'a> {
    gives_text: bool,
    /// Without `coord_sas_`.
    name: &'a str,
    arguments: Vec<Argument<'a>>,
}

fn entry(declaration: &str) -> Entry<'_> {
    let (result, rest) = declaration.split_once("coord_sas_").unwrap();
    let (name, list) = rest.trim_end_matches(')').split_once('(').unwrap();
    assert!(name.len() + "coord_sas_".len() <= 32, "{name} is too long for SAS");
    assert!(["int ", "const char *"].contains(&result), "PROC PROTO cannot return {result}");
    let argument = |declared| {
        let (kind, name) = str::split_at(declared, declared.rfind([' ', '*']).unwrap() + 1);
        let kind = match kind {
            "int " if name.ends_with("_length") => Kind::Length,
            "int " | "double " => Kind::Number,
            "const char *" => Kind::Text,
            "const double *" | "double *" if list.contains(&format!(" {name}_length")) => {
                Kind::Array
            }
            "double *" => Kind::Result,
            _ => panic!("PROC PROTO cannot pass {declared}"),
        };
        Argument { declared, name, kind }
    };
    let arguments = list.split(',').map(str::trim).filter(|&own| own != "void").map(argument);
    Entry { gives_text: result != "int ", name, arguments: arguments.collect() }
}

fn entries(header: &str) -> impl Iterator<Item = Entry<'_>> {
    // A declaration follows its comment, and is the only kind of line that names an entry point.
    header.split(");\n").filter_map(|piece| {
        let start = ["\nint coord_sas_", "\nconst char *coord_sas_"].map(|own| piece.rfind(own));
        Some(entry(&piece[start[0].or(start[1])? + 1..]))
    })
}

/// A statement, broken after commas where it passes 100 columns.
fn line(indent: usize, statement: &str) -> String {
    let mut lines = vec![" ".repeat(indent)];
    for piece in statement.split_inclusive(", ") {
        if lines.last().unwrap().len() + piece.trim_end().len() > 100 {
            lines.push(" ".repeat(indent + 2));
        }
        *lines.last_mut().unwrap() += piece;
    }
    lines.iter().map(|line| line.trim_end().to_owned() + "\n").collect()
}

fn constant<'a>(header: &'a str, name: &str) -> &'a str {
    header.lines().find_map(|line| line.strip_prefix(&format!("#define {name} "))).unwrap()
}

pub fn prototypes(header: &str) -> String {
    let prototype = |entry: Entry| {
        let declared =
            entry.arguments.iter().map(|own| match own.declared.strip_prefix("const ") {
                Some(declared) => format!("{declared} / iotype=I"),
                None if own.kind == Kind::Result => {
                    format!("{} / iotype=U", own.declared)
                }
                None if own.kind == Kind::Array => format!("{} / iotype=O", own.declared),
                None => own.declared.to_owned(),
            });
        let list = declared.reduce(|list, own| list + ", " + &own).unwrap_or("void".into());
        let result = if entry.gives_text { "char *" } else { "int " };
        line(4, &format!("{result}coord_sas_{}({list});", entry.name))
    };
    PROTOTYPES
        .replace("{missing}", constant(header, "COORD_SAS_MISSING"))
        .replace("{prototypes}\n", &entries(header).map(prototype).collect::<String>())
}

impl Argument<'_> {
    /// An array must not hide one of SAS's functions.
    fn in_sas(&self) -> &str {
        match self.name.trim_end_matches("_length") {
            "pi" => "pik",
            name => name,
        }
    }
}

impl Entry<'_> {
    fn names(&self, kinds: &[Kind]) -> Vec<&str> {
        let chosen = self.arguments.iter().filter(|own| kinds.contains(&own.kind));
        chosen.map(Argument::in_sas).collect()
    }

    fn parameters(&self) -> Vec<String> {
        let parameter = |own: &Argument| match own.kind {
            Kind::Length => None,
            Kind::Text => Some(format!("{} $", own.in_sas())),
            Kind::Array => Some(format!("{}[*]", own.in_sas())),
            Kind::Number | Kind::Result => Some(own.in_sas().to_owned()),
        };
        self.arguments.iter().filter_map(parameter).collect()
    }

    /// A branch for each set of strings that may be blank, the larger sets first.
    fn calls(&self, blank: &str, guard: Option<&str>, target: &str) -> String {
        let texts = self.names(&[Kind::Text]);
        let branch = |set: usize| {
            let is_blank =
                |name| texts.iter().position(|&own| own == name).is_some_and(|k| set >> k & 1 == 1);
            let passed = self.arguments.iter().map(|own| match own.kind {
                Kind::Length => format!("dim({})", own.in_sas()),
                Kind::Result => format!("new_{}", own.name),
                Kind::Text if is_blank(own.name) => blank.to_owned(),
                _ => own.in_sas().to_owned(),
            });
            let call =
                format!("coord_sas_{}({})", self.name, passed.collect::<Vec<_>>().join(", "));
            let tests =
                texts.iter().filter(|&&own| is_blank(own)).map(|own| format!("{own} = ' '"));
            let tests: Vec<_> = guard.map(str::to_owned).into_iter().chain(tests).collect();
            let test = if tests.is_empty() {
                "".into()
            } else {
                format!("if {} then ", tests.join(" and "))
            };
            let otherwise = if set + 1 < 1 << texts.len() { "else " } else { "" };
            line(6, &format!("{otherwise}{test}{target} = {call};"))
        };
        (0..1 << texts.len()).rev().map(branch).collect()
    }

    fn function(&self, blank: &str) -> String {
        let name = RENAMED.iter().find(|own| own.0 == self.name).map_or(self.name, |own| own.1);
        line(4, &format!("function coord_{name}({}) $ 1024;", self.parameters().join(", ")))
            + &line(6, "length result $ 1024;")
            + &self.calls(blank, None, "result")
            + &line(6, "return(result);")
    }

    fn subroutine(&self, blank: &str) -> String {
        let (name, parameters) = (self.name, self.parameters().join(", "));
        let outargs = [self.names(&[Kind::Array, Kind::Result]), vec!["rc"]].concat().join(", ");
        let mut code = line(4, &format!("subroutine coord_{name}({parameters}, rc);"));
        code += &line(6, &format!("outargs {outargs};"));
        let results = self.names(&[Kind::Result]);
        results.iter().for_each(|own| code += &line(6, &format!("new_{own} = 0;")));
        code += &self.calls(blank, Some("rc = 0"), "rc");
        for own in results {
            code += &line(6, &format!("{own} = new_{own};"));
            if FIGURES.contains(&own) {
                code += &line(6, &format!("if rc ne 0 then {own} = .;"));
            }
        }
        code
    }
}

pub fn wrappers(header: &str) -> String {
    let blank = format!("'{:02X}'x", constant(header, "COORD_SAS_BLANK").parse::<u8>().unwrap());
    let wrapper = |entry: Entry| {
        let code = if entry.gives_text { entry.function(&blank) } else { entry.subroutine(&blank) };
        format!("\n{code}    endsub;\n")
    };
    let generated = entries(header).filter(|entry| !IN_TEMPLATE.contains(&entry.name));
    WRAPPERS.replace("{wrappers}\n", &generated.map(wrapper).collect::<String>())
}

/// A public macro, in which `_options=` lists each parameter that is no data set and no path.
pub fn with_options(source: &str) -> String {
    let between = |start: &str, ends: &[char]| {
        source.split_once(start).map_or("", |(_, rest)| rest.split(ends).next().unwrap())
    };
    let signature = between("%macro ", &[')']).split_once('(').unwrap().1;
    let data_sets = [between("_inputs=", &[',', ')']), between("_outputs=", &[',', ')'])].join(" ");
    let names = signature.split(',').map(|parameter| parameter.trim().split('=').next().unwrap());
    let is_option =
        |name: &&str| *name != "register" && !data_sets.split(' ').any(|set| set == *name);

    let (before, rest) = source.split_once("_options=").unwrap();
    let mut lines = vec!["    _options=".to_owned()];
    for name in names.filter(is_option) {
        match lines.last_mut().unwrap() {
            line if line.ends_with('=') => *line += name,
            line if line.len() + name.len() < 98 => *line += &format!(" {name}"),
            _ => lines.push(format!("      {name}")),
        }
    }
    format!("{}\n{}){}", before.trim_end(), lines.join("\n"), rest.split_once(')').unwrap().1)
}
