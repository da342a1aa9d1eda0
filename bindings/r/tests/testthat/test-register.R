test_that("a panel rotates by its share, and avoids the other survey", {
  expect_silent(reg <- firm_register())
  expect_equal(shared(reg, "2024", "2025"), 18)
  expect_equal(shared(reg, "2024", "prices"), 0)
  expect_equal(shared(reg, "prices", "2025"), 0)
  samples <- get_samples(reg)
  expect_equal(c(table(samples$stratum_2025[samples[["2025"]]])),
               c(north = 8, west = 8, east = 8))
})

test_that("a panel's units rest, though only its last wave is named", {
  reg <- draw_survey(sample_register(1, 40), 1, firm_design())
  for (wave in 2:6) {
    reg <- draw_survey(reg, wave, firm_design(), keep = wave - 1, rotate = 0.5)
  }
  expect_equal(max(summary(reg)$units$drawn), 2)
})

test_that("draws keep their probabilities after an adoption", {
  old <- design_pps(rep(1, 6), 2, id = 1:6, scheme = "simple_random")
  new <- design_pps(1:6, 3, id = 2:7)
  set.seed(1)
  hits <- vapply(1:300, function(seed) {
    reg <- adopt_survey(sample_register(seed, 16), "old", old, sample(6, 2))
    2:7 %in% sampled(draw_survey(reg, "new", new, keep = "old"), "new")
  }, logical(6))
  expect_frequencies(hits, 1:6 / 7)
})

test_that("`relations` outranks or replaces the usual relations", {
  reg <- draw_survey(sample_register(1, 40), "a", firm_design()) |>
    draw_survey("b", firm_design(), keep = "a")
  kept <- function(...) {
    shared(draw_survey(reg, "c", firm_design(), ...), "a", "c")
  }
  avoid <- function(...) data.frame(survey = "b", goal = "avoid", ...)
  expect_equal(kept(keep = "a", avoid = "b"), 24)
  expect_equal(kept(keep = "a", relations = avoid(priority = 5)), 0)
  expect_equal(kept(keep = "a", relations = avoid(priority = 4, weight = 2)), 0)
  expect_equal(kept(relations = data.frame(survey = "b", goal = "keep",
                                           rotate = 0.5)), 12)
  expect_refusal(kept(relations = avoid(wieght = 2)), "no others than")
  expect_refusal(kept(relations = avoid(priority = 1.5)), "whole number")
  expect_refusal(kept(relations = avoid(weight = 1:2)), "several rows")
  expect_refusal(kept(relations = avoid(rotate = 0.5)), "it is not kept")
})

test_that("a register is a value, whatever was used in between", {
  reg <- firm_register()
  draw <- function(x) draw_survey(x, "2026", firm_design(), keep = "2025")
  first <- draw(reg)
  firm_register(2)
  expect_identical(draw(reg), first)
  expect_identical(reg, firm_register())
  expect_identical(surveys_of(withdraw_survey(first, "2026")), surveys_of(reg))
  expect_identical(draw(unserialize(serialize(reg, NULL))), first)

  # The draw is made by the time that it warns.
  tryCatch(draw_survey(reg, "2026", firm_design(scheme = "sampford")),
           warning = identity)
  expect_identical(draw(reg), first)

  reg$parts[[2]][40] <- !reg$parts[[2]][40]
  expect_refusal(draw(reg), "damaged")
})

test_that("a live register keeps the parts that it borrows", {
  file <- tempfile()
  on.exit(unlink(file))
  write_register(firm_register(), file)
  wanted <- get_samples(firm_register(), "prices")
  with_pointer(function(copy) {
    with_register(read_register(file, in_memory = TRUE), function(live) {
      .Call(C_register_copy, copy, live)
    })
    forget_registers()
    gc()
    noise <- lapply(lengths(firm_register()$parts), raw)
    forget_registers()
    expect_error(.Call(C_register_lend_part, copy, 1L, noise[[2]]), "not those")
    expect_error(.Call(C_register_lend_part, copy, 0L, noise[[1]]), "from 1")
    expect_identical(get_samples(as_register(copy), "prices"), wanted)
  })
})

test_that("the samples have the columns of a plan's draw", {
  design <- firm_design(1, firms$size, order = firms$size)
  drawn <- draw_samples(coordinate(prices = design), seed = 1)
  samples <- get_samples(firm_register(), "prices")
  expect_named(samples, names(drawn))
  fixed <- c("id", "pik_prices", "stratum_prices", "interval_prices")
  expect_equal(columns_of(samples[match(drawn$id, samples$id), fixed]),
               columns_of(drawn[fixed]))
})

test_that("a sorted draw is spread, whatever the order of rows that tie", {
  draw <- function(frame, n, order = frame$size) {
    design <- suppressWarnings(firm_design(n, frame = frame, order = order))
    get_samples(draw_survey(sample_register(1, 40), "a", design))
  }
  expect_identical(columns_of(draw(firms[c(60:1, 61:120), ], 7.5)),
                   columns_of(draw(firms, 7.5)))
  samples <- draw(firms, 8, firms$id)
  stretches <- (samples$order_a[samples$a] - 1) %/% 5
  expect_setequal(stretches, 0:23)
})

