//! What tests need to know of a saved register's layout, from docs/register-format.md.

// Each test program uses only some of it.
#![allow(dead_code)]

/// The magic and the format.
pub const LEAD: usize = 12;
/// Where the first part begins, after the lead, the two slots and the header.
pub const FIRST_PART: usize = 60;
/// Where a survey's body has the length and the checksum of its places, and then of its table.
const BLOCKS: [usize; 2] = [25, 37];

/// CRC-32 bit by bit, which also checks the library's.
pub fn crc32(bytes: &[u8]) -> u32 {
    let shift = |crc: u32, _| crc >> 1 ^ (0xedb8_8320 * (crc & 1));
    !bytes.iter().fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), shift))
}

fn length_at(bytes: &[u8]) -> usize {
    u64::from_le_bytes(*bytes.first_chunk().unwrap()) as usize
}

/// The bytes of the surveys alone. The log before them has the time.
pub fn without_log(saved: &[u8]) -> &[u8] {
    &saved[FIRST_PART + 8 + length_at(&saved[FIRST_PART..]) + 4..]
}

pub fn saved_surveys(register: &coord::Register) -> Vec<u8> {
    without_log(&register.to_bytes().unwrap()).to_vec()
}

/// A register of any format, taken apart so that it can be changed and its checksums mended.
pub struct Parts {
    lead: Vec<u8>,
    /// Each part's body. A survey of format 3 then has its places and its table.
    pub parts: Vec<Vec<Vec<u8>>>,
}

impl Parts {
    pub fn of(saved: &[u8]) -> Self {
        let has_slots = saved[8] >= 3;
        let (mut rest, mut parts) = (&saved[LEAD + if has_slots { 24 } else { 0 }..], Vec::new());
        while !rest.is_empty() {
            let body = &rest[8..][..length_at(rest)];
            rest = &rest[8 + body.len() + 4..];
            let mut part = vec![body.to_vec()];
            if has_slots && !parts.is_empty() && body[0] == 1 {
                for at in BLOCKS {
                    let block;
                    (block, rest) = rest.split_at(length_at(&body[at..]));
                    part.push(block.to_vec());
                }
            }
            parts.push(part);
        }
        Self { lead: saved[..LEAD].to_vec(), parts }
    }

    pub fn joined(self) -> Vec<u8> {
        let id = |bytes: &[u8], crc: u32| {
            [&(bytes.len() as u64).to_le_bytes()[..], &crc.to_le_bytes()].concat()
        };
        let mut rest = Vec::new();
        for mut part in self.parts {
            let (body, blocks) = part.split_first_mut().unwrap();
            for (block, at) in blocks.iter().zip(BLOCKS) {
                if let Some(field) = body.get_mut(at..at + 12) {
                    field.copy_from_slice(&id(block, crc32(block)));
                }
            }
            let wrapped = [&(body.len() as u64).to_le_bytes()[..], body].concat();
            rest.extend([&wrapped[..], &crc32(&wrapped).to_le_bytes(), &blocks.concat()].concat());
        }
        let length = ((LEAD + 24 + rest.len()) as u64).to_le_bytes();
        let slot = [&length[..], &crc32(&length).to_le_bytes()].concat();
        [self.lead.clone(), slot.repeat(if self.lead[8] >= 3 { 2 } else { 0 }), rest].concat()
    }
}
