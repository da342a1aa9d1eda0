# Two waves with births, deaths, certainty units and different strata. The
# values are in the order of the population.
waves <- function(...) {
  size <- 5 + (1:90 * 37) %% 41 + 400 * (1:90 == 20)
  old <- 1:80
  new <- 6:90
  plan <- coordinate(
    old = design_pps(size[old], 8, old %% 2, id = old),
    new = design_pps(size[new] + new %% 7, 6, new %% 3, id = new), ...
  )
  drawn <- draw_samples(plan, 1)
  drawn$x <- ifelse(drawn$old, size * (2 + sin(1:90)), NA)
  drawn$y <- ifelse(drawn$new, size * (2.2 + sin(1:90)) + 1:90 %% 5, NA)
  drawn
}

change_in <- function(drawn, ...) {
  samplecoord::estimate_change(drawn, "old", "new", drawn$x, drawn$y, ...)
}

test_that("a simple random panel has the textbook's variance", {
  design <- design_pps(rep(1, 40), 10)
  drawn <- draw_samples(coordinate(old = design, new = design), 1)
  drawn$x <- (1:40)^2
  drawn$y <- drawn$x + 30 * cos(1:40)
  se <- function(z) 40 * sqrt((1 - 10 / 40) * var(z[drawn$old]) / 10)
  found <- expect_silent(change_in(drawn, level = 0.9))
  expect_equal(found$change, 4 * sum((drawn$y - drawn$x)[drawn$old]))
  expect_equal(found$se, se(drawn$y - drawn$x))
  expect_equal(c(found$se_before, found$se_after), c(se(drawn$x), se(drawn$y)))
  expect_equal(found$se_independent, sqrt(se(drawn$x)^2 + se(drawn$y)^2))
  expect_equal(c(found$lower, found$upper),
               found$change + qt(c(0.05, 0.95), found$df) * found$se)
  expect_equal(change_in(drawn, "mean")[1:7], change_in(drawn)[1:7] / 40)
})

test_that("ratios, relative change and domains agree with the survey package", {
  skip_if_not_installed("survey")
  design <- design_pps(rep(1, 60), 9, rep(1:2, c(20, 40)))
  drawn <- draw_samples(coordinate(old = design, new = design), 2)
  drawn$x <- 10 + (1:60 * 7) %% 13
  drawn$y <- drawn$x + 1:60 %% 4
  drawn$staff <- 1 + 1:60 %% 5
  drawn$side <- factor(c("west", "east")[1 + 1:60 %% 2], c("west", "east"))
  panel <- as_svydesign(drawn, "old")
  agrees <- function(found, wanted) {
    expect_equal(c(found$change, found$se),
                 unname(c(coef(wanted), survey::SE(wanted))))
  }
  agrees(change_in(drawn, relative = TRUE),
         survey::svyratio(~ I(y - x), ~x, panel))
  agrees(change_in(drawn, denominator = drawn$staff),
         survey::svyratio(~ I(y - x), ~staff, panel))
  means <- change_in(drawn, "mean", domain = drawn$side)
  by_side <- survey::svyby(~ I(y - x), ~side, panel, survey::svymean)
  agrees(means[2, ], by_side[2, ])
  # The west has few units, and so makes up for the fit of its own mean.
  few <- sum(drawn$old & drawn$side == "west")
  expect_equal(means$change[1], coef(by_side)[[1]])
  expect_gt(means$se[1], survey::SE(by_side)[1])
  expect_lt(means$se[1], survey::SE(by_side)[1] * sqrt(few / (few - 1)))
  expect_identical(means$domain, factor(c("west", "east"), c("west", "east")))
  east <- drawn$side == "east"
  drawn$x[!east] <- NA
  expect_equal(unlist(change_in(drawn, "mean", domain = east)),
               unlist(means[2, -1]))
})

test_that("levels are weighted totals, and the direction only turns the sign", {
  drawn <- waves()
  found <- change_in(drawn)
  expect_equal(c(found$before, found$after),
               with(drawn, c(sum((x * weight_old)[old]),
                             sum((y * weight_new)[new]))))
  expect_lt(found$se, found$se_independent)
  back <- estimate_change(drawn, 2, 1, drawn$y, drawn$x)
  expect_equal(c(-back$change, back$se), c(found$change, found$se))
  moving <- change_in(drawn, domain = drawn[c("stratum_old", "stratum_new")])
  expect_equal(sum(moving$change), found$change)
  expect_identical(moving$before[3], 0)
})

test_that("every kind of plan gives 0 for a panel that has not changed", {
  size <- 5 + (1:60 * 37) %% 41
  pps <- function(...) design_pps(size, 6, 1:60 %% 2, ...)
  equal <- function(...) design_pps(rep(1, 60), 30, ...)
  plans <- list(
    coordinate(old = pps(order = size), new = pps(order = size)),
    coordinate(old = design_pik(size / 100), new = design_pik(size / 100)),
    coordinate(old = equal(scheme = "simple_random"), new = equal(),
               method = "successive")
  )
  for (k in seq_along(plans)) {
    drawn <- draw_samples(plans[[k]], k, if (k == 3) 1:30)
    drawn$x <- drawn$y <- sqrt(1:60)
    found <- change_in(drawn)
    expect_gt(found$se_after, 1)
    expect_lt(found$se, 1e-6)
  }
})

