# The rows in their sorted order.
sorted_rows <- function(order, ..., units = NROW(order)) {
  order(design_pik(rep(0.5, units), order = order, ...)$order)
}

test_that("keys of any type sort by value, with ties in the frame's order", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("haven")
  x <- c(10, -2, 10, 9)
  keys <- list(
    x, as.integer(x), c("a", "B", "a", "Z"), as.Date("2020-01-31") + x,
    as.POSIXlt(as.POSIXct("2020-01-01") + x), haven::labelled(x, c(low = 10)),
    factor(c("high", "low", "high", "mid"), c("low", "mid", "high")),
    bit64::as.integer64(x), bit64::as.integer64("9007199254740993") + x,
    iconv(c("\u00e9", "e", "\u00e9", "z"), "UTF-8", "latin1")
  )
  for (key in keys) expect_equal(sorted_rows(key, units = 4), c(2, 4, 1, 3))
  expect_equal(sorted_rows(x > 9), c(2, 4, 1, 3))
})

test_that("several columns sort in turn, or back and forth", {
  cells <- expand.grid(c = 1:2, b = 1:2, a = c("x", "y"))[3:1]
  expect_equal(sorted_rows(cells[8:1, ]), 8:1)
  expect_equal(sorted_rows(cells, serpentine = TRUE), c(1, 2, 4, 3, 7, 8, 6, 5))
  # The first stratum has one value of `a`, and the second starts rising again.
  keys <- list(a = c(1, 1, 1, 1, 2, 2), b = c(2, 1, 2, 1, 1, 2))
  expect_equal(sorted_rows(keys, strata = c(1, 1, 2, 2, 2, 2), units = 6,
                           serpentine = TRUE), c(2, 1, 4, 3, 6, 5))
})

test_that("a missing or misshapen key is refused", {
  sorted <- function(order, ...) {
    design_pps(1:3, 1, id = c("x", "y", "z"), order = order, ...)
  }
  expect_refusal(sorted(c(1, NA, 2)), "`order` is missing in row 2 (id \"y\")")
  expect_refusal(sorted(data.frame(a = 1:3, b = c("u", "v", ""))),
                 "`order$b` is missing in row 3 (id \"z\")")
  expect_refusal(sorted(list(1:3, NULL)), "`order[[2]]` is NULL")
  expect_refusal(sorted(1:2), "`order` has 2 values")
  expect_refusal(sorted(c("region", "size")), "not their names")
  expect_refusal(sorted(NULL, serpentine = TRUE), "needs `order`")
})

test_that("neighbours in the order are paired for the variance", {
  skip_if_not_installed("survey")
  frame <- data.frame(size = c(900, 2:30), h = rep(1:2, 15), key = sin(1:30))
  frame$y <- (1:30)^2
  design <- design_pps(frame$size, 5, frame$h, order = frame$key)
  expect_match(printed(design), "2 strata, sorted")
  sample <- draw_samples(coordinate(s = design), 1)
  found <- cbind(frame, pik = sample$pik_s)[sample$s, ]
  found <- found[order(found$pik < 1, found$h, found$key), ]
  design <- expect_silent(as_svydesign(sample, data = frame))
  expect_equal(total(design),
               by_hand(found$y, found$pik, c(0, 1, 1, 2, 2, 3, 3, 4, 4, 4)))
  expect_equal(survey::degf(design), 5)
  expect_warning(design <- as_svydesign(through_csv(sample), data = frame),
                 "order is ignored")
  expect_equal(total(design),
               by_hand(found$y, found$pik, (found$pik < 1) * found$h))
})

test_that("a panel that is sorted from its second wave is still unsorted", {
  skip_if_not_installed("survey")
  frame <- data.frame(id = 1:400, y = 1:400)
  design <- function(...) design_pps(rep(1, 400), 40, id = frame$id, ...)
  reg <- draw_survey(sample_register(1, 256), "a", design())
  reg <- draw_survey(reg, "b", design(order = frame$y), keep = "a")
  found <- expect_silent(as_svydesign(get_samples(reg), "b", frame, frame$id))
  # The histories and the replicates give the ratio a standard error of 0.11.
  expect_equal(total(found)[2] / (400 * 360 * var(frame$y) / 40), 1,
               tolerance = 0.4)
})

test_that("each design's sample is spread along its own order", {
  set.seed(1)
  old <- data.frame(id = 1:60, size = runif(60), key = rnorm(60), h = 1:2)
  new <- data.frame(id = sample(11:80), size = runif(70), key = runif(70),
                    h = 1)
  design <- function(frame, ...) {
    design_pps(frame$size, 7, frame$h, frame$id, order = frame$key, ...)
  }
  # The furthest that a running count gets from its expectation.
  drift <- function(sample, name, frame) {
    frame <- frame[order(frame$key), ]
    gap <- sample[[name]] - sample[[paste0("pik_", name)]]
    max(abs(ave(gap[match(frame$id, sample$id)], frame$h, FUN = cumsum)))
  }
  plan <- coordinate(old = design(old), new = design(new))
  expect_equal(summary(plan)$expected_overlap, summary(plan)$bound)
  for (seed in 1:20) {
    sample <- draw_samples(plan, seed)
    expect_lt(drift(sample, "old", old), 1)
    expect_lt(drift(sample, "new", new), 1)
  }
})

test_that("a systematic scheme follows the order, and not the rows", {
  design <- design_pik(rep(0.5, 4), scheme = "systematic",
                       order = c("a", "c", "b", "d"))
  expect_setequal(list_samples(design)$samples, list(1:2, 3:4))
  plan <- coordinate(design, design_pik(rep(0.5, 4)), method = "successive")
  expect_identical(which(draw_samples(plan, 1, given = 1:2)$design2), 1:2)
  expect_refusal(draw_samples(plan, given = c(1, 3)), "no systematic start")
})

test_that("an order that has no effect is not passed over in silence", {
  design <- design_pik(rep(0.5, 4), scheme = "poisson", order = 4:1)
  expect_warning(list_samples(design), "no effect")
  expect_warning(sample <- draw_from_numbers(design, 1:4 / 5), "no effect")
  expect_null(sample$order_selected)
})

test_that("numbers that were read as text sort by their values", {
  sorted_by <- function(key) design_pps(rep(1, 12), 3, order = key)$order
  text <- as.character(12:1)
  for (key in list(text, factor(text), data.frame(a = 1, b = text),
                   factor(12:1), sprintf("%02d", 12:1))) {
    expect_identical(expect_silent(sorted_by(key)), 12:1)
  }
  expect_silent(sorted_by(month.name))
  expect_refusal(sorted_by(replace(text, 5, "n/a")), "also \"n/a\"")
})

test_that("a matrix of coordinates is not taken for a sort order", {
  x <- sin(1:12)
  expect_refusal(design_pps(rep(1, 12), 3, order = cbind(x, 1:12)),
                 "by its first column alone")
  expect_identical(design_pps(rep(1, 4), 1, order = cbind(0:1, 4:1))$order,
                   c(2L, 4L, 1L, 3L))
})