test_that("ids come back as they were given", {
  for (id in list(1:4, c(1, 2, 3, 1e5), 1:4 / 2, 2^53 + 1:4 * 2,
                  c("1", "2", "3", "4"), c("007", "1", "a", "\u00e9"))) {
    design <- design_pps(1:4, 1, id = id)
    expect_warning(reg <- draw_survey(sample_register(1, 4), "a", design),
                   if (is.double(id) && id[1] > 2^53) "lost digits" else NA)
    expect_identical(sort(get_samples(reg)$id), sort(id))
  }
})

test_that("a stratum and a unit with no probability are left out", {
  frame <- firm_design(c(north = 1, west = 0, east = 1), firms$size)
  samples <- get_samples(draw_survey(sample_register(1, 40), "a", frame))
  expect_equal(c(table(samples$stratum_a)), c(north = 40, east = 40))
  expect_identical(attr(samples, "drawn")$intervals$a, frame$intervals[-2])
})

test_that("a shed survey keeps its sample, and can no longer be kept", {
  reg <- firm_register()
  lighter <- shed_surveys(reg, "2024", force = TRUE)
  expect_lt(object.size(lighter), object.size(reg))
  expect_identical(sampled(lighter, "2024"), sampled(reg, "2024"))
  expect_identical(is.na(summary(lighter)$overlaps$expected),
                   c(TRUE, TRUE, FALSE))
  expect_refusal(draw_survey(lighter, "a", firm_design(), keep = "2024"),
                 "has shed")
})

test_that("a live panel is shed only by force", {
  reg <- draw_survey(sample_register(1, 8), "a", firm_design())
  reg <- draw_survey(reg, "b", firm_design(), keep = "a", rotate = 1 / 2)
  expect_refusal(shed_surveys(reg, "b"), "`force = TRUE`")
  expect_identical(summary(shed_surveys(reg, "b", TRUE))$surveys$shed,
                   c(FALSE, TRUE))
})

test_that("mistakes are refused in R's terms", {
  reg <- firm_register()
  draw <- function(...) draw_survey(reg, "a", firm_design(), ...)
  expect_refusal(draw(keep = "2023"), "no survey \"2023\"")
  expect_refusal(draw(keep = NA), "`keep` must name surveys")
  expect_refusal(draw(rotate = 0.25), "no survey to keep")
  expect_refusal(draw(keep = "2025", rotate = 25), "25")
  expect_refusal(draw(time_limit = 1e-9), "`time_limit`")
  expect_refusal(draw_survey(reg, "2025", firm_design()), "already")
  expect_refusal(draw_survey(reg, "a", design_pps(1:4, 1)), "give `id`")
  expect_refusal(draw_survey(firms, "a", firm_design()), "not a register")
  expect_refusal(get_samples(sample_register(1)), "no survey to get")
  expect_refusal(withdraw_survey(reg, "2024"), "only the last")
  for (histories in c(0, 1.5, 1e5, Inf)) {
    expect_refusal(sample_register(1, histories), "from 1 to 65,536")
  }
  numbered <- firm_design(frame = transform(firms, id = 120:1))
  doubts <- capture_warnings(draw_survey(reg, "a", numbered))
  expect_length(doubts, 1)
  expect_match(doubts, "only in spelling")
})

test_that("Ctrl-C stops a register's draw", {
  skip_on_cran()
  skip_on_os("windows")
  reg <- sample_register(1, 4096)
  # Drawing this takes far longer than the test allows.
  design <- design_pps(rep(1:2, 5e4), 2e4, id = 1:1e5)
  outcome <- tryCatch(interrupt = function(condition) "interrupted", {
    system(sprintf("(sleep 0.3; kill -INT %d)", Sys.getpid()), wait = FALSE)
    draw_survey(reg, "a", design)
  })
  expect_identical(outcome, "interrupted")
  expect_length(sampled(draw_survey(reg, "a", firm_design()), "a"), 24)
})

test_that("two threads draw the same sample as one", {
  wave <- function(threads) {
    draw_survey(firm_register(), "2026", firm_design(), keep = "2025",
                rotate = 0.25, threads = threads)
  }
  expect_identical(wave(2), wave(1))
  expect_refusal(wave(1.5), "`threads` is 1.5")
  expect_refusal(wave(Inf), "threads")
})

test_that("a survey named id gets other columns, and can be estimated from", {
  reg <- draw_survey(sample_register(1, 40), "id", firm_design()) |>
    draw_survey("next", firm_design(), keep = "id", rotate = 0.25)
  samples <- get_samples(reg)
  expect_identical(samples$id, sort(firms$id))
  expect_equal(sum(samples$id_1 & samples[["next"]]), 18)
  ones <- rep(1, 120)
  expect_equal(estimate_change(samples, "id_1", "next", ones, 2 * ones)$change,
               120)
})

test_that("a design of an earlier release draws as a new one does", {
  design <- firm_design(1, firms$size, order = firms$size)
  old <- design
  old[c("key", "size")] <- NULL
  old$tied <- which(duplicated(design$key[order(design$order)]))
  drawn <- function(design) draw_survey(sample_register(1, 40), "a", design)
  expect_identical(surveys_of(drawn(old)), surveys_of(drawn(design)))
})
