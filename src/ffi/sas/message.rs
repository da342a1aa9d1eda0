//! Puts the last error in a SAS user's terms.

use std::cell::RefCell;
use std::ffi::{CStr, CString};

use libc::c_char;

use crate::ffi::guard::coord_last_error_tagged;

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
}

fn reference(tag: &str) -> String {
    if let Some(method) = tag.strip_prefix("coord_solve_") {
        return format!("coord_solve with '{method}'");
    }
    let (thing, number) = tag.split_once(' ').unwrap_or((tag, ""));
    match (thing, number.parse::<u64>()) {
        ("unit", Ok(index)) => format!("row {}", index + 1),
        ("design" | "sample" | "entry", Ok(index)) => format!("{thing} {}", index + 1),
        _ => tag.to_owned(),
    }
}

fn render(tagged: &str) -> String {
    // Brackets never nest, so every second piece is a reference.
    let pieces = tagged.split(['<', '>']).enumerate();
    pieces.map(|(i, piece)| if i % 2 == 1 { reference(piece) } else { piece.to_owned() }).collect()
}

/// The message of this thread's last failure, counting from 1, with units as rows. Never NULL. The
/// library owns it, and it lasts until this thread next calls this function.
#[no_mangle]
pub extern "C" fn coord_sas_last_error() -> *const c_char {
    let tagged = unsafe { CStr::from_ptr(coord_last_error_tagged()) }.to_string_lossy();
    let message = CString::new(render(&tagged)).unwrap_or_default();
    let kept = MESSAGE.try_with(|last| {
        last.replace(message);
        last.borrow().as_ptr()
    });
    kept.unwrap_or(c"".as_ptr())
}

#[cfg(test)]
mod tests {
    use super::render;

    #[test]
    fn places_count_from_one_and_labels_stay() {
        assert_eq!(
            render("<design 0>: <unit 3> of <stratum 7>, <sample 1> and <entry 9>"),
            "design 1: row 4 of stratum 7, sample 2 and entry 10"
        );
    }

    #[test]
    fn functions_have_their_sas_names() {
        assert_eq!(
            render("use <coord_solve_ipf> or <coord_draw_given>"),
            "use coord_solve with 'ipf' or coord_draw_given"
        );
    }
}
