//! A table's life, and its columns.

use std::ffi::CString;
use std::sync::Arc;

use libc::c_char;
use once_cell::sync::OnceCell;

use crate::base::memory;
use crate::error::{ensure, error, Result};
use crate::ffi::constants::coord_status;
use crate::ffi::guard::guard;
use crate::ffi::pointers::{borrow, borrow_mut, input, strings, text, Output};
use crate::limits;
use crate::tables::{Column, Table};

/// Named columns, each of numbers or of text. NaN is a missing number, and "" is missing text.
#[derive(Default)]
pub struct coord_table {
    pub(in crate::ffi) table: Arc<Table>,
    /// The names as C reads them, made when the first is asked for.
    names: OnceCell<Vec<CString>>,
}

impl coord_table {
    pub(in crate::ffi) fn new(table: &Arc<Table>) -> Self {
        Self { table: Arc::clone(table), names: OnceCell::new() }
    }

    /// A job that was given the table keeps it as it was.
    pub(in crate::ffi) fn edit(
        &mut self,
        body: impl FnOnce(&mut Table) -> Result<()>,
    ) -> Result<()> {
        if Arc::get_mut(&mut self.table).is_none() {
            self.table = Arc::new(self.table.try_clone()?);
        }
        body(Arc::make_mut(&mut self.table)).inspect(|()| drop(self.names.take()))
    }

    pub(in crate::ffi) fn column(&self, column: usize) -> Result<&(String, Column)> {
        let columns = self.table.columns();
        columns.get(column).ok_or_else(|| {
            error!(InvalidArgument, "column is {column}, and the table has {}", columns.len())
        })
    }
}

/// Makes a table with no columns. The caller owns `*out`, and releases it with `coord_table_free`.
#[no_mangle]
pub unsafe extern "C" fn coord_table_new(out: *mut *mut coord_table) -> coord_status {
    guard(|| Output::one("out", out)?.write([Box::into_raw(Box::default())]))
}

/// Releases a table. NULL is fine.
#[no_mangle]
pub unsafe extern "C" fn coord_table_free(t: *mut coord_table) {
    if !t.is_null() {
        drop(Box::from_raw(t));
    }
}

/// Adds numbers to the end of the column `name`, which it makes if the table lacks it.
#[no_mangle]
pub unsafe extern "C" fn coord_table_add_numbers(
    t: *mut coord_table,
    name: *const c_char,
    values: *const f64,
    count: usize,
) -> coord_status {
    guard(|| {
        limits::ROWS.check(count)?;
        let (name, values) = (text("name", name)?, input("values", values, count)?);
        borrow_mut("the table", t)?.edit(|table| table.append_numbers(name, values))
    })
}

/// The same for text in UTF-8. Give ids of more than 15 digits as text.
#[no_mangle]
pub unsafe extern "C" fn coord_table_add_texts(
    t: *mut coord_table,
    name: *const c_char,
    values: *const *const c_char,
    count: usize,
) -> coord_status {
    guard(|| {
        limits::ROWS.check(count)?;
        let (name, values) = (text("name", name)?, strings("values", values, count)?);
        borrow_mut("the table", t)?.edit(|table| table.append_texts(name, &values))
    })
}

/// Gives the length of the first column, and the number of columns.
#[no_mangle]
pub unsafe extern "C" fn coord_table_get_size(
    t: *const coord_table,
    rows: *mut usize,
    columns: *mut usize,
) -> coord_status {
    guard(|| {
        let table = &borrow("the table", t)?.table;
        let (rows, columns) = (Output::one("rows", rows)?, Output::one("columns", columns)?);
        rows.write([table.rows()])?;
        columns.write([table.columns().len()])
    })
}

/// Gives the position of the column that has this name, or has it in another case or with padding.
#[no_mangle]
pub unsafe extern "C" fn coord_table_find_column(
    t: *const coord_table,
    name: *const c_char,
    column: *mut usize,
) -> coord_status {
    guard(|| {
        let position = borrow("the table", t)?.table.position(text("name", name)?)?;
        Output::one("column", column)?.write([position])
    })
}

/// Gives a column's name, and 1 if it holds text or 0 if numbers. The table owns the name, which
/// lasts until the table is changed or released.
#[no_mangle]
pub unsafe extern "C" fn coord_table_get_column(
    t: *const coord_table,
    column: usize,
    name: *mut *const c_char,
    is_text: *mut i32,
) -> coord_status {
    guard(|| {
        let t = borrow("the table", t)?;
        let holds_text = t.column(column)?.1.numbers().is_none();
        let (name, is_text) = (Output::one("name", name)?, Output::one("is_text", is_text)?);
        let all = t.table.columns().iter().map(|own| CString::new(&*own.0).unwrap_or_default());
        name.write([t.names.get_or_try_init(|| memory::collect(all))?[column].as_ptr()])?;
        is_text.write([holds_text.into()])
    })
}

/// Copies a column of numbers.
#[no_mangle]
pub unsafe extern "C" fn coord_table_get_numbers(
    t: *const coord_table,
    column: usize,
    values: *mut f64,
    rows: usize,
) -> coord_status {
    guard(|| {
        let numbers = borrow("the table", t)?.column(column)?.1.numbers();
        ensure!(
            numbers.is_some(),
            InvalidArgument,
            "the column holds text; use <coord_table_get_texts>"
        );
        let numbers = numbers.unwrap_or_default();
        Output::exactly("values", values, rows, numbers.len(), "row")?
            .write(numbers.iter().copied())
    })
}

/// Gives the strings of a column of text. The table owns them, and they last until it is changed or
/// released.
#[no_mangle]
pub unsafe extern "C" fn coord_table_get_texts(
    t: *const coord_table,
    column: usize,
    values: *mut *const c_char,
    rows: usize,
) -> coord_status {
    guard(|| {
        let Column::Text(texts) = &borrow("the table", t)?.column(column)?.1 else {
            return Err(error!(
                InvalidArgument,
                "the column holds numbers; use <coord_table_get_numbers>"
            ));
        };
        let out = Output::exactly("values", values, rows, texts.len(), "row")?;
        out.write((0..rows).map(|row| texts.with_nul(row).as_ptr().cast()))
    })
}
