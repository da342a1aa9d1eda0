# Checks the installed package against the core in this repository.
#
# usage: Rscript agree.R DRAWS, where DRAWS is the program made from draws.c

library(samplecoord)
library(testthat)

frame <- read.csv("examples/mu284.csv")
seeds <- c(0:3, 2^32 + 1, 2^53)

lines_of <- function(plan, given = NULL) {
  unlist(lapply(seeds, function(seed) {
    sample <- suppressWarnings(draw_samples(plan, seed, given))
    vapply(sample[2:3], function(x) paste(as.integer(x), collapse = ""), "")
  }), use.names = FALSE)
}

both_goals <- function(old, new) {
  c(lines_of(coordinate(old, new, method = "method2")),
    lines_of(coordinate(old, new, goal = "min", method = "method2")))
}

listed <- function(size, n) {
  list_samples(design_pps(size[1:8], n, scheme = "max_entropy"))
}

test_that("a seed gives the same draw in R and in C", {
  redesign <- coordinate(
    design_pps(frame$P75, 1, frame$CL, scheme = "sampford"),
    design_pps(frame$P85, 2, frame$REG), method = "successive"
  ) |> suppressWarnings()
  in_r <- c(
    both_goals(design_pps(frame$P75, 6, frame$REG),
               design_pps(frame$P85, 1, frame$CL)),
    lines_of(redesign, given = !duplicated(frame$CL)),
    both_goals(listed(frame$P75, 2), listed(frame$P85, 3))
  )
  expect_identical(in_r, system2(commandArgs(TRUE), stdout = TRUE))
})

test_that("a register draws the same in R and in C, and reads C's file", {
  design <- function(size, n = 6, strata = frame$REG, ...) {
    design_pps(size, n, strata, id = frame$LABEL, ...)
  }
  last_wave <- function(reg) {
    first <- data.frame(survey = "prices", goal = "avoid", priority = 5,
                        weight = 2)
    draw_survey(reg, "2026", design(frame$P85, order = frame$P75),
                keep = "2025", rotate = 0.25, relations = first)
  }
  lines_from <- function(reg) {
    vapply(get_samples(reg)[2:5], function(x) {
      paste(as.integer(x), collapse = "")
    }, "", USE.NAMES = FALSE)
  }
  numbers <- ((0:283 * 389) %% 1021 + 1) / 1024
  old <- design(frame$P75, scheme = "pareto")
  reg <- sample_register(max(seeds)) |>
    adopt_survey("2024", old, draw_from_numbers(old, numbers), numbers) |>
    draw_survey("prices", design(frame$P85, 1, frame$CL), avoid = "2024") |>
    draw_survey("2025", design(frame$P85), "2024", "prices", 0.25) |>
    last_wave()

  file <- tempfile()
  in_c <- system2(commandArgs(TRUE), shQuote(file), stdout = TRUE)
  expect_identical(lines_from(reg), in_c)
  from_c <- read_register(file)
  expect_identical(lines_from(last_wave(withdraw_survey(from_c, "2026"))), in_c)
  # Only R's note has the intervals, and R counts its order stratum by stratum.
  columns <- setdiff(names(get_samples(reg)),
                     c("interval_prices", "order_2026"))
  expect_identical(get_samples(from_c)[columns], get_samples(reg)[columns])
})

test_that("each verb that a message of the core advises has a name in R", {
  code <- readLines("src/message.rs")
  named <- unlist(regmatches(code, gregexpr("(?<=\")verb [a-z]+(?=\")", code,
                                            perl = TRUE)))
  expect_gt(length(named), 0)
  expect_identical(setdiff(named, names(samplecoord:::r_equivalents)),
                   character())
})

test_that("a clone without symbolic links is told what it lacks", {
  clone <- tempfile()
  dir.create(file.path(clone, "src/core"), recursive = TRUE)
  file.copy(file.path("bindings/r", c("configure", "DESCRIPTION")), clone)
  for (link in c("src/core/src", "src/core/Cargo.toml")) {
    writeLines(Sys.readlink(file.path("bindings/r", link)),
               file.path(clone, link))
  }
  said <- suppressWarnings(
    system(paste("cd", shQuote(clone), "&& sh configure 2>&1"), intern = TRUE)
  )
  expect_identical(attr(said, "status"), 1L)
  expect_match(said, "core.symlinks=true", all = FALSE)
})
