draw_each <- function(plans, old) {
  list(samplecoord::draw_samples(plans$frame, 5),
       samplecoord::draw_samples(plans$listed, 5),
       samplecoord::draw_samples(plans$redesign, 5, given = old))
}
environment(draw_each) <- baseenv()

test_that("plans draw the same in a new process, after saveRDS", {
  plans <- list(frame = mu284_plan(), listed = paper_plan(),
                redesign = mu284_redesign())
  file <- tempfile()
  on.exit(unlink(file))
  saveRDS(plans, file)
  expect_identical(readRDS(file), plans)

  worker <- parallel::makePSOCKcluster(1)
  on.exit(parallel::stopCluster(worker), add = TRUE)
  parallel::clusterCall(worker, eval, call(".libPaths", .libPaths()))
  old <- mu284_old_sample()
  expect_identical(
    parallel::clusterCall(worker, draw_each, readRDS(file), old)[[1]],
    draw_each(plans, old)
  )
})

test_that("plans draw the same in forked workers", {
  skip_on_os("windows")
  plan <- mu284_plan()
  expect_identical(parallel::mclapply(1:2, draw_samples, plan = plan,
                                      mc.cores = 2),
                   lapply(1:2, draw_samples, plan = plan))
})

test_that("a listed plan is loaded and checked, not solved again", {
  half <- design_listed(list(1, 2), c(0.5, 0.5))
  plan <- coordinate(a = half, b = half)
  plan$pairs$second <- rev(plan$pairs$second)
  sample <- draw_samples(plan, 1)
  expect_identical(sample$a, !sample$b)

  plan$pairs$prob[2] <- -1
  expect_refusal(draw_samples(plan, 1), "entry 2 of the plan")
  plan$pairs$prob <- 1
  expect_refusal(draw_samples(plan, 1), "in `plan`, `prob` has 1 value")
})

test_that("a newer format is refused", {
  design <- design_pik(c(0.5, 0.5))
  plan <- coordinate(design, design)
  design$format <- plan$format <- 2L
  expect_refusal(coordinate(design), "design has format 2")
  expect_refusal(draw_samples(plan), "update the package")
  expect_refusal(summary(plan), "update the package")
})

# The file stands for what users have saved, so it must never be written again.
test_that("objects saved in format 1 still give their draws", {
  saved <- readRDS(test_path("format-1.rds"))
  drawn <- function(plan, given = NULL) {
    # These designs declare schemes, which their draws do not follow.
    sample <- suppressWarnings(draw_samples(plan, seed = 1, given = given))
    ids <- function(chosen) paste(sample$id[chosen], collapse = "")
    vapply(Filter(is.logical, sample), ids, "")
  }
  expect_identical(drawn(saved$frame), c(old = "cikpsw", new = "cikpsz"))
  expect_identical(drawn(coordinate(old = saved$old, new = saved$new)),
                   drawn(saved$frame))
  in_field <- c("d", "e", "f", "p", "r", "t")
  expect_identical(drawn(saved$redesign, in_field)[["new"]], "defprt")
  apart <- coordinate(old = saved$old, new = saved$new, goal = "min",
                      method = "successive")
  expect_identical(drawn(apart, in_field)[["new"]], "ghmosu")
  expect_identical(drawn(saved$listed), c(old = "bcd", new = "bcd"))
  expect_identical(drawn(saved$controlled), c(selected = "bce"))
  expect_match(printed(summary(saved$listed)), "iterative proportional")
})

test_that("only an order makes an object too new for the first release", {
  plain <- design_pps(1:4, 2)
  sorted <- design_pps(1:4, 2, order = 4:1)
  expect_identical(c(plain$format, coordinate(plain, plain)$format), c(1L, 1L))
  expect_gt(sorted$format, 1)
  expect_gt(coordinate(plain, sorted)$format, 1)
})

test_that("R survives unloading the library", {
  skip_on_cran()
  code <- c(
    "plan <- samplecoord::coordinate(samplecoord::design_pps(1:9, 3))",
    "folder <- find.package('samplecoord')", "unloadNamespace('samplecoord')",
    "library.dynam.unload('samplecoord', folder)", "invisible(gc())",
    "cat('alive')"
  )
  script <- tempfile()
  on.exit(unlink(script))
  writeLines(c(deparse(call(".libPaths", .libPaths())), code), script)
  expect_identical(system2(file.path(R.home("bin"), "Rscript"), script,
                           stdout = TRUE), "alive")
})
