people <- data.frame(id = 1:400, size = 1 + 1:400 %% 3, y = 1:400 %% 7)
equal <- people |> design_pps(n = 40, id = id)

first_wave <- function(design = equal) {
  draw_survey(sample_register(1, 64), "a", design, panel = "p", rotate = 1 / 4)
}

test_that("a panel goes on by its name, and from a correction", {
  reg <- draw_survey(first_wave(), "b", equal, panel = "p")
  reg <- draw_survey(reg, "fixed", equal, replaces = "p")
  expect_identical(sampled(reg, "fixed"), sampled(reg, "b"))
  reg <- draw_survey(reg, "c", equal, panel = "p")
  reg <- draw_survey(reg, "d", equal, panel = "p", rotate = "none")
  expect_equal(c(shared(reg, "fixed", "c"), shared(reg, "c", "d")), c(30, 40))
  expect_identical(names(get_samples(reg, "p"))[2], "d")

  expect_refusal(withdraw_survey(reg, "c"), "void_surveys()")
  told <- summary(void_surveys(reg, "p"))$surveys
  expect_identical(told$void, c(FALSE, TRUE, FALSE, FALSE, TRUE))
  expect_identical(told$replaces, c(NA, NA, "b", NA, NA))
  expect_output(print(reg), "replaces b")
})

test_that("closed units stay in the draw, and are 0 in estimates", {
  skip_if_not_installed("survey")
  reg <- first_wave()
  closed <- sampled(reg, "a")[1:12]
  open <- people[!people$id %in% closed, ]
  draw <- function(frame, ...) {
    design <- design_pps(frame, n = 40, id = id, ...)
    draw_survey(reg, "b", design, panel = "p", closed = closed)
  }
  whole <- sampled(draw_survey(reg, "b", equal, panel = "p"), "b")
  later <- expect_silent(draw(open))
  expect_identical(sampled(later, "b"), setdiff(whole, closed))
  expect_identical(summary(later)$surveys$closed[2], sum(closed %in% whole))
  expect_refusal(draw(open, size = size), "give their rows")
  expect_refusal(draw_survey(reg, "b", equal, closed = people), "the ids of")

  design <- expect_silent(as_svydesign(get_samples(later), "b", open, id))
  total <- survey::svytotal(~y, design)
  expect_equal(total[[1]], 10 * sum(open$y[open$id %in% whole]))
  change <- estimate_change(later, "a", "b", people$y, people$y, id = people$id)
  expect_equal(change$after, total[[1]])

  left <- design_pps(open, n = 40, id = id)
  expect_silent(draw_survey(later, "c", equal, closed = integer()))
  doubts <- capture_warnings(draw_survey(later, "c", left))
  expect_match(doubts, "listed as closed", all = FALSE)
})

test_that("a dry run gives means alone", {
  design <- people |> design_pps(size, n = 40, id = id)
  found <- draw_survey(first_wave(design), "b", design, panel = "p",
                       dry_run = TRUE, precision = c(size, y))
  expect_named(found, c("overlaps", "precision"))
  expect_equal(found$overlaps$expected, 30, tolerance = 0.02)
  expect_identical(found$precision$value, c("size", "y"))
  expect_equal(found$precision$total, c(sum(people$size), sum(people$y)))
  expect_lt(found$precision$se[1], 1e-6)
  expect_refusal(draw_survey(first_wave(), "b", equal, precision = y),
                 "`dry_run`")
})
