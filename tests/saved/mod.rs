//! What tests need to know of a saved register's layout.

/// Where the first part begins, after the magic, the format, the slots and the header.
pub const FIRST_PART: usize = 60;

/// The bytes of the surveys alone. The log before them has the time.
pub fn without_log(saved: &[u8]) -> &[u8] {
    let (length, rest) = saved[FIRST_PART..].split_first_chunk().unwrap();
    &rest[u64::from_le_bytes(*length) as usize + 4..]
}

pub fn saved_surveys(register: &coord::Register) -> Vec<u8> {
    without_log(&register.to_bytes().unwrap()).to_vec()
}
