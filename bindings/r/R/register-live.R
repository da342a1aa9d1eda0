# A register in R is plain data: its saved bytes, as a header and a part for
# each survey. The core works on a live register, which lasts for one call.
# It borrows the parts, so that they are in memory once.
#
# One that came from a file has a single part, which holds a live register and
# makes its bytes only when R asks for them, as saveRDS() does.

# Loading checks every table, which takes longer than a draw. So the last two
# live registers stay here, which are a draw's start and its result. Each is
# found by its bytes, so none can be stale.
loaded <- new.env(parent = emptyenv())

check_is_register <- function(register) {
  if (!inherits(register, "samplecoord_register")) {
    fail("`register` is not a register; make one with sample_register(), or ",
         "open one with read_register()")
  }
  check_format(register, "register")
  if (!is.list(register$parts) || length(register$parts) == 0 ||
        !all(vapply(register$parts, is.raw, NA))) {
    fail("this register is damaged: it has lost its bytes")
  }
}

# Runs `job` on an empty pointer, and frees whatever is then in it.
with_pointer <- function(job) {
  live <- .Call(C_empty_pointer)
  on.exit(.Call(C_register_free, live))
  translating(job(live), list())
}

# Runs `job` on a live register of its own, which it may change.
with_register <- function(register, job) {
  check_is_register(register)
  with_pointer(function(live) {
    held <- .Call(C_held_register, register$parts[[1]])
    if (!is.null(held)) {
      .Call(C_register_copy, live, held)
      return(job(live))
    }
    is_it <- function(entry) identical(entry$parts, register$parts)
    entry <- Find(is_it, loaded$entries)
    if (is.null(entry)) {
      forget_registers()
      watching(function(poll) {
        .Call(C_register_load, live, register$parts, poll)
      })
      if (has_format_of(live, register$parts)) {
        for (k in seq_along(register$parts)[-1]) {
          .Call(C_register_lend_part, live, k - 1L, register$parts[[k]])
        }
      }
    } else {
      .Call(C_register_copy, live, entry$live)
    }
    remember_register(live, register$parts)
    job(live)
  })
}

# The header begins with the format, which all the parts must have.
has_format_of <- function(live, parts) {
  identical(parts[[1]][1:12], .Call(C_register_save_part, live, 0L)[1:12])
}

# The R value of a live register. It shares the parts that are `unchanged`,
# which has NULL for any other.
as_register <- function(live, unchanged = list()) {
  if (!is.null(.Call(C_held_register, unchanged[1][[1]]))) {
    return(holding(live))
  }
  parts <- unchanged[seq_len(read_report(live, "register")$surveys + 1)]
  if (!has_format_of(live, parts)) parts[] <- list(NULL)
  parts[[1]] <- .Call(C_register_save_part, live, 0L)
  for (k in which(lengths(parts) == 0)) {
    parts[[k]] <- .Call(C_register_save_part, live, k - 1L)
    .Call(C_register_lend_part, live, k - 1L, parts[[k]])
  }
  remember_register(live, parts)
  new_register(parts)
}

new_register <- function(parts) {
  structure(list(format = 1L, parts = parts), class = "samplecoord_register")
}

# The R value of a live register that reads from a file.
holding <- function(live) {
  # R sees neither the memory nor the open file of those that it could free.
  units <- read_report(live, "register")$units
  loaded$unseen <- sum(loaded$unseen, max(units, 1e4))
  if (loaded$unseen > 1e6) {
    loaded$unseen <- 0
    gc(FALSE)
  }
  held <- .Call(C_empty_pointer)
  reg.finalizer(held, free_held)
  .Call(C_register_copy, held, live)
  new_register(list(.Call(C_bytes_on_demand, held)))
}

free_held <- function(held) {
  if (is.null(loaded$has_ended)) .Call(C_register_free, held)
}

remember_register <- function(live, parts) {
  suspendInterrupts({
    entry <- list(parts = parts, live = .Call(C_empty_pointer))
    .Call(C_register_copy, entry$live, live)
    differs <- vapply(loaded$entries, function(old) {
      !identical(old$parts, parts)
    }, NA)
    forget_registers(but = utils::head(which(differs), 1))
    loaded$entries <- c(list(entry), loaded$entries)
  })
}

forget_registers <- function(but = integer()) {
  dropped <- loaded$entries[setdiff(seq_along(loaded$entries), but)]
  loaded$entries <- loaded$entries[but]
  for (entry in dropped) .Call(C_register_free, entry$live)
}

.onUnload <- function(libpath) {
  loaded$has_ended <- TRUE
  if ("samplecoord" %in% names(getLoadedDLLs())) forget_registers()
}
