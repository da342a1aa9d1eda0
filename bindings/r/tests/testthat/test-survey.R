skip_if_not_installed("survey")

total <- function(design) {
  found <- survey::svytotal(~y, design)
  c(unname(coef(found)), vcov(found))
}

# The estimate, and Brewer's variance estimator within each group.
by_hand <- function(y, pik, groups) {
  parts <- tapply(seq_along(y), groups, function(k) {
    expanded <- y[k] / pik[k]
    sum((1 - pik[k]) * (expanded - mean(expanded))^2) *
      length(k) / max(1, length(k) - 1)
  })
  c(sum(y / pik), sum(parts))
}

test_that("certainty units add nothing to the variance", {
  frame <- transform(dataset("MU284"), y = RMT85)
  sample <- draw_samples(mu284_plan(), 1)
  pik <- sample$pik_old[sample$old]
  drawn <- frame[sample$old, ]
  expect_true(any(pik == 1))
  expect_equal(total(as_svydesign(sample, "old", frame)),
               by_hand(drawn$y, pik, ifelse(pik == 1, 0, drawn$REG)))
})

test_that("strata with one random unit are collapsed, with a warning", {
  data <- data.frame(y = (1:20)^2)
  strata <- rep(letters[1:5], each = 4)
  size <- rep(c(10, 90, 11, 50, 80), each = 4)
  collapsed <- function(design, groups, message) {
    sample <- draw_samples(coordinate(s = design), 1)
    expect_warning(design <- as_svydesign(sample, data = data), message)
    expect_equal(total(design),
                 by_hand(data$y[sample$s], sample$pik_s[sample$s], groups))
  }
  collapsed(design_pps(size, 1, strata), c(1, 2, 1, 2, 2), "\"a\", \"b\"")
  collapsed(design_pik(rep(0.25, 20), strata), c(1, 1, 2, 2, 2), "overstate")
  # The intervals are 20, 180, 22, 200 and 160.
  collapsed(design_pps(size, c(2, 2, 2, 1, 2), strata),
            c(1, 1, 2, 2, 3, 3, 2, 5, 5), "in stratum \"d\";")
})

test_that("data are matched by id, and need only the sampled units", {
  design <- design_pps(1:6, 3, id = c(6, 2, 4, 1, 3, 5))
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
  expect_equal(total(as_svydesign(sample, data = data)),
               c(sum(expanded), sum((1 - pik[-3]) * expanded^2)))
  census <- draw_samples(coordinate(design_pik(rep(1, 4))), 1)
  expect_equal(total(as_svydesign(census, data = data)), c(9, 0))
})

test_that("doubtful standard errors come with a warning", {
  varying <- design_pik(rep(0.5, 7))
  sample <- draw_samples(coordinate(a = varying, b = design_pps(1:7, 3)), 1)
  expect_warning(as_svydesign(sample, "a"), "stratum sizes vary")
  expect_silent(as_svydesign(sample, "b"))
  listed <- list_samples(design_pps(5:9, 2, scheme = "sampford"))
  sample <- draw_samples(coordinate(a = listed, b = listed), 1)
  expect_warning(as_svydesign(sample, "a"), "joint_probabilities")
})
