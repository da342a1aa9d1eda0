skip_if_not_installed("survey")

test_that("certainty units add nothing to the variance", {
  frame <- transform(dataset("MU284"), y = RMT85)
  sample <- draw_samples(mu284_plan(), 1)
  pik <- sample$pik_old[sample$old]
  drawn <- frame[sample$old, ]
  expect_true(any(pik == 1))
  expect_warning(design <- as_svydesign(sample, "old", frame), "other strata")
  expect_equal(total(design),
               by_hand(drawn$y, pik, ifelse(pik == 1, 0, drawn$REG)))
})

test_that("strata with one random unit are collapsed, with a warning", {
  data <- data.frame(y = (1:20)^2)
  strata <- rep(letters[1:5], each = 4)
  size <- rep(c(10, 90, 11, 50, 80), each = 4)
  collapsed <- function(design, groups, message) {
    sample <- draw_samples(coordinate(s = design), 1)
    expect_warning(design <- as_svydesign(sample, 1, data, 1:20), message)
    expect_equal(total(design),
                 by_hand(data$y[sample$s], sample$pik_s[sample$s], groups))
  }
  collapsed(design_pps(size, 1, strata), c(1, 2, 1, 2, 2),
            "stratum \"a\", stratum \"b\"")
  collapsed(design_pik(rep(0.25, 20), strata), c(1, 1, 2, 2, 2), "overstate")
  # The intervals are 20, 180, 22, 200 and 160.
  collapsed(design_pps(size, c(2, 2, 2, 1, 2), strata),
            c(1, 1, 2, 2, 3, 3, 2, 5, 5), "in stratum \"d\";")
})

test_that("data are matched by id, and need only the sampled units", {
  design <- design_pps(11:16, 3, id = c(6, 2, 4, 1, 3, 5))
  sample <- draw_samples(coordinate(s = design), 1)
  field <- data.frame(id = sort(sample$id[sample$s]))
  field$y <- 10 * field$id
  expect_equal(total(as_svydesign(sample, "s", field, field$id))[1],
               sum(10 * sample$id * sample$weight_s))
  expect_refusal(as_svydesign(sample, "s", data.frame(y = 1:6)), "give `id`")
  expect_refusal(as_svydesign(sample, "s", field[-1, ], field$id[-1]),
                 paste("no row for sampled unit", field$id[1]))
  expect_refusal(as_svydesign(sample, "t"), "one of \"s\"")
  expect_refusal(as_svydesign(merge(sample, field)), "pass your own columns")

  sample$y <- 10 * sample$id
  expect_equal(total(as_svydesign(sample[6:1, ])),
               total(as_svydesign(sample, "s", field, field$id)))
})

test_that("a Poisson sample and a census get their own variances", {
  data <- data.frame(y = c(3, 1, 4, 1))
  pik <- c(0.5, 0.4, 0.2, 1)
  sample <- draw_from_numbers(design_pik(pik, scheme = "poisson"), rep(0.3, 4))
  expanded <- (data$y / pik)[-3]
  expect_equal(total(as_svydesign(sample, data = data, id = 1:4)),
               c(sum(expanded), sum((1 - pik[-3]) * expanded^2)))
  census <- draw_samples(coordinate(design_pik(rep(1, 4))), 1)
  expect_equal(total(as_svydesign(census, data = data, id = 1:4)), c(9, 0))
})

test_that("varying sizes and lists get replicates, a larger error or none", {
  varying <- design_pik(rep(0.5, 7))
  sample <- draw_samples(coordinate(a = varying, b = design_pps(1:7, 3)), 1)
  sample$y <- 1
  # The sample has 3 or 4 units of weight 2, each as often.
  expect_equal(total(expect_silent(as_svydesign(sample, "a")))[2], 1,
               tolerance = 0.1)
  expect_warning(design <- as_svydesign(through_csv(sample), "a"), "Poisson")
  expect_equal(total(design)[2], 2 * sum(sample$a))
  expect_s3_class(expect_silent(as_svydesign(sample, "b")), "survey.design")
  listed <- list_samples(design_pps(5:9, 2, scheme = "sampford"))
  sample <- draw_samples(coordinate(a = listed, b = listed, method = "ipf"), 1)
  expect_s3_class(suppressWarnings(as_svydesign(sample, "a")), "svyrep.design")
  expect_refusal(as_svydesign(through_csv(sample), "a"), "need the register or")
})

