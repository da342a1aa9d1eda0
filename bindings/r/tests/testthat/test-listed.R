test_that("each method gives the paper's overlap", {
  overlaps <- c(transport = 0.88, ipf = 0.88, successive = 0.88, method1 = 0.9,
                method2 = 0.9, nearest = 0.9)
  for (method in names(overlaps)) {
    figures <- summary(paper_plan(method = method))
    expect_equal(figures$expected_overlap, overlaps[[method]])
    expect_equal(figures$bound, 0.9)
  }
  expect_equal(summary(paper_plan(goal = "min"))$bound, 0)
})

test_that("a plan says how far each design moved", {
  plan <- paper_plan(method = "nearest")
  tables <- summary(plan)
  moved <- with(tables$samples$old, sum(pmax(after - before, 0)))
  expect_equal(tables$moved_probability, c(old = moved, new = 0))
  expect_equal(tables$parted_pairs, c(old = 2, new = 0))
  expect_match(printed(plan), "new probabilities: 0.16 of the total has moved")

  plan$changes <- NULL
  expect_equal(summary(plan), tables)

  open <- design_listed(list(1, 2), pik = c(0.5, 0.5))
  plan <- coordinate(a = open, b = open, method = "nearest")
  expect_identical(summary(plan)$moved_probability, c(a = NA_real_, b = NA))
})

test_that("Method II points to nearest only where it parts units", {
  pointer <- "method = \"nearest\""
  expect_match(printed(paper_plan(method = "method2")), pointer)
  expect_false(grepl(pointer, printed(paper_plan(method = "nearest"))))
  singles <- design_listed(list(1, 2), c(0.5, 0.5))
  expect_false(grepl(pointer, printed(coordinate(singles, singles,
                                                 method = "method2"))))
})

test_that("lists of samples take the nearest method unless told otherwise", {
  expect_identical(paper_plan(), paper_plan(method = "nearest"))
  expect_match(printed(paper_plan(objective = "nonpreferred")), "Method II")
})

test_that("the paper's hopeless samples are {2,5} and {3,5}", {
  hopeless <- hopeless_samples(paper_plan(method = "transport"))
  expect_identical(paper_samples[hopeless$old], list(c(2, 5), c(3, 5)))
  expect_length(hopeless$new, 0)
})

test_that("the tables agree with the pairs of the plan", {
  plan <- paper_plan(method = "method1")
  tables <- summary(plan)
  pairs <- tables$pairs
  holds <- t(vapply(paper_samples, function(units) 1:5 %in% units, logical(5)))
  first <- holds[pairs$first, ]
  joint <- crossprod(first * pairs$prob, first)

  expect_equal(joint_probabilities(plan, "old"), joint, ignore_attr = TRUE)
  expect_equal(diag(joint), colSums(holds * paper_old))
  expect_equal(tables$unmet_pairs, c(old = sum(joint == 0) / 2, new = 10))
  expect_equal(tables$units$overlap,
               colSums(first * holds[pairs$second, ] * pairs$prob))
  expect_equal(tables$samples$old$before, paper_old)
  expect_equal(tables$samples$old$after,
               vapply(1:12, function(i) sum(pairs$prob[pairs$first == i]), 0))
})

test_that("the objective reaches the core", {
  # Each design's samples cut across the other's, so the bound is out of reach.
  set.seed(4)
  random_list <- function() {
    samples <- replicate(12, sample(8, 4), simplify = FALSE)
    design_listed(samples, rep(1 / 12, 12))
  }
  designs <- list(random_list(), random_list())
  solved <- function(objective) {
    summary(coordinate(designs, method = "method2", objective = objective))
  }
  expect_lt(solved("nonpreferred")$nonpreferred_probability,
            solved("overlap")$nonpreferred_probability - 1e-6)
  expect_gte(solved("overlap")$expected_overlap,
             solved("nonpreferred")$expected_overlap)
})

