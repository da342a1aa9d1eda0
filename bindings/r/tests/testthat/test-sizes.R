test_that("a total in the place of each stratum's size is warned of", {
  strata <- rep(1:4, c(3, 20, 30, 40))
  take <- function(n) design_pps(rep(1, 93), n, strata, take_all = TRUE)
  expect_warning(take(50), "if 50 is the total")
  expect_silent(take(5))
})

test_that("a count of units beside the sample sizes draws no census", {
  strata <- rep(c("a", "b"), c(4, 2))
  sizes <- data.frame(h = c("a", "b"), n = c(4, 2), nh = 1)
  expect_equal(design_pps(rep(1, 6), sizes, strata)$pik,
               rep(c(0.25, 0.5), c(4, 2)))
})
