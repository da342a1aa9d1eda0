//! Arguments read from a stream of bytes. Every array really has the length that goes with it,
//! unless that length is one that the library must refuse unread.

use std::any::Any;
use std::ffi::{c_char, CStr};
use std::ptr::{null, null_mut};
use std::rc::Rc;

use super::exports::Outcome;

const UNWRITTEN: u8 = 0xa5;
/// No array is longer. Any greater length is past every limit.
const LONGEST: usize = 256;

#[derive(Clone)]
pub struct Arguments<'a> {
    bytes: &'a [u8],
    pub units: usize,
    pub designs: usize,
    pub samples: usize,
    pub through_sas: bool,
    pub with_register: bool,
    /// The calls that a step has made on objects of its own.
    pub asides: Vec<Outcome>,
    mostly_listed: bool,
    calls: usize,
    inputs: Vec<Rc<dyn Any>>,
    outputs: Vec<Vec<u64>>,
}

impl<'a> Arguments<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let (inputs, outputs) = Default::default();
        let mut a = Self {
            bytes,
            units: 0,
            designs: 0,
            samples: 0,
            through_sas: false,
            with_register: false,
            asides: Vec::new(),
            mostly_listed: false,
            calls: 0,
            inputs,
            outputs,
        };
        (a.units, a.designs, a.samples) =
            (1 + a.below(7), [1, 2, 2, 2, 3][a.below(5)], 1 + a.below(7));
        (a.through_sas, a.mostly_listed) = (a.below(3) == 0, a.below(2) == 0);
        a.with_register = !a.through_sas && a.below(3) == 0;
        if a.with_register && !a.slips() {
            a.designs = 1;
        }
        a
    }

    pub fn is_spent(&self) -> bool {
        self.bytes.is_empty()
    }

    pub fn below(&mut self, bound: usize) -> usize {
        let (&byte, rest) = self.bytes.split_first().unwrap_or((&0, &[]));
        self.bytes = rest;
        usize::from(byte) % bound
    }

    /// The next call, from setters, then solvers, then the rest, whose numbers end at `ends`. Most
    /// follow that order, since few sequences would get as far as a solution otherwise.
    pub fn operation(&mut self, ends: [usize; 3]) -> usize {
        self.calls += 1;
        let range = match self.calls % 16 {
            _ if self.below(8) == 0 => 0..ends[2],
            ..5 => 0..ends[0],
            5..9 => ends[0]..ends[1],
            _ => ends[1]..ends[2],
        };
        range.start + self.below(range.len())
    }

    /// Whether to describe a design by its samples.
    pub fn lists(&mut self) -> bool {
        self.mostly_listed != (self.below(16) == 0)
    }

    /// Whether to make a mistake.
    pub fn slips(&mut self) -> bool {
        self.below(64) == 63
    }

    pub fn length(&mut self, right: usize) -> usize {
        let wrong =
            [0, right.saturating_sub(1), right.saturating_add(1), usize::MAX, usize::MAX / 2];
        if self.slips() {
            wrong[self.below(wrong.len())]
        } else {
            right
        }
    }

    pub fn design(&mut self) -> usize {
        let design = self.below(self.designs);
        self.length(design)
    }

    pub fn option(&mut self, count: usize) -> i32 {
        if self.slips() {
            [-1, count as i32, i32::MIN][self.below(3)]
        } else {
            self.below(count) as i32
        }
    }

    pub fn flag(&mut self) -> u8 {
        self.option(2) as u8
    }

    pub fn label(&mut self) -> i64 {
        if self.slips() {
            [i64::MIN, i64::MAX][self.below(2)]
        } else {
            self.below(2) as i64
        }
    }

    pub fn text(&mut self, texts: &[&'static CStr]) -> *const c_char {
        let wrong = [null(), c"".as_ptr(), c"<unit 1".as_ptr(), c"\xff>".as_ptr()];
        if self.slips() {
            wrong[self.below(wrong.len())]
        } else {
            texts[self.below(texts.len())].as_ptr()
        }
    }

    pub fn or_null<T>(&mut self, handle: *mut T) -> *mut T {
        if self.slips() {
            null_mut()
        } else {
            handle
        }
    }

    pub fn oddity(&mut self) -> f64 {
        [f64::NAN, f64::INFINITY, -1.0, -0.0, 1.5, 1e300, 5e-324, 4e9][self.below(8)]
    }

    /// Never one that could pass, which would make a run unrepeatable.
    pub fn time_limit(&mut self) -> f64 {
        [f64::INFINITY, 1e300, 0.0, -1.0, f64::NAN][self.below(5)]
    }

    fn probability(&mut self) -> f64 {
        let common =
            [0.0, 1.0, 0.5, 0.5, 0.25, 0.75, 0.333333, 0.666667, 1e-12, 1.0 - 1e-12, 0.1, 1e-6];
        match self.below(16) {
            _ if self.slips() => self.oddity(),
            index @ ..12 => common[index],
            _ => self.below(256) as f64 / 255.0,
        }
    }

    pub fn probabilities(&mut self, length: usize) -> *const f64 {
        let (same, value) = (self.below(4) == 0, self.probability());
        self.input(length, |a| if same { value } else { a.probability() })
    }

    pub fn distribution(&mut self, length: usize) -> *const f64 {
        let weights: Vec<f64> = (0..length.min(LONGEST)).map(|_| self.probability()).collect();
        let total: f64 = weights.iter().sum();
        self.keep(weights.iter().map(|weight| weight / total).collect())
    }

    /// The size of each sample, and all their members.
    pub fn list(&mut self, count: usize) -> (Vec<usize>, Vec<u32>) {
        let (mut sizes, mut members) = (Vec::new(), Vec::new());
        for _ in 0..count.min(LONGEST) {
            let (set, before) = (self.below(256), members.len());
            members.extend((0..self.units as u32).filter(|k| set >> k & 1 == 1));
            if self.slips() {
                members.push(self.option(self.units) as u32);
            }
            sizes.push(members.len() - before);
        }
        (sizes, members)
    }

    pub fn input<T: 'static>(
        &mut self,
        length: usize,
        mut value: impl FnMut(&mut Self) -> T,
    ) -> *const T {
        let values = (0..length.min(LONGEST)).map(|_| value(self)).collect();
        self.keep(values)
    }

    pub fn keep<T: 'static>(&mut self, values: Vec<T>) -> *const T {
        let values = Rc::new(values.into_boxed_slice());
        self.inputs.push(values.clone());
        if self.slips() {
            null()
        } else {
            values.as_ptr()
        }
    }

    pub fn output<T>(&mut self, length: usize) -> *mut T {
        let words = (length.min(LONGEST) * size_of::<T>()).div_ceil(8);
        self.outputs.push(vec![u64::from_ne_bytes([UNWRITTEN; 8]); words]);
        if self.slips() {
            null_mut()
        } else {
            self.outputs.last_mut().unwrap().as_mut_ptr().cast()
        }
    }

    /// Ends a call, and returns its outputs if it wrote to any.
    pub fn take_outputs(&mut self) -> Option<Vec<Vec<u64>>> {
        self.inputs.clear();
        let outputs = std::mem::take(&mut self.outputs);
        outputs.iter().flatten().any(|word| word.to_ne_bytes() != [UNWRITTEN; 8]).then_some(outputs)
    }
}
