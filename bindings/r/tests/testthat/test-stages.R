# 12 schools of 6 or 8 pupils, whose scores differ much by school.
schools <- data.frame(id = sprintf("s%02d", 1:12), pupils = c(6, 8))
pupils <- data.frame(school = rep(schools$id, schools$pupils), id = 1:84,
                     sex = c("boy", "girl"))
pupils$score <- match(pupils$school, schools$id)^2 + (pupils$id * 37) %% 23

with_schools <- function(n = 6) {
  draw_survey(sample_register(1, 64), "schools",
              design_pps(n = n, id = schools$id))
}

with_pupils <- function(register, wave, ..., keep = NULL) {
  draw_survey(register, wave, design_pps(id = pupils$id, ...), keep = keep,
              within = "schools", parent = pupils$school)
}

rows_in <- function(register, name) {
  samples <- get_samples(register, name)
  pupils[samples$id[samples[[name]]], ]
}

level_of <- function(samples, name, y, id) {
  other <- setdiff(names(attr(samples, "drawn")$kinds), name)
  found <- estimate_change(samples, name, other, y, y, id = id)
  c(found$before, found$se_before)
}

test_that("a further stage has its size in each parent, and whole weights", {
  reg <- with_pupils(with_schools(), "a", n = 3)
  drawn <- rows_in(reg, "a")
  expect_equal(c(table(drawn$school)),
               sapply(sampled(reg, "schools"), function(school) 3))
  samples <- get_samples(reg, "a")
  size <- table(pupils$school)[pupils$school[samples$id]]
  expect_equal(samples$pik1_a, rep(0.5, nrow(samples)))
  expect_equal(samples$pik2_a, 3 / as.vector(size))
  expect_equal(samples$weight_a, samples$a * as.vector(size) / 1.5)
  expect_type(samples$id, "integer")
  expect_error(get_samples(reg), "different stages")
})

test_that("sizes go by the stage's own strata, or by parent", {
  wanted <- stats::setNames(rep(2:4, 4), schools$id)
  reg <- with_schools() |>
    with_pupils("a", n = c(boy = 1, girl = 2), strata = pupils$sex) |>
    with_pupils("b", n = wanted, strata = pupils$school)
  counts <- table(rows_in(reg, "a")[c("school", "sex")])
  expect_equal(as.vector(counts), rep(1:2, each = 6))
  expect_equal(c(table(rows_in(reg, "b")$school)),
               wanted[sampled(reg, "schools")])
})

test_that("the errors of two stages are those of the survey package", {
  skip_if_not_installed("survey")
  reg <- with_pupils(with_schools(), "a", n = 3) |>
    with_pupils("b", n = 3, keep = "a")
  drawn <- transform(rows_in(reg, "a"), all = 12,
                     own = schools$pupils[match(school, schools$id)])
  known <- survey::svytotal(~score, survey::svydesign(
    ~ school + id, fpc = ~ all + own, data = drawn
  ))
  known <- unname(c(coef(known), survey::SE(known)))
  samples <- get_samples(reg, c("a", "b"))
  expect_equal(level_of(samples, "a", pupils$score, pupils$id), known)

  turned <- samples[rev(seq_len(nrow(samples))), ]
  design <- as_svydesign(turned, "a", pupils, pupils$id)
  expect_equal(survey::degf(design), 5)
  found <- survey::svytotal(~score, design)
  expect_equal(unname(coef(found)), known[1])
  expect_equal(unname(survey::SE(found)), known[2], tolerance = 0.1)
  expect_error(as_svydesign(as.data.frame(columns_of(samples)), "a"),
               "need the register")
  expect_error(as_svydesign(samples, "a", pupils, pupils$id, rep(2, 84)),
               "cannot cover `weights`")
})

test_that("a subsample gets its design on the sampled rows", {
  reg <- draw_survey(sample_register(1, 64), "main",
                     design_pps(n = 60, id = firms$id))
  by_size <- design_pps(firms$size, 20, id = firms$id)
  reg <- draw_survey(reg, "module", by_size, within = "main") |>
    draw_survey("equal", design_pps(n = 15, id = firms$id), within = "main")
  samples <- get_samples(reg)
  size <- firms$size[match(samples$id, firms$id)] * samples$main
  expect_equal(c(sum(samples$module), sum(samples$module & samples$main)),
               c(20, 20))
  expect_equal(samples$pik_module, 0.5 * 20 * size / sum(size))

  # Two simple random phases are one, of 15 from 120.
  y <- firms$size[match(sampled(reg, "equal"), firms$id)]
  expect_equal(level_of(get_samples(reg, c("main", "equal")), "equal",
                        firms$size, firms$id),
               c(120 * mean(y), 120 * sqrt((1 - 15 / 120) * var(y) / 15)),
               tolerance = 0.02)

  by_size$recipe <- NULL
  expect_error(draw_survey(reg, "old", by_size, within = "main"),
               "make it again")
})

