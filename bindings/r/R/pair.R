# Some samples of a data frame, joined to the plan or register that drew them.
# The data frame may have been merged or cut down, so the designs are never read
# from it.

# Gives the `source`, and a side for each sample that `surveys` picks, or else
# for all. `surveys` is a list, whose names are those of the arguments. A side
# has the `id`, `pik` and `chosen` of all units, and for each row of `samples`
# its unit in `places`, unless `samples` lacks that survey.
read_samples <- function(samples, source, surveys, group = NULL) {
  source <- source_of(samples, source)
  is_plan <- inherits(source, "samplecoord_plan")
  every <- if (is_plan) names(source$pik) else
    read_report(source, "names")$column
  known <- if (is_plan) every else surveys_in(samples, every)
  wanted <- if (is.null(surveys)) known else
    unlist(Map(pick_sample, surveys, names(surveys), list(known), list(every)))
  if (length(wanted) == 0) fail("`surveys` is empty; name one or more")
  sides <- Map(function(name, group) {
    side <- (if (is_plan) plan_side else register_side)(source, name)
    side$group <- if (!is.null(group)) as_numbers(group, "group", "give groups")
    if (identical(side$group, numeric())) fail("`group` is empty; give some")
    is_shown <- is.data.frame(samples) && name %in% known
    if (is_shown) with_flags(side, samples) else side
  }, unname(wanted), for_each(group, "group", wanted))
  list(source = source, sides = sides,
       split = if (is_plan && !is.null(group)) split_of(samples, wanted))
}

# The options by which the core finds the groups of a plan's draw again.
split_of <- function(samples, surveys) {
  split <- attr(samples, "drawn", exact = TRUE)$split
  if (is.null(split) || anyDuplicated(surveys)) {
    fail("`group` needs a draw with `groups` as draw_samples() gave it, and ",
         "each design once; to compare groups of one survey, use a register")
  }
  c(split, seed = attr(samples, "seed", exact = TRUE))
}

source_of <- function(samples, source) {
  if (inherits(samples, "samplecoord_register")) {
    return(samples)
  }
  if (!is.data.frame(samples) || is.null(samples[["id"]])) {
    fail("`samples` must be the data frame that draw_samples() or ",
         "get_samples() gave, with its column id")
  }
  if (is.null(source)) source <- own_source(samples)
  if (is.null(source)) {
    fail("`samples` does not carry the plan or register that it came from, ",
         "which merge(), subset(), transform() and text files drop; give ",
         "that plan or register as `plan`")
  }
  if (!inherits(source, "samplecoord_register")) check_plan(source)
  source
}

own_source <- function(sample) {
  Find(Negate(is.null), attributes(sample)[c("plan", "register")])
}

# The register's surveys that `samples` has, in the order of its columns.
surveys_in <- function(samples, surveys) {
  if (!is.data.frame(samples)) {
    return(surveys)
  }
  places <- vapply(surveys, column_place, 0L, sample = samples)
  if (all(is.na(places))) {
    fail("`samples` has no column for any survey of this register; give the ",
         "register that drew these samples")
  }
  surveys[order(places, na.last = NA)]
}

# A year is taken for the name that it is, before it is taken for a position.
pick_sample <- function(x, name, known, every) {
  if (is.factor(x)) x <- as.character(x)
  if (is.numeric(x) && length(x) == 1) {
    x <- c(intersect(as_text(x), known), known[seq_along(known) %in% x],
           as_text(x))[1]
  }
  check_choice(x, name, every)
}

plan_side <- function(plan, name) {
  design <- plan$problem$designs[[name]]
  list(design = name, survey = name, id = plan$problem$id, stage = 1L,
       pik = plan$pik[[name]], strata = design$strata,
       kind = sample_kind(match(name, names(plan$pik)), plan),
       clustered = isTRUE(design$clustered))
}

# A register also knows which units were `chosen`.
register_side <- function(register, name) {
  told <- read_report(register, "names")
  told <- told[told$column == name, ]
  units <- read_report(register, "units", told$survey)
  list(design = name, survey = told$survey, id = units$id, stage = told$stage,
       pik = units[[paste0("pik_", name)]], chosen = units[[name]] == 1,
       kind = if (is.na(told$within)) "top" else "within",
       clustered = !is.na(told$cluster))
}

# Adds what `samples` says, once it is known to be this design's, and whole.
with_flags <- function(side, samples) {
  name <- side$design
  row_id <- as_ids(samples[["id"]], "samples$id", repeats = TRUE)
  column <- find_column(samples, name)
  if (is.null(column)) fail("`samples` has lost its column ", name)
  chosen <- as_flags(column, paste0("samples$", name), row_id)
  side$places <- match_ids(row_id, side$id)
  pik <- or_else(side$pik[side$places], 0)
  written <- find_column(samples, paste0("pik_", name))
  if (!is.numeric(written)) written <- pik
  foreign <- which(chosen & pik == 0 | abs(written - pik) > 1e-4)
  if (length(foreign) > 0) {
    unknown <- row_id[foreign][is.na(side$places[foreign])]
    remedy <- c(if (length(unknown) > 0) lookalike_hint(unknown, side$id),
                "give the plan or register that drew these samples")
    fail("unit ", some_of(row_id[foreign]), " of `samples` does not have its ",
         "probability in design ", quoted(name), "; ", remedy[1])
  }
  flags <- replace(logical(length(side$id)), side$places[chosen], TRUE)
  loss <- loss_from(flags, side, drawn_count(samples, name))
  if (!is.null(loss)) {
    fail("rows of sample ", quoted(name), " were dropped or changed: ", loss,
         "; keep every sampled unit, with merge(all.x = TRUE), and use ",
         "`domain` for a part of the population")
  }
  replace(side, "chosen", list(flags))
}

loss_from <- function(flags, side, count) {
  lost <- if (is.null(side$chosen)) side$pik == 1 & !flags else
    side$chosen != flags
  if (any(lost)) {
    paste("unit", some_of(side$id[lost]), "is not as it was drawn")
  } else if (!is.null(count)) {
    if (!isTRUE(sum(flags) == count)) {
      paste("it has", count_of(sum(flags), "unit"), "where", count,
            "were drawn")
    }
  } else if (side$kind == "fixed") {
    misfit <- misfit_strata(flags, side$pik, side$strata)
    if (length(misfit) > 0) {
      paste("it does not have its design's size in stratum", some_of(misfit))
    }
  }
}
