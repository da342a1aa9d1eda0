# A register in a file, in the format that every binding shares.

#' Write and read a register
#'
#' The file has the library's own format, which is the same in every binding,
#' and opens in every later release.
#'
#' `write_register()` adds to the file what it lacks. Neither a failure nor a
#' kill leaves half a survey, and others may read the file meanwhile.
#'
#' It refuses to lose a survey that the file has, as when two people have drawn
#' from it on one day, to undo a correction, or to bring back a survey that was
#' withdrawn from it. Then read the file again, and add your survey to that.
#'
#' `update_register()` avoids that. It waits its turn, reads the file, and writes
#' what `change` makes of it, while other writers wait. The lock has `.lock`
#' after the file's name, and that of a killed R session is taken over. Where one
#' must be removed by hand, as SAS's must, the error names it.
#'
#' `read_register()` leaves each survey in the file until a call needs it, so
#' keep the file. [saveRDS()] still saves the whole register.
#' `check_register()` first reads and checks every byte. `salvage_register()`
#' gives the surveys of a damaged file, up to the first that is not whole.
#'
#' @param register A register from [sample_register()].
#' @param file One string: the path of the file.
#' @param overwrite `TRUE` or `FALSE`. With `TRUE`, the file is replaced
#'   whatever it holds, as is needed after [withdraw_survey()].
#' @param in_memory `TRUE` or `FALSE`: whether to read all of the file now, so
#'   that it is never needed again.
#' @param change A function that takes the register and `...`, and gives the new
#'   one, as [draw_survey()] does.
#' @param ... Further arguments of `change`.
#' @return The register. The two that write give it invisibly.
#' @examples
#' design <- design_pps(state.area, 10, id = state.name)
#' reg <- draw_survey(sample_register(seed = 1), "2024", design)
#'
#' file <- tempfile(fileext = ".coord")
#' write_register(reg, file)
#' update_register(file, draw_survey, "2025", design, keep = "2024")
#' read_register(file)
#' unlink(file)
#' @export
write_register <- function(register, file, overwrite = FALSE) {
  check_flag(overwrite, "overwrite")
  path <- as_path(file)
  with_register(register, function(live) {
    watching(function(poll) {
      .Call(C_register_write, live, path, overwrite, poll)
    })
  })
  invisible(register)
}

#' @rdname write_register
#' @export
read_register <- function(file, in_memory = FALSE) {
  check_flag(in_memory, "in_memory")
  from_file(file, if (in_memory) "read" else "open")
}

#' @rdname write_register
#' @export
update_register <- function(file, change, ..., overwrite = FALSE) {
  check_flag(overwrite, "overwrite")
  path <- as_path(file)
  change <- match.fun(change)
  turn <- .Call(C_empty_pointer)
  on.exit(.Call(C_turn_free, turn))
  watching(function(poll) .Call(C_turn_wait, turn, path, poll))
  register <- change(read_register(file), ...)
  if (!inherits(register, "samplecoord_register")) {
    fail("`change` gave no register, so nothing was written; let it return ",
         "the result of draw_survey() or the like")
  }
  with_register(register, function(live) {
    watching(function(poll) .Call(C_turn_write, turn, live, overwrite, poll))
  })
  invisible(register)
}

#' @rdname write_register
#' @export
check_register <- function(file) {
  from_file(file, "check")
}

#' @rdname write_register
#' @export
salvage_register <- function(file) {
  from_file(file, "salvage")
}

from_file <- function(file, way) {
  path <- as_path(file)
  number <- match(way, c("open", "read", "check", "salvage")) - 1
  with_pointer(function(live) {
    forget_registers()
    watching(function(poll) {
      read <- function() .Call(C_register_read, live, number, path, poll)
      if (way == "check") with_doubts(read()) else read()
    })
    if (way == "read") as_register(live) else holding(live)
  })
}

as_path <- function(file) {
  if (!is.character(file) || length(file) != 1 || file %in% c(NA, "")) {
    fail("`file` must be one path, such as \"firms.coord\"")
  }
  path.expand(file)
}