test_that("a stage can be adopted, and a register of stages shown", {
  reg <- with_schools()
  field <- pupils$school %in% sampled(reg, "schools") &
    duplicated(pupils$school) & pupils$sex == "boy" &
    !duplicated(pupils[c("school", "sex")], fromLast = TRUE)
  design <- design_pps(n = 1, id = pupils$id, scheme = "simple_random")
  reg <- adopt_survey(reg, "a", design, field, within = "schools",
                      parent = pupils$school)
  expect_equal(sampled(reg, "a"), pupils$id[field])
  expect_output(print(summary(reg)), "on 2 stages.*stage 2; within schools")
  expect_equal(summary(reg)$surveys$within, c(NA, "schools"))
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  expect_silent(plot(reg))
  expect_error(plot(reg, "overlap"), "two surveys on one level")
  expect_silent(plot(with_pupils(reg, "b", n = 2, keep = "a")))
})

test_that("clusters are drawn whole, and estimated from their members", {
  skip_if_not_installed("survey")
  expect_equal(design_pps(rep(1, 84), 7, cluster = pupils$school)$pik,
               schools$pupils / 12)
  design <- design_pps(n = 4, cluster = pupils$school)
  reg <- draw_survey(sample_register(1, 64), "a", design) |>
    draw_survey("b", design, keep = "a")
  expect_output(print(reg), "n = 4 of 12 +drawn; of clusters")
  plan <- coordinate(a = design, b = design)
  for (samples in list(get_samples(reg), draw_samples(plan, 1))) {
    drawn <- pupils[pupils$school %in% samples$id[samples$a], ]
    known <- survey::svymean(~score, survey::svydesign(
      ~school, fpc = rep(12, nrow(drawn)), data = drawn
    ))
    found <- estimate_change(samples, "a", "b", pupils$score, pupils$score,
                             "mean", id = pupils$school)
    expect_equal(c(found$before, found$se_before),
                 unname(c(coef(known), survey::SE(known))))
    own <- as_svydesign(samples, "a", pupils, pupils$school)
    expect_equal(survey::svymean(~score, own), known)
  }
})

test_that("clusters are adopted by row or by id, and members' ids noticed", {
  skip_if_not_installed("survey")
  home <- (1:84 + 1) %/% 2
  design <- design_pps(n = 3, cluster = home, scheme = "simple_random")
  adopt <- function(x) adopt_survey(sample_register(1, 64), "a", design, x)
  reg <- adopt(home %in% c(2, 9, 30))
  expect_equal(sampled(reg, "a"), c(2, 9, 30))
  expect_identical(adopt(c(2, 9, 30)), reg)
  expect_warning(as_svrepdesign(get_samples(reg), data = pupils),
                 "give each row's cluster")
})

test_that("two stages get their weights together", {
  skip_if_not_installed("survey")
  reg <- with_pupils(with_schools(), "a", n = 3)
  data <- list(transform(schools, y = pupils), transform(pupils, y = 1))
  design <- expect_silent(as_svrepdesign(reg, c("schools", "a"), data))
  expect_equal(c(table(design$variables$survey)), c(schools = 6, a = 18))
  # Both stages count the pupils of the same schools, in every replicate.
  totals <- survey::svyby(~y, ~survey, design, survey::svytotal, covmat = TRUE)
  gap <- survey::svycontrast(totals, c(-1, 1))
  expect_gt(min(survey::SE(totals)), 1)
  expect_lt(max(abs(c(coef(gap), vcov(gap)))), 1e-9)

  by_pupil <- as_svrepdesign(get_samples(reg, "a"), c("schools", "a"), pupils,
                             id = list("school", "id"))
  expect_equal(total(update(by_pupil, y = as.numeric(survey == "a")))[1],
               coef(totals)[["a"]])
  expect_refusal(as_svrepdesign(reg, c("schools", "a"), pupils),
                 "different stages")
  expect_refusal(as_svrepdesign(reg, "a"), "must have a data frame")
})
