skip_if_not_installed("survey")

frame <- data.frame(size = (1:40 * 7) %% 41, h = rep(c("b", "a"), 20), y = 1:40)
plan <- coordinate(s = design_pps(frame$size, 5, frame$h))
drawn <- draw_samples(plan, 1)
right <- total(as_svydesign(drawn, data = frame))

renumbered <- function(x) `row.names<-`(x, NULL)

test_that("a frame goes by position only if its sizes show that it can", {
  moved <- frame[40:1, ]
  within_strata <- renumbered(frame[c(3, 2, 1, 4:40), ])
  for (data in list(moved, renumbered(moved), within_strata, frame["y"])) {
    expect_refusal(as_svydesign(drawn, data = data), "give `id`, the row of")
    expect_refusal(as_svydesign(through_csv(drawn), data = data), "give `id`")
  }
  equal <- draw_samples(coordinate(design_pps(rep(1, 40), 5)), 1)
  expect_refusal(as_svydesign(equal, data = cbind(frame, 1)), "give `id`")
  own_ids <- draw_samples(coordinate(design_pps(5:8, 2, id = 4:1)), 1)
  for (sample in list(own_ids, through_csv(own_ids))) {
    expect_refusal(as_svydesign(sample, data = data.frame(5:8)), "give `id`")
  }
  expect_refusal(as_svydesign(drawn, data = frame[-1, ]), "give `id`")
  expect_equal(total(as_svydesign(drawn, data = moved, id = moved$y)), right)
})

test_that("a frame that was sorted before the draw is in order", {
  sorted <- frame[order(frame$h), ]
  sample <- draw_samples(coordinate(design_pps(sorted$size, 5, sorted$h)), 1)
  expect_silent(as_svydesign(sample, data = sorted))
})

test_that("a whole draw survives sorting, merging and files", {
  merged <- merge(cbind(frame, id = 1:40), drawn[40:1, ], sort = FALSE)
  numbered <- transform(drawn, s = as.numeric(s))
  for (sample in list(drawn[40:1, ], drawn[drawn$s, ], merged, numbered,
                      through_csv(drawn), through_csv(drawn[40:1, ]))) {
    id <- if (nrow(sample) < 40) 1:40
    design <- expect_silent(as_svydesign(sample, "s", frame, id))
    expect_equal(total(design), right)
  }
  expect_equal(total(as_svydesign(merged)), right)
})

test_that("every kind of design keeps its standard error in a file", {
  alone <- function(...) {
    draw_samples(coordinate("2024" = design_pps(frame$size, ...)), 1)
  }
  samples <- list(
    "2024" = alone(1, rep(1:8, 5)),
    "2024" = alone(6, frame$h, order = frame$y),
    selected = draw_from_numbers(design_pik(rep(0.5, 40), scheme = "poisson"),
                                 frame$size / 41),
    "wave 1" = draw_samples(coordinate("wave 1" = design_pik(1:40 / 99)), 1)
  )
  for (k in seq_along(samples)) {
    estimate <- function(sample) {
      evaluate_promise(total(as_svydesign(sample, names(samples)[k], frame, y)))
    }
    whole <- estimate(samples[[k]])
    read <- estimate(through_csv(samples[[k]]))
    # Without its plan, a sorted sample or one of varying size errs upward.
    if (k %in% (length(samples) - c(2, 0))) {
      expect_match(read$warnings, "far too large")
      expect_equal(read$result[1], whole$result[1])
      expect_gt(read$result[2], whole$result[2])
    } else {
      expect_equal(read, whole)
    }
  }
})

test_that("a draw that has lost or gained rows is refused", {
  lost <- which(drawn$s)[1]
  expect_refusal(as_svydesign(drawn[-lost, ]), "9 sampled units of design")
  expect_refusal(as_svydesign(through_csv(drawn[-lost, ])), "do not add")
  expect_refusal(as_svydesign(merge(drawn, data.frame(stratum_s = "a"))),
                 "in stratum \"b\"")
  expect_refusal(as_svydesign(rbind(drawn, drawn[lost, ])), "several rows")
  expect_refusal(as_svydesign(merge(drawn, data.frame(id = 41), all = TRUE)),
                 "is missing in row 41")
  drawn$s[lost] <- FALSE
  expect_warning(as_svydesign(drawn), "where 10 were drawn")
  expect_refusal(as_svydesign(frame), "that draw_samples() gave")

  certain <- draw_samples(coordinate(design_pik(c(1, rep(0.5, 4)))), 1)
  expect_refusal(as_svydesign(certain[-1, ]), "where 3 were drawn")
  expect_refusal(as_svydesign(through_csv(certain[-1, ])), "4 rows of at least")
  unnumbered <- through_csv(certain, row.names = FALSE)
  expect_refusal(as_svydesign(unnumbered[-1, ]), "4 rows of at least")
  poisson <- draw_from_numbers(design_pik(rep(0.5, 6), scheme = "poisson"),
                               rep(0.1, 6))
  expect_refusal(as_svydesign(through_csv(poisson[-6, ])), "where 6 were drawn")
})

test_that("a draw that was saved without its counts still works", {
  attr(drawn, "drawn")[c("counts", "units", "columns", "origins")] <- NULL
  for (sample in list(drawn, drawn[drawn$s, ])) {
    design <- expect_silent(as_svydesign(sample, "s", frame, 1:40))
    expect_equal(total(design), right)
  }
  expect_warning(as_svydesign(drawn[-which(drawn$s)[1], ]), "were dropped")
})

test_that("the user's own columns are not taken for those of the draw", {
  drawn[c("n_s", "kind_s")] <- list(5, "shop")
  expect_equal(total(as_svydesign(through_csv(drawn), data = frame)), right)
  drawn$order_s <- 40:1
  expect_equal(total(as_svydesign(drawn, data = frame)), right)
  drawn$stratum_s <- NULL
  expect_refusal(as_svydesign(drawn), "lost its column stratum_s")
})
