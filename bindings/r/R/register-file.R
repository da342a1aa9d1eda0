# A register in a file, in the format that every binding shares.

#' Write and read a register
#'
#' The file has the library's own format, which is the same in every binding,
#' and opens in every later release.
#'
#' `write_register()` writes a new file beside the old one and then renames it,
#' so neither a failure nor a kill leaves half a file. The file keeps its
#' permissions and its group, and others may read it meanwhile.
#'
#' It refuses to lose a survey that the file has, as when two people have drawn
#' from it on one day, to undo a correction, or to bring back a survey that was
#' withdrawn from it. Then read the file again, and add your survey to that.
#'
#' A writer waits up to a minute for another's lock, which has `.lock` after the
#' file's name. A lock that a killed R session has left is taken over. Where one
#' must be removed by hand, as SAS's must, the error names it.
#'
#' @param register A register from [sample_register()].
#' @param file One string: the path of the file.
#' @param overwrite `TRUE` or `FALSE`. With `TRUE`, the file is replaced
#'   whatever it holds, as is needed after [withdraw_survey()].
#' @return The register. `write_register()` gives it invisibly.
#' @examples
#' design <- design_pps(state.area, 10, id = state.name)
#' reg <- draw_survey(sample_register(seed = 1), "2024", design)
#'
#' file <- tempfile(fileext = ".coord")
#' write_register(reg, file)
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
read_register <- function(file) {
  path <- as_path(file)
  with_pointer(function(live) {
    forget_registers()
    watching(function(poll) .Call(C_register_read, live, path, poll))
    as_register(live)
  })
}

as_path <- function(file) {
  if (!is.character(file) || length(file) != 1 || file %in% c(NA, "")) {
    fail("`file` must be one path, such as \"firms.coord\"")
  }
  path.expand(file)
}
