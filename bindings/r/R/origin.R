# Whether an old sample is one that this package drew. It decides warnings only,
# and never a draw.

# A column of flags or ids carries no trace of its draw, so the latest samples
# are remembered for the session.
recent <- new.env(parent = emptyenv())

# Notes that the designs at `positions` were drawn, in the session and on the
# sample, which it returns.
record_origin <- function(sample, plan, positions) {
  origins <- lapply(positions, function(d) {
    list(seed = attr(sample, "seed"), by_design = follows_design(plan, d))
  })
  names(origins) <- names(plan$pik)[positions]
  for (name in names(origins)) {
    chosen <- sample[[name]]
    pik <- plan$pik[[name]][chosen]
    # The same units say nothing on a small frame, where samples recur by
    # chance, or where a redesign has kept the whole old sample.
    telling <- sum(log(pik)) < log(1e-6) &&
      (1L %in% positions || !identical(chosen, sample[[2]]))
    entry <- if (telling) list(id = sample$id[chosen], pik = pik) else
      list(flags = chosen)
    entry$origin <- origins[[name]]
    recent$samples <- utils::head(c(list(entry), recent$samples), 50)
  }
  attr(sample, "drawn")$origins <- origins
  sample
}

# Whether the plan draws each of the design's samples with its own probability.
follows_design <- function(plan, d) {
  plan_kind(plan) == "listed" && !has_new_probabilities(plan, d)
}

# NULL if it is not known.
origin_of <- function(given, first, plan) {
  if (is_whole_draw(given) && length(designs_in(given)) > 0) {
    origin <- attr(given, "drawn")$origins[[old_part(given, plan)$design]]
    if (!is.null(origin)) {
      return(origin)
    }
  }
  id <- plan$problem$id[first]
  pik <- plan$pik[[1]][first]
  Find(function(entry) {
    if (!is.null(entry$flags)) {
      return(.Call(C_same_object, entry$flags, given))
    }
    length(entry$id) == length(id) &&
      isTRUE(all(abs(entry$pik[match_ids(id, entry$id)] - pik) < 1e-3))
  }, recent$samples)$origin
}

warn_of_origin <- function(given, first, plan, seed) {
  origin <- origin_of(given, first, plan)
  if (is.null(origin)) {
    return(invisible())
  }
  if (!origin$by_design && relies_on_old_design(plan)) {
    listed <- is_listed(plan$problem$designs[[1]])
    warn("`given` is a sample that draw_samples() drew, so it does not follow ",
         if (listed) "the listed probabilities" else "the `scheme`",
         " of design ", quoted(names(plan$pik)[1]), ", and the new sample ",
         "will miss its inclusion probabilities; make the old design a frame ",
         "design with no `scheme`")
  }
  if (isTRUE(origin$seed == seed)) {
    warn("`given` was drawn with the same seed, ", as_text(seed), ", and one ",
         "seed at every wave can bias later samples; use a new seed for each")
  }
}

# Keyfitz's rule needs nothing but the old inclusion probabilities.
relies_on_old_design <- function(plan) {
  old <- plan$problem$designs[[1]]
  is_listed(old) && plan_kind(plan) == "listed" ||
    (is_listed(old) || !is.null(old$scheme)) &&
      any(stratum_rules(plan, 2L) != "keyfitz")
}
