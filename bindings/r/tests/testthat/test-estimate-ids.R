skip_if_not_installed("survey")

# The shops are not in the order of their ids, which have two columns.
shops <- data.frame(town = rep(c("b", "a"), each = 30), number = 30:1,
                    x = 20 + (1:60 * 7) %% 13)
shops <- transform(shops, y = x + number %% 4, key = paste0(town, "|", number))
shop_design <- design_pps(n = 20, id = shops[c("town", "number")])
shop_register <- sample_register(1, 64) |>
  draw_survey("old", shop_design) |>
  draw_survey("new", shop_design, keep = "old", rotate = 0.25)
both_kinds <- list(
  get_samples(shop_register),
  draw_samples(coordinate(old = shop_design, new = shop_design), 1)
)

sum_in <- function(samples, name, y) {
  3 * sum(y[shops$key %in% samples$id[samples[[name]]]])
}

test_that("`id` is a name, a string or the values, of one column or two", {
  for (samples in both_kinds) {
    wanted <- sum_in(samples, "new", shops$y)
    for (adapt in list(as_svydesign, as_svrepdesign)) {
      designs <- list(
        adapt(samples, "new", shops, key), adapt(samples, "new", shops, "key"),
        adapt(samples, "new", shops, shops$key),
        adapt(samples, "new", shops, c(town, number)),
        adapt(samples, "new", shops, c("town", "number")),
        adapt(samples, "new", shops, shops[1:2])
      )
      expect_equal(vapply(designs, \(x) total(x)[1], 0), rep(wanted, 6))
      expect_refusal(adapt(samples, "new", shops, kay), "nearest is \"key\"")
      expect_refusal(adapt(samples, "new", shops, "kay"), "nearest is \"key\"")
    }
    found <- estimate_change(samples, 1, 2, shops$x, shops$y, id = shops[1:2])
    expect_equal(found$after, wanted)
    expect_refusal(estimate_change(samples, 1, 2, shops$x, shops$y, id = "key"),
                   "no column of `samples`")
    samples[names(shops)] <- shops[match(samples$id, shops$key), ]
    expect_equal(estimate_change(samples, 1, 2, x, y), found)
    expect_equal(estimate_change(samples, 1, 2, "x", "y", id = "key"), found)
    expect_equal(estimate_change(samples, 1, 2, x, y, id = c(town, number)),
                 found)
  }
})

test_that("a variable comes before a column, unless either could be meant", {
  samples <- both_kinds[[1]]
  id <- shops$key
  old <- shops
  expect_equal(estimate_change(samples, 1, 2, old$x, old$y, id = id)$before,
               sum_in(samples, "old", shops$x))
  key <- rev(shops$key)
  expect_refusal(as_svydesign(samples, 1, shops, key), "both a variable and")
  key <- c("town", "number")
  expect_equal(total(as_svrepdesign(samples, 1, shops, key))[1],
               sum_in(samples, "old", shops$y))
})

test_that("values with no `id` must show that they follow the rows", {
  for (samples in both_kinds) {
    change <- \(...) estimate_change(samples, "old", "new", ...)
    rows <- match(samples$id, shops$key)
    wanted <- change(shops$x, shops$y, id = shops$key)
    before <- ifelse(samples$old, shops$x[rows], NA)
    after <- ifelse(samples$new, shops$y[rows], NA)
    expect_equal(change(before, after), wanted)
    expect_equal(change(shops$x[rows], shops$y[rows], id = "id"), wanted)
    expect_refusal(change(before, shops$y), "nothing shows that `after`")
    expect_refusal(change(before, after, domain = shops$town), "`domain`")
  }
  by_row <- design_pps(shops$x, 20)
  drawn <- draw_samples(coordinate(by_row, by_row), 1)
  expect_silent(estimate_change(drawn, 1, 2, shops$x, shops$y))
  expect_refusal(estimate_change(drawn[60:1, ], 1, 2, shops$x, shops$y), "`id`")
})

