//! Rows that are no units are refused, and frames that only look odd are not.

use crate::folder::Folder;

const DRAW: &str = "draw f.csv --name s --n 3 --all";
const NORTH: &str = "Alu,N,40\nBeri,N,55\nCasa,N,31\n";
const SOUTH: &str = "Doro,S,72\nEsi,S,18\nFulo,S,64\n";

fn file(text: &str) -> Folder {
    let folder = Folder::new();
    folder.write("f.csv", text.replace("NORTH\n", NORTH).replace("SOUTH\n", SOUTH));
    folder
}

/// Seeded numbers from 1 to `most`, of which the small ones are the commoner.
fn skewed(seed: u64, most: f64) -> impl FnMut() -> u64 {
    let mut state = seed;
    move || {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        most.powf((state >> 40) as f64 / f64::from(1 << 24)) as u64
    }
}

#[test]
fn each_kind_of_stray_row_is_refused_with_a_remedy_that_works() {
    for (rows, line, what, remedy) in [
        ("Country,,280\nNORTH\nSOUTH\n", 2, "a total", "--where part!="),
        (
            "Up,N,126\nNORTH\nDown,S,154\nSOUTH\n",
            2,
            "a total",
            "--where name!=Up --where name!=Down",
        ),
        ("NORTH\nUp,N,126\nSOUTH\nDown,S,154\n", 5, "a total", "--footer 1 --where name!=Up"),
        ("NORTH\nTotal north,,130\nSOUTH\n", 5, "a total", "--where part!="),
        ("NORTH\nSOUTH\nAll,,280\nSource:,field office,\n", 8, "a total or a note", "--footer 2"),
        (
            "NORTH\nSOUTH\nCompiled by us,,\nChecked,March,\nDraft,,\n",
            8,
            "a total or a note",
            "--footer 3",
        ),
        ("NORTH\nThe south,,\nSOUTH\n", 5, "a heading", "--where homes>0"),
        (",code,(thousands)\nNORTH\nSOUTH\n", 2, "second row", "--where name!="),
        ("(1),(2),(3)\nNORTH\nSOUTH\n", 2, "second row", "--where part=N --where part=S"),
    ] {
        let folder = file(&format!("name,part,homes\n{rows}"));
        folder.refuses(
            1,
            DRAW,
            &[&format!("line {line} "), what, remedy.split(' ').next().unwrap()],
        );
        let drawn = folder.run(&format!("{DRAW} --size homes {remedy}"));
        assert_eq!(drawn.column("name"), ["Alu", "Beri", "Casa", "Doro", "Esi", "Fulo"], "{rows}");
        assert!((drawn.column("pik_s")[0].parse::<f64>().unwrap() - 120.0 / 280.0).abs() < 1e-12);
    }
}

#[test]
fn totals_are_found_away_from_their_rows() {
    let mut next = skewed(3, 50_000.0);
    let towns: Vec<_> = (0..40).map(|k| (k % 4, 500 + next())).collect();
    let row = |(k, (part, homes)): (usize, &(usize, u64))| format!("{k},T{k},{part},{homes}\n");
    let rows: Vec<_> = towns.iter().enumerate().map(row).collect();
    let sum = |part| towns.iter().filter(|own| own.0 == part).map(|own| own.1).sum::<u64>();
    let parts =
        |error| (0..4).map(move |k| format!("9{k},Razem,{k},{}\n", sum(k) + error)).collect();
    let all: u64 = (0..4).map(sum).sum();
    for (at, strays, words) in [
        (0, parts(0), "name!=Razem"),
        (40, parts(2), "--footer 4"),
        (17, parts(2), "name!=Razem"),
        (17, format!("90,Land,9,{all}\n"), "a total"),
        (0, format!("90,Land,9,{all}\n91,of which urban,9,{}\n", all / 2), "a total"),
        (40, format!("90,Land,9,{all}\n91,Mean,9,{}\n", all / 40), "a total"),
        (0, format!("90,Total,9,{}\n", all + all / 60), "name!=Total"),
        (0, "code,text,text,2020\n".to_owned(), "second row"),
        (40, "Source: our office,March,1,2026\n".to_owned(), "--footer 1"),
    ] {
        let text =
            format!("id,name,part,homes\n{}{strays}{}", rows[..at].concat(), rows[at..].concat());
        file(&text).refuses(1, DRAW, &[&format!("line {} ", at + 2), words]);
    }
}

#[test]
fn a_census_abstract_needs_a_condition_for_each_kind_of_total() {
    let (mut next, mut text) = (skewed(1, 900_000.0), "level,name,area,homes,people\n".to_owned());
    let mut add = |level: &str, name: String, parts: [[u64; 2]; 2]| {
        let total = [parts[0][0] + parts[1][0], parts[0][1] + parts[1][1]];
        for (area, [homes, people]) in [("All", total), ("Rural", parts[0]), ("Urban", parts[1])] {
            text += &format!("{level},{name},{area},{homes},{people}\n");
        }
    };
    for state in 0..5 {
        let districts = [(); 7].map(|()| [[next(), next()], [next(), next()]]);
        let sum = |area: usize, k: usize| districts.iter().map(|own| own[area][k]).sum();
        add("state", format!("S{state}"), [[sum(0, 0), sum(0, 1)], [sum(1, 0), sum(1, 1)]]);
        (0..7).for_each(|k| add("district", format!("D{state}{k}"), districts[k]));
    }
    let folder = file(&text);
    for condition in ["", "--where level=district", "--where area=All"] {
        folder.refuses(1, &format!("{DRAW} {condition}"), &["a total of other rows"]);
    }
    assert_eq!(
        folder.run(&format!("{DRAW} --where level=district --where area=All")).column("s").len(),
        35
    );
}

#[test]
fn frames_that_only_look_odd_are_drawn_quietly() {
    let ids = |prefix: &str| {
        (0..40)
            .map(|k| format!("{prefix}{k},{}\n", if k < 30 { "x7" } else { "" }))
            .collect::<String>()
    };
    let mut frames = vec![
        format!("id,was\n{}", ids("")),
        format!("id,was\n{}", ids("SE-")),
        "name,part,homes\nNORTH\nTotal SA,S,17\nSOUTH\nSt. Anne,S,\n".to_owned(),
        "name,cover,homes\nAlu,Total,n/a\nBeri,Part,5\nCasa,Total,9\nDoro,Part,2\n".to_owned(),
    ];
    // Chance makes many values the sum of their neighbours. One of these frames in some thousands is refused.
    for seed in 0..60 {
        let mut next = skewed(seed, [9.0, 300.0, 1e5][seed as usize % 3]);
        let rows = (0..[8, 40, 3_000][seed as usize / 20])
            .map(|k| format!("{k},{},{}0,{}\n", next(), next(), next()));
        frames.push(format!("id,a,b,c\n{}", rows.collect::<String>()));
    }
    for text in frames {
        let drawn = file(&text).run(DRAW);
        assert!(!drawn.said.contains("warning") && !drawn.said.contains("note"), "{}", drawn.said);
    }
}
