# Some samples of a data frame, joined to the plan or register that drew them.
# The data frame may have been merged or cut down, so the designs are never read
# from it.

read_pair <- function(samples, from, to, source, group) {
  read_samples(samples, source, group, function(known) {
    wanted <- c(pick_sample(from, "from", known), pick_sample(to, "to", known))
    if (wanted[1] == wanted[2] && is.null(group)) {
      fail("`from` and `to` are both ", quoted(wanted[1]), "; name two samples")
    }
    wanted
  })
}

# Gives the `id` of each unit in any of the samples that `pick` names, its place
# in `units` of the `population`, and the `row_id` of all rows. Each of the
# `sides` has `chosen` and `pik` for those units, and what its design says.
read_samples <- function(samples, source, group, pick) {
  if (!is.data.frame(samples) || is.null(samples[["id"]])) {
    fail("`samples` must be the data frame that draw_samples() or ",
         "get_samples() gave, with its column id")
  }
  source <- source_of(samples, source)
  is_plan <- inherits(source, "samplecoord_plan")
  known <- if (is_plan) names(source$pik) else surveys_in(samples, source)
  wanted <- pick(known)
  whole <- (if (is_plan) plan_designs else register_designs)(source, wanted)
  row_id <- as_ids(samples[["id"]], "samples$id")
  places <- match_ids(row_id, whole$id)
  flags <- Map(sample_flags, wanted, whole$designs,
               MoreArgs = list(samples, row_id, places, whole$id))
  units <- which(Reduce(`|`, flags))
  if (length(units) == 0) fail("the samples are empty, so nothing was seen")
  sides <- Map(function(own, design) {
    list(chosen = own[units], pik = design$pik[units], kind = design$kind,
         clustered = isTRUE(design$clustered))
  }, flags, whole$designs)
  if (!is.null(group)) sides <- in_groups(sides, group, source, whole$id[units])
  list(source = source, id = whole$id[units], units = units, row_id = row_id,
       sides = sides, population = whole$id)
}

# Cuts each side down to its `group`. The core says who is left, and how likely.
in_groups <- function(sides, group, register, id) {
  if (!inherits(register, "samplecoord_register")) {
    fail("`group` is for surveys that draw_survey() has split into `groups`")
  }
  if (!is.list(group)) group <- rep(list(group), length(sides))
  check_length(group, "group", length(sides), "sample")
  if (setequal(names(group), names(sides)) && !anyDuplicated(names(sides))) {
    group <- group[names(sides)]
  }
  told <- read_report(register, "names")
  Map(function(side, survey, group) {
    side$group <- if (!is.null(group)) as_numbers(group, "group", "give groups")
    if (identical(side$group, numeric())) fail("`group` is empty; give some")
    left <- read_report(register, "samples", survey, side$group)
    side$pik <- left$pik[match_ids(id, left$id)]
    replace(side, "chosen", list(!is.na(side$pik)))
  }, sides, told$survey[match(names(sides), told$column)], group)
}

source_of <- function(samples, source) {
  for (name in c("plan", "register")) {
    if (is.null(source)) source <- attr(samples, name, exact = TRUE)
  }
  if (is.null(source)) {
    fail("`samples` does not carry the plan or register that it came from, ",
         "which merge(), subset(), transform() and text files drop; give ",
         "that plan or register as `plan`")
  }
  if (!inherits(source, "samplecoord_register")) check_plan(source)
  source
}

# A year is taken for the name that it is, before it is taken for a position.
pick_sample <- function(x, name, known) {
  if (is.factor(x)) x <- as.character(x)
  if (is.numeric(x) && length(x) == 1) {
    x <- if (as_text(x) %in% known) as_text(x) else
      known[match(x, seq_along(known))]
  }
  known[choice_code(x, name, known) + 1L]
}

# Gives the `id` of the population, and the `designs` on it.
plan_designs <- function(plan, wanted) {
  designs <- lapply(match(wanted, names(plan$pik)), function(d) {
    design <- plan$problem$designs[[d]]
    list(pik = plan$pik[[d]], strata = design$strata,
         kind = sample_kind(d, plan), clustered = design$clustered)
  })
  list(id = plan$problem$id, designs = designs)
}

# The register's surveys that `samples` has, in the order of its columns.
surveys_in <- function(samples, register) {
  surveys <- read_report(register, "names")$column
  places <- vapply(surveys, column_place, 0L, sample = samples)
  if (all(is.na(places))) {
    fail("`samples` has no column for any survey of this register; give the ",
         "register that drew these samples")
  }
  surveys[order(places, na.last = NA)]
}

# A register also knows which units each design has `chosen`.
register_designs <- function(register, wanted) {
  told <- read_report(register, "names")
  whole <- get_samples(register, told$survey[match(wanted, told$column)])
  list(id = whole$id, designs = lapply(wanted, read_sample, sample = whole))
}

# A flag for each unit of the population, once the sample is known to be the
# design's, and whole. `places` has the unit of each row.
sample_flags <- function(name, design, samples, row_id, places, id) {
  column <- find_column(samples, name)
  if (is.null(column)) fail("`samples` has lost its column ", name)
  chosen <- as_flags(column, paste0("samples$", name), row_id)
  pik <- replace(design$pik[places], is.na(places), 0)
  written <- find_column(samples, paste0("pik_", name))
  if (!is.numeric(written)) written <- pik
  foreign <- which(chosen & pik == 0 | abs(written - pik) > 1e-4)
  if (length(foreign) > 0) {
    unknown <- row_id[foreign][is.na(places[foreign])]
    remedy <- c(if (length(unknown) > 0) lookalike_hint(unknown, id),
                "give the plan or register that drew these samples")
    fail("unit ", some_of(row_id[foreign]), " of `samples` does not have its ",
         "probability in design ", quoted(name), "; ", remedy[1])
  }
  flags <- replace(logical(length(id)), places[chosen], TRUE)
  loss <- loss_from(flags, design, id, drawn_count(samples, name))
  if (!is.null(loss)) {
    fail("rows of sample ", quoted(name), " were dropped or changed: ", loss,
         "; keep every sampled unit, with merge(all.x = TRUE), and use ",
         "`domain` for a part of the population")
  }
  flags
}

# NULL if `samples` no longer says.
drawn_count <- function(samples, name) {
  counts <- attr(samples, "drawn", exact = TRUE)$counts
  if (name %in% names(counts)) {
    counts[[name]]
  } else if (!is.null(find_column(samples, paste0("kind_", name)))) {
    find_column(samples, paste0("n_", name))[1]
  }
}

loss_from <- function(flags, design, id, count) {
  lost <- if (is.null(design$chosen)) design$pik == 1 & !flags else
    design$chosen != flags
  if (any(lost)) {
    paste("unit", some_of(id[lost]), "is not as it was drawn")
  } else if (!is.null(count)) {
    if (!isTRUE(sum(flags) == count)) {
      paste("it has", count_of(sum(flags), "unit"), "where", count,
            "were drawn")
    }
  } else if (design$kind == "fixed") {
    misfit <- misfit_strata(flags, design$pik, design$strata)
    if (length(misfit) > 0) {
      paste("it does not have its design's size in stratum", some_of(misfit))
    }
  }
}
