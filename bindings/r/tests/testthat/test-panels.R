equal <- function(n, id = 1:120) design_pps(n = n, id = id)

test_that("a pattern goes on with `keep` alone, and `rotate = 0` refreshes", {
  reg <- draw_survey(sample_register(1, 64), 0, equal(20), pattern = "2-2-2")
  for (wave in 1:5) reg <- draw_survey(reg, wave, equal(20), keep = wave - 1)
  expect_equal(vapply(as.character(1:5), shared, 0, register = reg, "0"),
               c(10, 0, 5, 10, 5), ignore_attr = TRUE)
  expect_output(print(reg), "pattern 2-2-2")
  reg <- draw_survey(reg, "again", equal(20), keep = 5, rotate = 0)
  expect_equal(shared(reg, "5", "again"), 20)
})

test_that("a unit goes on under a new id, also in estimates", {
  new_id <- c(1001:1060, 61:120)
  reg <- draw_survey(sample_register(1, 64), "a", equal(20)) |>
    draw_survey("b", equal(20, new_id), keep = "a",
                former = c(1:60, rep(NA, 60)))
  expect_setequal(sampled(reg, "b"), new_id[sampled(reg, "a")])
  found <- estimate_change(get_samples(reg), "a", "b", firms$size,
                           firms$size + 1, id = list(1:120, new_id))
  expect_equal(c(found$change, found$se), c(120, 0))
  expect_error(draw_survey(reg, "c", equal(20), former = 1:3), "3")
  expect_warning(draw_survey(reg, "c", equal(20), former = firms$old),
                 "check the name of the column")
})

test_that("a set of groups has its own weights and errors", {
  skip_if_not_installed("survey")
  reg <- draw_survey(sample_register(1, 64), "a", equal(60), groups = 4)
  samples <- get_samples(reg)
  expect_equal(tabulate(samples$group_a), rep(15, 4))
  y <- (1:120 * 37) %% 23
  own <- y[samples$group_a %in% 1:2]
  textbook <- 120 * sqrt((1 - 30 / 120) * var(own) / 30)

  found <- estimate_change(samples, "a", "a", y, y, id = 1:120,
                           group = list(1:2, 3))
  expect_equal(c(found$before, found$after),
               120 * c(mean(own), mean(y[samples$group_a == 3])))
  expect_equal(found$se_before, textbook, tolerance = 0.1)

  design <- as_svrepdesign(samples, c("a", "a"), data.frame(id = 1:120, y),
                           group = list(1:2, 3))
  totals <- survey::svyby(~y, ~survey, design, survey::svytotal)
  expect_equal(coef(totals), c("a:1,2" = found$before, "a:3" = found$after))
  expect_equal(survey::SE(totals), c(found$se_before, found$se_after),
               tolerance = 0.15)
  expect_error(as_svrepdesign(samples, group = 5), "has no group 5")
  expect_error(estimate_change(samples, "a", "a", y, y, id = 1:120, group = 1),
               "twice")
})

test_that("a total is allocated, by itself and in a design", {
  # Beside the certain unit, the standard deviations are as 1 to 3.
  frame <- data.frame(class = rep(c("a", "b"), c(8, 9)), zone = 1,
                      x = c(1:8, 3 * 1:8, 100))
  table <- allocate_sample(9, frame[c("class", "zone")], neyman = frame$x,
                           certain_above = 50)
  expect_equal(table, data.frame(class = c("a", "b"), zone = 1, n = c(2, 7),
                                 units = c(8, 9), certain = c(0, 1)))
  design <- design_pps(strata = frame$class, total = 9, neyman = frame$x,
                       certain_above = 50)
  expect_equal(design$pik, c(rep(c(0.25, 0.75), each = 8), 1))

  by_size <- allocate_sample(7, frame$class, frame$x, min = 2)
  expect_equal(by_size$n, c(2, 5))
  expect_equal(design_pps(frame$x, by_size, frame$class)$pik,
               design_pps(frame$x, strata = frame$class, total = 7,
                          min = 2)$pik)
  expect_error(allocate_sample(18, frame$class), "can be met is 17")
  expect_error(design_pps(frame$x, 2, total = 4), "or else `total`")
})