test_that("a list takes ids, and inclusion probabilities alone", {
  pairs <- combn(c("c", "a", "B"), 2, simplify = FALSE)
  pik <- c(c = 0.9, a = 0.6, B = 0.5)
  plan <- coordinate(x = design_listed(pairs, pik = pik),
                     y = design_listed(list("e", "D", "a"), c(0.2, 0.3, 0.5)))
  expect_equal(summary(plan)$samples$x$after, c(0.5, 0.4, 0.1))
  expect_identical(draw_samples(plan, 1)$id, c("c", "a", "B", "D", "e"))
  expect_refusal(
    coordinate(x = design_listed(list(1, 2), pik = c(0.9, 0.9)),
               y = design_listed(list(1, 2), c(0.5, 0.5))),
    "design \"x\""
  )
})

test_that("listed draws have the inclusion probabilities", {
  plan <- paper_plan()
  hits <- vapply(1:2000, function(seed) {
    unlist(draw_samples(plan, seed)[c("old", "new")])
  }, logical(10))
  expect_frequencies(hits, c(0.5, 0.06, 0.04, 0.6, 0.1, paper_new))
})

test_that("a draw given the first sample needs a plan that keeps its design", {
  plan <- paper_plan(method = "successive")
  conditional <- vapply(paper_samples, function(units) {
    conditional_probabilities(plan, 1:5 %in% units)
  }, numeric(5))
  expect_equal(as.vector(conditional %*% paper_old), paper_new)
  expect_identical(draw_samples(plan, 1, given = c(4, 1))$old, 1:5 %in% c(1, 4))
  expect_false(any(draw_samples(plan, 1, given = integer())$old))
  expect_refusal(draw_samples(plan, given = 1:2), "list of design \"old\"")
  expect_refusal(draw_samples(paper_plan(), given = 1), "\"successive\"")
})

test_that("standard designs are listed with their exact probabilities", {
  pik <- c(0.2, 0.4, 0.6, 0.8)
  listed <- function(scheme, pik) {
    design <- list_samples(design_pik(pik, id = letters[1:4], scheme = scheme))
    prob <- setNames(design$prob, sapply(design$samples, paste, collapse = ""))
    prob[order(names(prob))]
  }
  expect_equal(listed("systematic", pik), c(ac = 0.2, bd = 0.4, cd = 0.4))
  expect_equal(unname(listed("simple_random", rep(0.5, 4))), rep(1 / 6, 6))
  expect_equal(listed("poisson", pik)[["ad"]], 0.2 * 0.6 * 0.4 * 0.8)
  expect_refusal(list_samples(design_pps(1:100, 10, scheme = "sampford")),
                 "17310309456440 samples")

  skip_if_not_installed("sampling")
  below <- function(joint) joint[lower.tri(joint)]
  expect_equal(unname(listed("sampford", pik)),
               below(sampling::UPsampfordpi2(pik)))
  expect_equal(unname(listed("max_entropy", pik)),
               below(sampling::UPmaxentropypi2(pik)), tolerance = 1e-5)
})

test_that("controlled selection avoids samples, and keeps what it should", {
  design <- list_samples(design_pik(rep(0.5, 6), scheme = "simple_random"))
  runs <- vapply(design$samples, function(units) all(diff(units) == 1), NA)
  plan <- controlled_selection(design, runs)
  expect_equal(summary(plan)$nonpreferred_probability, 0)
  expect_equal(unname(diag(joint_probabilities(plan))), rep(0.5, 6))
  expect_warning(drawn <- draw_samples(plan, 1), "does not follow")
  expect_false(all(diff(which(drawn$selected)) == 1))

  joint <- controlled_selection(design, seq_along(runs) == 1, keep = "joint")
  expect_equal(summary(joint)$nonpreferred_probability, 0)
  expect_equal(unname(joint_probabilities(joint)), 0.2 + diag(0.3, 6))

  expect_refusal(controlled_selection(design, TRUE), "give 20")
  expect_refusal(controlled_selection(design, 1:2), "TRUE or FALSE")
  expect_refusal(controlled_selection(design_pik(1), TRUE), "list_samples()")
})
