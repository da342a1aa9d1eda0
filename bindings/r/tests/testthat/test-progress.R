# Solving these takes many minutes, so only a limit or an interrupt ends a test.
endless <- function() {
  set.seed(1)
  lapply(1:2, function(d) {
    samples <- replicate(6000, sample(1500, 100), simplify = FALSE)
    design_listed(samples, rep(1 / 6000, 6000))
  })
}
designs <- endless()
solve_for <- function(seconds) {
  coordinate(designs[[1]], designs[[2]], method = "method2",
             time_limit = seconds)
}

test_that("the time limit stops a solve, which shows progress if asked to", {
  shown <- function(progress) {
    old <- options(samplecoord.progress = progress)
    on.exit(options(old))
    capture.output(type = "message", {
      expect_refusal(solve_for(3), "raise it with `time_limit`")
    })
  }
  expect_match(shown(TRUE), "Working for [12] s", all = FALSE)
  expect_length(shown(FALSE), 0)
  expect_refusal(solve_for(0), "positive")
})

test_that("Ctrl-C stops a solve as an interrupt, and not as an error", {
  skip_on_cran()
  skip_on_os("windows")
  outcome <- tryCatch({
    system(sprintf("(sleep 2; kill -INT %d)", Sys.getpid()), wait = FALSE)
    try(solve_for(60), silent = TRUE)
  }, interrupt = function(condition) "interrupted")
  expect_identical(outcome, "interrupted")
  expect_equal(summary(paper_plan())$expected_overlap, 0.9)
})

test_that("the error of setTimeLimit() comes through as an error", {
  on.exit(setTimeLimit())
  expect_error(class = "simpleError", {
    setTimeLimit(elapsed = 1, transient = TRUE)
    solve_for(60)
  })
})

test_that("Ctrl-C stops a draw", {
  skip_on_cran()
  skip_on_os("windows")
  # Drawing these takes far longer than the test allows.
  units <- 1e5
  designs <- lapply(1:40, function(d) {
    design_pik(runif(units) / 20, sample(1000, units, TRUE))
  })
  plan <- coordinate(designs, goal = "min")
  options <- c(samplecoord:::plan_options(plan), seed = 1)
  reached <- FALSE
  outcome <- tryCatch(interrupt = function(condition) "interrupted", {
    system(sprintf("(sleep 0.5; kill -INT %d)", Sys.getpid()), wait = FALSE)
    samplecoord:::run_job("draw", options)
    reached <- TRUE
  })
  expect_identical(outcome, "interrupted")
  expect_false(reached)
})
