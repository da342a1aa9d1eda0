//! A second reader of saved registers, written from docs/register-format.md. It lets the tests see
//! every history, and which is real.

use std::collections::{BTreeMap, BTreeSet};

use coord::{Id, Register};

pub struct Opened {
    pub real: usize,
    /// `surveys[survey][history][id]`, for the ids from 0 to `units`.
    pub surveys: Vec<Vec<Vec<bool>>>,
    /// The columns that gave each survey's clusters.
    pub clusters: Vec<Vec<String>>,
}

pub fn crc32(bytes: &[u8]) -> u32 {
    let step = |crc: u32, _| if crc & 1 == 1 { crc >> 1 ^ 0xedb8_8320 } else { crc >> 1 };
    !bytes.iter().fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), step))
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
    assert_eq!((file.take(8), file.number(4)), (&b"\x89COORD\r\n"[..], 2));
    let mut header = file.part();
    header.take(8);
    let (histories, real, count) = (header.number(4), header.number(4), header.number(4));
    let (mut ids, mut frames, mut surveys) = (Vec::new(), Vec::<Places>::new(), Vec::new());
    let mut clusters = vec![Vec::new(); count];
    for (position, cluster) in clusters.iter_mut().enumerate() {
        let mut part = file.part();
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
        let length = part.varint();
        let mut columns = Bytes(part.take(length));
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
                tag => panic!("this reader does not know section {tag}"),
            }
        }
        let mut table = vec![vec![false; units]; histories];
        assert_eq!(part.number(1), 0);
        frame
            .keys()
            .for_each(|&id| part.histories(histories).iter().for_each(|&m| table[m][id] = true));
        assert!(part.0.is_empty());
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