test_that("a unit may have several rows, and a mean is then by row", {
  staff <- data.frame(key = rep(shops$key, 1 + 1:60 %% 3), y = sqrt(1:120))
  for (samples in both_kinds) {
    found <- expect_silent(estimate_change(samples, 1, 2, staff$y, 2 * staff$y,
                                           "mean", id = staff$key))
    drawn <- staff[staff$key %in% samples$id[samples$old], ]
    known <- survey::svymean(~y, survey::svydesign(
      ~key, fpc = rep(60, nrow(drawn)), data = drawn
    ))
    expect_equal(c(found$before, found$se_before),
                 unname(c(coef(known), survey::SE(known))), tolerance = 0.01)
    twice <- shops[c(1:60, match(samples$id[samples$old][1], shops$key)), ]
    said <- capture_warnings(estimate_change(samples, 1, 2, twice$x, twice$y,
                                             id = twice$key))
    expect_match(said, "same row more than once")
  }
})

test_that("a change allows for nonresponse, however it is told", {
  answers <- shops$number %% 5 > 0
  seen <- shops
  seen[!answers, c("x", "y")] <- NA
  for (samples in both_kinds) {
    change <- function(data, ...) {
      estimate_change(samples, 1, 2, data$x, data$y, id = data$key, ...)
    }
    found <- expect_silent(change(seen, nonresponse = TRUE))
    # The respondents of a simple random sample are a smaller one.
    x <- stats::na.omit(seen$x[seen$key %in% samples$id[samples$old]])
    expect_equal(found$before, 60 * mean(x))
    expect_equal(found$se_before, 60 * sqrt((1 / length(x) - 1 / 60) * var(x)),
                 tolerance = 0.05)
    flags <- data.frame(id = shops$key, responded = answers)
    ids <- lapply(samples[c("new", "old")], function(chosen) {
      intersect(samples$id[chosen], shops$key[answers])
    })
    expect_equal(change(seen[seen$key %in% ids$old | seen$key %in% ids$new, ],
                        nonresponse = TRUE) |> suppressWarnings(), found)
    expect_equal(change(shops, responded = flags), found)
    expect_equal(change(seen, responded = ids), found)
    expect_equal(change(seen, nonresponse = TRUE, domain = seen$town == "a"),
                 change(seen, nonresponse = TRUE, domain = seen$town)[1, -1])
    expect_refusal(change(seen), "`nonresponse` or `responded`")
    expect_refusal(change(seen, nonresponse = "x"), "TRUE or FALSE")
  }
})

test_that("domains keep their type and their order", {
  domains <- function(domain) {
    estimate_change(both_kinds[[1]], "old", "new", shops$x, shops$y,
                    domain = domain, id = shops$key)$domain
  }
  first <- shops$town == "a"
  expect_identical(domains(ifelse(first, 10L, 9L)), 9:10)
  expect_identical(domains(ifelse(first, 10.5, 9.5)), c(9.5, 10.5))
  expect_identical(domains(ifelse(first, "10", "9")), c("10", "9"))
  expect_identical(domains(ifelse(first, "old", "new")), c("new", "old"))
  expect_identical(domains(factor(shops$town, c("c", "b", "a"))),
                   factor(c("b", "a"), c("b", "a")))
})

test_that("a register needs no data frame of its samples", {
  change <- \(samples, ...) {
    estimate_change(samples, "old", "new", shops$x, shops$y, ...)
  }
  expect_equal(change(shop_register, id = shops$key),
               change(both_kinds[[1]], id = shops$key))
  expect_refusal(change(shop_register), "give `id`")
})

test_that("some groups of a plan's draw are a sample", {
  drawn <- draw_samples(attr(both_kinds[[2]], "plan"), 1, groups = 4)
  x <- shops$x[shops$key %in% drawn$id[drawn$group_old %in% 1:2]]
  change <- \(samples, ...) {
    estimate_change(samples, 1, 2, shops$x, shops$y, id = shops$key, ...)
  }
  found <- change(drawn, group = list(1:2, NULL))
  expect_equal(c(found$before, found$after),
               c(6 * sum(x), sum_in(drawn, "new", shops$y)))
  design <- as_svrepdesign(drawn, "old", shops, key, group = 1:2)
  expect_equal(sum(design$variables$x * weights(design, "sampling")),
               found$before)
  expect_refusal(change(both_kinds[[2]], group = 1), "a draw with `groups`")
})