test_that("a listed plan uses its exact joint probabilities", {
  pairs <- design_listed(utils::combn(4, 2, simplify = FALSE),
                         c(1, 2, 3, 3, 2, 4) / 15)
  plan <- coordinate(old = pairs, new = pairs, method = "transport")
  drawn <- draw_samples(plan, 1)
  drawn$x <- c(3, 8, 4, 9)
  drawn$y <- c(5, 7, 9, 9)
  k <- which(drawn$old)
  pik <- drawn$pik_old[k]
  joint <- joint_probabilities(plan, "old")[k[1], k[2]]
  expect_equal(change_in(drawn)$se_before^2,
               (prod(pik) / joint - 1) * diff(drawn$x[k] / pik)^2)
})

test_that("merged, cut and written samples give the same, with their plan", {
  drawn <- waves()
  plan <- attr(drawn, "plan")
  wanted <- change_in(drawn)
  expect_identical(change_in(drawn[90:1, ]), wanted)
  merged <- merge(drawn, data.frame(id = 1:90, z = 0))
  for (kept in list(merged, subset(drawn, old | new), through_csv(drawn),
                    drawn[c("id", "old", "new", "x", "y")])) {
    expect_refusal(change_in(kept), "give that plan or register as `plan`")
    expect_equal(change_in(kept, plan = plan), wanted)
  }
  lost <- which(drawn$new & !drawn$old)[1]
  expect_refusal(change_in(drawn[-lost, ]), "17 units where 18 were drawn")
  expect_refusal(change_in(merged[-lost, ], plan = plan), "size in stratum")
  expect_refusal(change_in(merged[-20, ], plan = plan), "unit 20 is not as")
  expect_refusal(change_in(merged, plan = mu284_plan()), "its probability")
  expect_refusal(change_in(waves(goal = "min"), plan = plan), "only one sample")
})

test_that("plans saved in format 1 give estimates", {
  saved <- readRDS(test_path("format-1.rds"))
  given <- list(redesign = c("d", "e", "f", "p", "r", "t"))
  for (name in c("frame", "redesign", "listed")) {
    drawn <- suppressWarnings(draw_samples(saved[[name]], 1, given[[name]]))
    x <- seq_along(drawn$id)
    found <- suppressWarnings(estimate_change(drawn, 1, 2, x, x^2, id = "id"))
    expect_equal(found$after, sum(x^2 * drawn$weight_new))
    expect_gt(found$se, 0)
  }
})

test_that("bad input is named", {
  drawn <- waves()
  expect_refusal(change_in(within(drawn, y[20] <- NA)),
                 "\"new\": in the values, `after` is missing in 1 of the")
  expect_refusal(change_in(within(drawn, x[20] <- Inf)), "(id 20); correct it")
  expect_refusal(change_in(within(drawn, x[20] <- "n/a")), "correct \"n/a\"")
  expect_refusal(change_in(drawn, domain = replace(1:90, 20, NA)), "(id 20)")
  expect_refusal(change_in(drawn, domain = logical(90)), "no sampled unit")
  expect_refusal(change_in(drawn, domain = "z"), "no column")
  expect_refusal(change_in(drawn, denominator = 1:3), "row of `samples`")
  expect_refusal(change_in(drawn, "ratio"), "go together")
  expect_refusal(change_in(drawn, level = 95), "between 0 and 1")
  expect_refusal(change_in(drawn[c(1:90, 5), ]), "duplicates (5)")
  expect_refusal(estimate_change(drawn, "old", 1, 0, 0), "name two samples")
  expect_refusal(estimate_change(drawn, "old", "x", 0, 0), "`to` must be one")
})

test_that("an empty domain gets NA, and each doubt is raised once", {
  design <- design_pps(1:40, 1, letters[1 + 0:39 %/% 10])
  drawn <- draw_samples(coordinate(old = design, new = design), 1)
  drawn$x <- drawn$y <- sqrt(1:40)
  domain <- list(rep(c("low", "high"), c(20, 20)),
                 rep(c("low", "high", "new"), c(20, 10, 10)))
  found <- evaluate_promise(change_in(drawn, "mean", domain = domain))
  expect_identical(is.na(found$result$change), c(FALSE, FALSE, TRUE))
  expect_match(found$warnings, "no estimate .* domain \"new\"", all = FALSE)
  expect_match(found$warnings[1], "at random in stratum \"a\"")
  expect_match(found$warnings, "rests on one sampled unit", all = FALSE)
  expect_length(found$warnings, 3)
})

test_that("a register's waves give the variance of a rotating panel", {
  id <- sprintf("u%02d", 1:60)
  design <- design_pps(rep(1, 60), 20, id = id)
  reg <- draw_survey(sample_register(1, histories = 300), 2024, design)
  reg <- draw_survey(reg, "other", design_pps(1:9, 2, id = letters[1:9]))
  reg <- draw_survey(reg, 2025, design, keep = 2024, rotate = 0.25)
  samples <- get_samples(reg)
  y <- sqrt(match(samples$id, id))
  found <- expect_silent(estimate_change(samples, 2024, 2025, y, y))
  expect_equal(found$change,
               3 * (sum(y[samples$`2025`]) - sum(y[samples$`2024`])))
  # Five units leave and five enter, each with the weight 3.
  expect_equal(found$se, sqrt(9 * 10 * var(sqrt(1:60))), tolerance = 0.25)

  file <- through_csv(cbind(samples, y)[samples$`2024` | samples$`2025`, ])
  expect_refusal(estimate_change(file, 1, 3, file$y, file$y), "as `plan`")
  expect_equal(estimate_change(file, 1, 3, file$y, file$y, plan = reg), found)
  padded <- transform(file, id = paste0(id, " "))
  expect_refusal(estimate_change(padded, 1, 3, file$y, file$y, plan = reg),
                 paste0("\"", file$id[1], "\""))
  file <- file[-1, ]
  expect_refusal(estimate_change(file, 1, 3, file$y, file$y, plan = reg),
                 "is not as it was drawn")
})
