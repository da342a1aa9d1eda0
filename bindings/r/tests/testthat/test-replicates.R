skip_if_not_installed("survey")

# The register meets the ids in another order than get_samples() gives them.
rotating <- function() {
  design <- function(id) design_pps(5 + id %% 7, 20, id %% 2, id = id)
  reg <- draw_survey(sample_register(1, 200), "old", design(41:240))
  get_samples(draw_survey(reg, "new", design(1:220), keep = "old",
                          rotate = 0.25))
}
old <- data.frame(firm = 240:1, y = 50 + 9 * sin(240:1))
new <- transform(old, y = y + cos(firm), extra = factor("later"))

change_of <- function(design) {
  totals <- survey::svyby(~y, ~survey, design, survey::svytotal, covmat = TRUE)
  found <- survey::svycontrast(totals, c(-1, 1))
  unname(c(coef(found), survey::SE(found), survey::SE(totals)))
}

test_that("replicates give the estimator's errors, for registers and plans", {
  plan <- coordinate(old = design_pps(1:240 + 99, 8, 1:240 %% 3),
                     new = design_pps(rep(1, 240), 6, 1:240 %% 4))
  for (samples in list(rotating(), draw_samples(plan, 1))) {
    design <- expect_silent(as_svrepdesign(samples, c("old", "new"),
                                           list(old, new), "firm", 2000))
    wanted <- estimate_change(samples, "old", "new", old$y, new$y,
                              id = old$firm)
    found <- change_of(design)
    expect_equal(found[1], wanted$change)
    # Each ratio has a standard error of under 0.02.
    ratios <- found[-1] / unlist(wanted[c("se", "se_before", "se_after")])
    expect_lt(max(abs(ratios - 1)), 0.08)
    expect_gt(min(weights(design, "analysis")), 0)
  }
})

test_that("data are stacked by name, with several rows for a unit", {
  samples <- rotating()
  design <- as_svrepdesign(samples, data = list(new = new, old = old),
                           id = "firm")
  expect_identical(levels(design$variables$survey), c("old", "new"))
  expect_identical(is.na(design$variables$extra), 1:80 <= 40)
  halves <- transform(rbind(new, new), y = y / 2)
  doubled <- as_svrepdesign(samples, 1:2, list(old, halves), "firm")
  expect_equal(change_of(doubled), change_of(design))
  file <- through_csv(samples[samples$old | samples$new, ])
  again <- as_svrepdesign(file, plan = attr(samples, "register"))
  expect_identical(weights(again, "analysis"), weights(design, "analysis"))
  expect_equal(nrow(as_svrepdesign(samples, "new", new, "firm")), 40)
})

test_that("bad input for replicates is named", {
  samples <- rotating()
  refused <- function(message, ...) {
    expect_refusal(as_svrepdesign(samples, ...), message)
  }
  refused("`surveys` must be one", "other")
  refused("given twice", c("old", "old"))
  refused("an entry for each", data = list(old))
  refused("names \"id\", which is no column", data = old)
  refused("of \"old\"; add one", data = old[1:9, ], id = "firm")
  refused("have a column survey", data = cbind(old, survey = 1), id = "firm")
  refused("whole number", replicates = 2.5)
  refused("the limit is 100000", replicates = 1e12)
  expect_warning(as_svrepdesign(samples, replicates = 10), "at least 50")
})

test_that("respondents are a smaller sample, in a register and in a plan", {
  design <- design_pps(rep(1, 20), 6, id = letters[1:20])
  reg <- draw_survey(sample_register(1, 64), "s", design)
  plan <- coordinate(s = design)
  for (samples in list(get_samples(reg), draw_samples(plan, 1))) {
    all <- data.frame(id = samples$id[samples$s], y = c(1, 2, 3, 6, NA, NA))
    with <- function(data, ...) {
      as_svrepdesign(samples, data = data, replicates = 1000, ...)
    }
    found <- expect_silent(with(all, nonresponse = TRUE))
    expect_equal(total(found)[1], 60)
    # The ratio has a standard error of under 0.045.
    expect_equal(total(found)[2] / (20 * 16 * 14 / 3 / 4), 1, tolerance = 0.2)
    flags <- data.frame(id = all$id, responded = !is.na(all$y), class = "one")
    for (same in list(with(all[1:4, ], nonresponse = TRUE),
                      with(cbind(all, z = c(NA, 1)), nonresponse = "y"),
                      with(all, responded = list(s = all$id[4:1])),
                      with(all[4:1, ], responded = flags))) {
      expect_equal(total(same), total(found))
    }
    expect_equal(nrow(with(all, nonresponse = FALSE)), 6)
    expect_refusal(with(all), "NA in column \"y\"; if they did not respond")
    expect_refusal(with(all, responded = all$id[1:5]), "NA in column")
    expect_refusal(with(all[1:4, ]), "give `nonresponse = TRUE`")
    expect_refusal(with(all, nonresponse = "z"), "names of columns")
    expect_refusal(with(all, responded = letters), "were not sampled")
    expect_refusal(with(all, responded = flags$responded), "with no ids")
  }
})

test_that("two stages keep their degrees of freedom through survey's steps", {
  pupils <- data.frame(id = 1:240, school = rep(1:12, 20), y = sin(1:240),
                       sex = rep(1:2, each = 120), grade = rep(1:2, each = 12))
  reg <- draw_survey(sample_register(1, 64), "schools",
                     design_pps(rep(1, 12), 6, id = 1:12))
  reg <- draw_survey(reg, "pupils", design_pps(rep(1, 240), 10, id = 1:240),
                     within = "schools", parent = pupils$school)
  design <- as_svrepdesign(get_samples(reg, "pupils"), data = pupils)
  margins <- list(data.frame(sex = 1:2, Freq = 120),
                  data.frame(grade = 1:2, Freq = 120))
  steps <- list(
    design, subset(design, y > 0), design[1:50, ], update(design, z = 2 * y),
    survey::calibrate(design, ~sex, c(240, 360)),
    survey::calibrate(design, ~sex, c(240, 360), calfun = "raking"),
    survey::calibrate(design, ~sex, c(240, 360), compress = FALSE),
    survey::postStratify(design, ~sex, margins[[1]]),
    survey::rake(design, list(~sex, ~grade), margins)
  )
  expect_equal(vapply(steps, survey::degf, 0), rep(5, 9))
  expect_equal(survey::svyglm(y ~ sex, steps[[5]], subset = y > 0)$df.residual,
               4)
  expect_equal(unname(coef(survey::svytotal(~sex, steps[[5]]))), 360)
})
