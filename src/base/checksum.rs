//! CRC-32 as in zlib and PNG, so that any tool can check a saved register.

/// The checksum of some bytes with the checksum `so_far`, and then these. That of none is 0.
pub fn crc32(so_far: u32, bytes: &[u8]) -> u32 {
    let mut hasher = crc32fast::Hasher::new_with_initial(so_far);
    hasher.update(bytes);
    hasher.finalize()
}

#[cfg(test)]
mod tests {
    use super::crc32;

    #[test]
    fn gives_the_published_check_values() {
        assert_eq!(crc32(0, b"123456789"), 0xcbf4_3926);
        let start = crc32(0, b"The quick brown fox j");
        assert_eq!(crc32(start, b"umps over the lazy dog"), 0x414f_a339);
    }
}
