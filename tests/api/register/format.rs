//! A second reader of saved registers, written from docs/register-format.md. It lets the tests see
//! every history, and which is real.

use std::collections::{BTreeMap, BTreeSet};

use coord::{Id, Register};

use crate::saved::crc32;

pub struct Opened {
    pub real: usize,
    /// `surveys[survey][history][id]`, for the ids from 0 to `units`.
    pub surveys: Vec<Vec<Vec<bool>>>,
    /// The columns that gave each survey's clusters.
    pub clusters: Vec<Vec<String>>,
}

/// The stratum, rank, probability and permanent number of each id.
type Places = BTreeMap<usize, [usize; 4]>;

struct Bytes<'a>(&'a [u8]);

impl<'a> Bytes<'a> {
    fn take(&mut self, length: usize) -> &'a [u8] {
        let taken;
        (taken, self.0) = self.0.split_at(length);
        taken
    }

    fn number(&mut self, width: usize) -> usize {
        self.take(width).iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte))
    }

    fn varint(&mut self) -> usize {
        match self.number(1) {
            low @ ..128 => low,
            low => low - 128 + 128 * self.varint(),
        }
    }

    /// Passes over a list whose items have one width. A text is a list of bytes.
    fn skip(&mut self, width: usize) {
        let count = self.number(4);
        self.take(count * width);
    }

    fn text(&mut self) -> String {
        let length = self.number(4);
        String::from_utf8(self.take(length).to_vec()).unwrap()
    }

    fn whole_ids(&mut self) -> Vec<usize> {
        let (count, mut last) = (self.number(4), 0usize);
        let id = |_| {
            let step = self.varint();
            assert!(step > 0 || self.varint() == 0);
            last = last.wrapping_add(step);
            last
        };
        (0..count).map(id).collect()
    }

    fn set(&mut self) -> BTreeSet<usize> {
        let (mut set, mut end) = (BTreeSet::new(), 0);
        for _ in 0..self.number(4) {
            let start = end + self.varint();
            end = start + self.varint();
            set.extend(start..end);
        }
        set
    }

    fn places(&mut self, base: &Places, ids: &[usize]) -> Places {
        let gone = self.set();
        let stay = base.keys().enumerate().filter(|(place, _)| !gone.contains(place));
        let mut places: Places = stay.map(|(_, &id)| (id, base[&id])).collect();
        places.extend(self.set().into_iter().map(|unit| (ids[unit], [0; 4])));
        for column in 0..4 {
            let guess = self.number(1);
            if guess == 0 {
                places.values_mut().for_each(|values| values[column] = 0);
                continue;
            }
            let (misses, width, mut last) = (self.set(), self.number(1), BTreeMap::new());
            for (place, values) in places.values_mut().enumerate() {
                let last = last.entry(if column == 0 { 0 } else { values[0] }).or_insert(0);
                if misses.contains(&place) {
                    values[column] = self.number(width);
                } else if guess == 1 {
                    values[column] = *last;
                }
                *last = values[column];
            }
        }
        places
    }

    fn part(&mut self) -> Self {
        let (start, length) = (self.0, self.number(8));
        let body = Self(self.take(length));
        assert_eq!(self.number(4), crc32(&start[..8 + length]) as usize);
        body
    }

    /// The bytes that a body gives the length and the checksum of.
    fn block(&mut self, body: &mut Self) -> Self {
        let block = self.take(body.number(8));
        assert_eq!(body.number(4), crc32(block) as usize);
        Self(block)
    }

    fn histories(&mut self, histories: usize) -> Vec<usize> {
        let (count, mut next) = (self.varint(), 0);
        if count == histories {
            (0..histories).collect()
        } else if 8 * count >= histories {
            let bitmap = self.take(histories.div_ceil(8));
            (0..histories).filter(|m| bitmap[m / 8] >> (m % 8) & 1 == 1).collect()
        } else {
            let history = |_| {
                next += self.varint() + 1;
                next - 1
            };
            (0..count).map(history).collect()
        }
    }
}

