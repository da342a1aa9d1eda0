skip_if_not_installed("survey")

test_that("a stratified design has the core's standard error, or warns", {
  frame <- data.frame(id = 1:120, y = (1:120 * 37) %% 41)
  both <- function(design) {
    reg <- draw_survey(sample_register(1, 64), "a", design)
    samples <- get_samples(draw_survey(reg, "b", design, keep = "a"))
    c(sqrt(total(as_svydesign(samples, "a", frame, frame$id))[2]),
      estimate_change(samples, "a", "b", frame$y, frame$y,
                      id = frame$id)$se_before)
  }
  found <- expect_silent(both(design_pps(rep(1, 120), 7, 1:120 %% 3, frame$id)))
  expect_equal(found[1], found[2])
  found <- expect_silent(both(design_pps(40:159, 7, 1:120 %% 3, frame$id)))
  expect_equal(found[1], found[2], tolerance = 0.01)
  expect_warning(both(design_pik(rep(c(0.02, 0.4, 0.9), c(100, 10, 10)),
                                 id = frame$id)), "close to 1")

  # Twelve strata of one unit are paired alike, by interval or by name.
  names <- c(10, 2, "b", "a", 1, 30, "Y", 4, "c", 5, "z", 6)
  strata <- factor(rep(names, 10), names)
  for (design in list(design_pps(1 + 1:120 %% 12 * 5 %% 7, 1, strata, frame$id),
                      design_pik(rep(0.1, 120), strata, frame$id))) {
    found <- suppressWarnings(both(design))
    expect_equal(found[1], found[2])
    drawn <- draw_samples(coordinate(a = design, b = design), 1)
    expect_equal(
      suppressWarnings(total(as_svydesign(drawn, "a", frame, frame$id))[2]),
      suppressWarnings(estimate_change(drawn, 1, 2, frame$y, frame$y,
                                       id = frame$id))$se_before^2
    )
  }
})

test_that("a sample that keeps a stratified one is warned of", {
  id <- 1:100
  reg <- draw_survey(sample_register(1, 64), "a",
                     design_pps(rep(1, 100), 4, id %% 5, id))
  reg <- draw_survey(reg, "b", design_pps(rep(1, 100), 20, id = id), keep = "a")
  expect_silent(as_svydesign(get_samples(reg), "a"))
  expect_warning(as_svydesign(get_samples(reg, "b")), "as_svrepdesign")
})

test_that("the bootstrap takes 57 of 100 units", {
  drawn <- draw_samples(coordinate(design_pps(rep(1, 100), 57)), 1)
  design <- as_svydesign(drawn, data = data.frame(y = sqrt(1:100)), id = 1:100)
  set.seed(1)
  replicated <- survey::as.svrepdesign(design, "bootstrap", replicates = 400)
  expect_equal(total(replicated)[1], total(design)[1])
  expect_gt(total(replicated)[2], total(design)[2] / 2)
})

test_that("the respondents can be calibrated", {
  frame <- data.frame(x = 5 + 1:80 %% 9, responds = 1:80 %% 4 > 0)
  frame$y <- 2 * frame$x + sin(1:80)
  drawn <- draw_samples(coordinate(s = design_pps(frame$x + 9, 30)), 1)
  totals <- c(80, sum(frame$x))
  frame[!frame$responds, c("x", "y")] <- NA
  design <- subset(as_svydesign(drawn, data = frame, id = 1:80), responds)
  seen <- frame[drawn$s, ]
  pik <- drawn$pik_s[drawn$s]
  fit <- lm(y ~ x, seen, weights = 1 / pik)
  for (calfun in c("linear", "raking")) {
    calibrated <- survey::calibrate(design, ~x, totals, calfun = calfun)
    left <- replace(pik * 0, seen$responds, residuals(fit))
    expect_equal(total(calibrated)[1], sum(coef(fit) * totals),
                 tolerance = 1e-3)
    expect_equal(total(calibrated)[2],
                 by_hand(left * weights(calibrated) * pik, pik, 0 * pik)[2])
  }
})

test_that("a Poisson sample has no lonely domains", {
  frame <- data.frame(y = sqrt(1:40), x = 1 + 1:40 %% 3)
  drawn <- draw_from_numbers(design_pik(frame$x / 5, scheme = "poisson"),
                             (1:40 * 0.618) %% 1)
  design <- as_svydesign(drawn, data = frame)
  errors <- function() {
    part <- subset(design, x > 1)
    lapply(list(survey::svytotal(~y, design), survey::svymean(~y, part),
                survey::svyratio(~y, ~x, design),
                survey::svyglm(y ~ x, design, subset = y > 2),
                survey::svyby(~y, ~x, design, survey::svytotal)), survey::SE)
  }
  wanted <- suppressWarnings(errors())
  for (rule in c("adjust", "average")) {
    before <- options(survey.adjust.domain.lonely = TRUE,
                      survey.lonely.psu = rule)
    expect_equal(suppressWarnings(errors()), wanted)
    expect_silent(survey::svytotal(~y, subset(design, x > 1)))
    expect_true(getOption("survey.adjust.domain.lonely"))
    options(before)
  }
})