test_that("certainty units give no degrees of freedom", {
  sample <- draw_samples(mu284_plan(), 1)
  design <- suppressWarnings(as_svydesign(sample, "old"))
  expect_equal(survey::degf(design), 48 - sum(sample$pik_old == 1) - 8)
  expect_equal(survey::degf(subset(design, stratum_old == "8")),
               5 - sum(sample$pik_old[sample$stratum_old == "8"] == 1))
})

test_that("one random unit beside certainty units is measured against 0", {
  sample <- draw_samples(coordinate(s = design_pik(c(1, 1, 0.5, 0.5))), 1)
  sample$y <- 3
  expect_warning(design <- as_svydesign(sample), "none to compare it with")
  expect_equal(total(design), c(12, 0.5 * 6^2))
})

test_that("calibration lowers the variance of a Poisson sample", {
  set.seed(1)
  frame <- data.frame(x = runif(200, 5, 10))
  frame$y <- 2 * frame$x + rnorm(200)
  design <- design_pik(frame$x / 30, scheme = "poisson")
  sample <- draw_from_numbers(design, runif(200))
  design <- as_svydesign(sample, data = frame)
  calibrated <- survey::calibrate(design, ~x, c(200, sum(frame$x)))

  pik <- sample$pik_selected[sample$selected]
  fit <- lm(y ~ x, frame[sample$selected, ], weights = 1 / pik)
  expect_equal(total(calibrated)[2],
               sum((1 - pik) * (weights(calibrated) * residuals(fit))^2))
  expect_equal(survey::degf(calibrated), length(pik) - 1)
  expect_refusal(survey::as.svrepdesign(design), "do not suit a Poisson")
})

test_that("the replicate weights that the help names work", {
  frame <- transform(dataset("MU284"), y = RMT85)
  drawn <- function(size) {
    plan <- coordinate(design_pps(size, 6, frame$REG))
    as_svydesign(draw_samples(plan, 1), data = frame, id = LABEL)
  }
  equal <- drawn(rep(1, 284))
  expect_equal(total(survey::as.svrepdesign(equal, "JKn")), total(equal))
  set.seed(1)
  unequal <- drawn(frame$P75)
  ratio <- total(survey::as.svrepdesign(unequal, "subbootstrap")) /
    total(unequal)
  expect_equal(ratio[1], 1)
  expect_gt(ratio[2], 1)
})

villages <- draw_samples(coordinate(s = design_pps(c(2:12, 90), 5)), 1)
households <- data.frame(village = rep(12:1, 3), y = (1:36)^2 %% 17)

test_that("a unit may have several rows", {
  design <- expect_silent(
    as_svydesign(villages, data = households, id = households$village)
  )
  sums <- rowsum(households$y, households$village)[villages$s]
  pik <- villages$pik_s[villages$s]
  expect_equal(total(design), by_hand(sums, pik, pik == 1))
  expect_equal(survey::degf(design), 3)

  copied <- households[c(1:12, 1), ]
  expect_warning(as_svydesign(villages, "s", copied, copied$village),
                 "same row more than once for unit 12")
})

test_that("weights within units add the variance of a second stage", {
  within <- ifelse(villages$s[households$village], households$village, NA)
  design <- as_svydesign(villages, "s", households, households$village, within)
  size <- 3 * which(villages$s)
  pik <- villages$pik_s[villages$s]
  own <- split(households$y, households$village)[villages$s]
  second <- size^2 * (1 - 3 / size) * vapply(own, var, 0) / 3
  expect_equal(total(design),
               by_hand(size * vapply(own, mean, 0), pik, pik == 1) +
                 c(0, sum(second / pik)))

  one_each <- households[1:12, ]
  expect_warning(as_svydesign(villages, "s", one_each, 12:1, rep(2, 12)),
                 "one row that stands for several")
  expect_refusal(as_svydesign(villages, "s", one_each, 12:1, c(0, 1:11)),
                 "not a positive number in row 1 (id 12)")
})
