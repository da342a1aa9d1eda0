test_that("a register prints its surveys", {
  expect_identical(printed(firm_register()), paste(
    "A register of 3 surveys on 120 units, with 40 histories",
    "2024 n = 24 of 120 adopted as systematic",
    "prices n = 3 of 120 avoiding 2024",
    "2025 n = 24 of 120 rotating 25% of 2024; avoiding prices",
    "The seed is 1. Release", utils::packageVersion("samplecoord"),
    "added every survey."
  ))
  expect_match(printed(summary(sample_register(1))), "of 0 surveys")
})

test_that("a summary has the figures of a case worked by hand", {
  # Unit 2 is certain both times. With no wave before it, "b" has no births.
  reg <- sample_register(1, 64) |>
    draw_survey("a", design_pik(c(0.5, 1, 0.25, 0.25), id = 1:4)) |>
    draw_survey("b", design_pik(c(1, 0.25, 0.25, 0.25, 0.25), id = 2:6),
                avoid = "a")
  found <- summary(reg)
  expect_equal(found$surveys[2, c("n", "units", "births", "deaths")],
               data.frame(n = 2, units = 5, births = NA_real_,
                          deaths = NA_real_),
               ignore_attr = TRUE)
  expect_equal(found$overlaps, data.frame(
    earlier = "a", survey = "b", goal = "avoid", shared = 1, expected = 1,
    bound = 1, independent = 1.125
  ))
  expect_equal(found$burden,
               data.frame(times = 0:2, units = 3:1, fair = 3:1))
  expect_equal(found$exceptions, data.frame(
    survey = "b", id = 2, earlier = "a", breach = "not avoided",
    cause = "probability"
  ))
  expect_match(printed(found), "b a not avoided probability 1 2")
  expect_equal(summary(reg, "b")$units$id, 2:6)
  expect_refusal(summary(reg, "c"), "no survey \"c\"")
})

test_that("the rotation shown is that of the panel's own waves", {
  reg <- draw_survey(firm_register(), "2026", firm_design(), keep = "2025",
                     rotate = 0.25)
  served <- samplecoord:::with_register(reg, function(live) {
    samplecoord:::panel_service(live, c("2024", "2025", "2026"), NULL)
  })
  expect_equal(lapply(served, tabulate),
               list("2024" = 24, "2025" = c(6, 18), "2026" = c(6, 6, 12)))
})

test_that("plots leave the graphics settings alone", {
  pdf(NULL)
  on.exit(dev.off())
  reg <- firm_register()
  settings <- par(c("mar", "mfrow", "cex"))
  expect_identical(plot(reg), reg)
  expect_silent(plot(reg, "rotation", panel = "2025"))
  expect_silent(plot(reg, surveys = "prices"))
  expect_identical(par(names(settings)), settings)
  expect_refusal(plot(reg, "overlap", surveys = "2024"), "needs two surveys")
  expect_refusal(plot(sample_register(1)), "no survey to plot")
})

test_that("a panel's earlier waves are shown as resting", {
  wave <- function(...) {
    draw_survey(firm_register(), "2026", firm_design(), keep = "2025",
                avoid = "prices", rotate = 0.25, ...)
  }
  found <- summary(wave())
  expect_match(printed(found), "avoiding prices; resting those who left 2024")
  last <- found$overlaps[found$overlaps$survey == "2026", ]
  expect_identical(last$goal, c("rest", "avoid", "rotate"))
  expect_identical(is.na(last$bound), c(TRUE, FALSE, FALSE))
  first <- data.frame(survey = "2024", goal = "avoid", priority = 5)
  expect_false("rest" %in% summary(wave(relations = first))$overlaps$goal)
})

test_that("a register says where rounded probabilities make sizes vary", {
  rounded <- design_pik(rep(0.33, 120), firms$region, id = firms$id)
  expect_match(printed(draw_survey(firm_register(), "b", rounded)),
               "The sample size varies in 3 strata of \"b\", by one unit")
})