fn assert_same_design(register: &Register, position: usize, frame: &Places) {
    let survey = register.surveys().nth(position).unwrap();
    let (strata, ranks) = (survey.strata().unwrap(), survey.ranks().unwrap());
    for (unit, (id, pi)) in register.ids().zip(survey.inclusion().unwrap()).enumerate() {
        let Id::Number(id) = id else { panic!("{id} is text") };
        let saved =
            frame.get(&(id as usize)).map(|own| (own[0] as u32, own[1] as u32, own[2] as f64));
        let known = strata[unit].map(|h| (h, ranks[unit].unwrap_or(0), pi * (1u64 << 60) as f64));
        assert_eq!(saved, known);
    }
}

pub fn open(register: &Register, units: usize) -> Opened {
    let saved = register.to_bytes().unwrap();
    let mut file = Bytes(&saved);
    assert_eq!((file.take(8), file.number(4)), (&b"\x89COORD\r\n"[..], 3));
    for _ in 0..2 {
        let crc = crc32(&file.0[..8]) as usize;
        assert_eq!((file.number(8), file.number(4)), (saved.len(), crc));
    }
    let (mut header, mut commit) = (file.part(), file.part());
    header.take(8);
    assert_eq!(commit.number(1), 0);
    let (histories, count, mut real) = (header.number(4), commit.number(4), 0);
    let (mut ids, mut frames, mut surveys) = (Vec::new(), Vec::<Places>::new(), Vec::new());
    let mut clusters = vec![Vec::new(); count];
    for (position, cluster) in clusters.iter_mut().enumerate() {
        let mut part = file.part();
        assert_eq!(part.number(1), 1);
        part.take(4);
        real = part.number(4);
        part.take(8 + 8);
        let (mut columns, mut rows) = (file.block(&mut part), file.block(&mut part));
        assert_eq!(part.number(4), position);
        [1, 1, 1].into_iter().for_each(|width| part.skip(width));
        part.take(1 + 1 + 8);
        part.skip(25);
        ids.extend(part.whole_ids());
        if part.varint() == 0 {
            part.whole_ids();
        }
        let (size, base) = (part.varint(), part.varint().checked_sub(1));
        let is_same = base.is_some() && part.number(1) == 1;
        let mut frame = base.map_or_else(Places::new, |base| frames[base].clone());
        assert_eq!(part.varint(), columns.0.len());
        if !is_same {
            frame = columns.places(&frame, &ids);
        }
        assert!(columns.0.is_empty() && frame.len() == size);
        assert_same_design(register, position, &frame);
        (0..part.number(4)).for_each(|_| _ = part.varint());
        part.skip(10);
        for _ in 0..part.number(4) {
            match part.number(1) {
                0 => _ = part.take(4 + 1 + 8),
                2 => _ = part.take(8),
                1 | 3 => part.skip(8),
                8 => cluster.extend((0..part.number(4)).map(|_| part.text())),
                11 => {
                    part.text();
                    part.take(8);
                    (0..part.number(4)).for_each(|_| part.skip(1));
                }
                tag => panic!("this reader does not know section {tag}"),
            }
        }
        let mut table = vec![vec![false; units]; histories];
        assert_eq!(rows.number(1), 0);
        frame
            .keys()
            .for_each(|&id| rows.histories(histories).iter().for_each(|&m| table[m][id] = true));
        assert!(part.0.is_empty() && rows.0.is_empty());
        surveys.push(table);
        frames.push(frame);
    }
    assert!(file.0.is_empty());
    Opened { real, surveys, clusters }
}

#[test]
fn the_columns_of_a_cluster_are_a_list() {
    use crate::jobs::{frame, job};

    let mut register = Register::new(1, 4).unwrap();
    let mut homes = job("name=a frame=* n=1", &[frame(0..4, &[("home, no", &|k| (k / 2) as f64)])]);
    homes.set("cluster", coord::Value::Text("home, no")).unwrap();
    homes.draw_in(&mut register).unwrap();
    assert_eq!(open(&register, 2).clusters, [["home, no"]]);
}
