# The first five units are born in wave 1.
towns <- data.frame(label = 1:40, x = (1:40)^2, y = (1:40)^2 + 1:40 %% 7)
town_design <- function(rows) design_pps(rep(1, length(rows)), 10, id = rows)
town_register <- sample_register(1, 40) |>
  draw_survey(0, town_design(6:40)) |>
  draw_survey(1, town_design(1:40), keep = 0, rotate = 0.25)
s <- get_samples(town_register)

test_that("rows go by rising id, births too", {
  expect_identical(s$id, 1:40)
  expect_equal(s$pik_0, rep(c(0, 10 / 35), c(5, 35)))
  for (id in list(c("2", "9", "10", "11"), c("B", "a", "b", "c"))) {
    reg <- sample_register(1, 4) |>
      draw_survey("a", design_pps(1:2, 1, id = id[c(4, 2)])) |>
      draw_survey("b", design_pps(1:4, 1, id = rev(id)))
    expect_identical(get_samples(reg)$id, id)
  }
})

test_that("values are matched by id, or must show that they follow the rows", {
  right <- expect_silent(estimate_change(s, 0, 1, ifelse(s$`0`, towns$x, NA),
                                         ifelse(s$`1`, towns$y, NA)))
  expect_equal(right$change,
               4 * sum(towns$y[s$`1`]) - 3.5 * sum(towns$x[s$`0`]))
  back <- towns[40:1, ]
  expect_refusal(estimate_change(s, 0, 1, back$x, back[["y"]]), "give `id`")
  expect_refusal(estimate_change(s, 0, 1, setNames(back$x, 40:1), towns$y),
                 "do not follow the ids")

  seen <- back[rev(s$`0` | s$`1`), ]
  by_id <- function(d, ...) estimate_change(s, 0, 1, d$x, d$y, ...)
  expect_equal(expect_silent(by_id(back, id = back$label)), right)
  expect_equal(by_id(seen, domain = seen$label %% 2, id = seen$label),
               by_id(towns, domain = towns$label %% 2, id = "id"))
  expect_refusal(by_id(seen[-1, ], id = seen$label[-1]), "no row for 1 of")
  expect_refusal(by_id(towns, id = seen$label), "unit of `id`")
})

test_that("a number names a register's survey, and places a plan's design", {
  skip_if_not_installed("survey")
  units <- function(...) as_svydesign(...)$variables$id
  expect_identical(units(s, 1), s$id[s$`1`])
  expect_identical(units(s, 0), s$id[s$`0`])
  expect_warning(units(through_csv(s), 1), "taken for a position")
  plan <- coordinate(`2019` = town_design(1:40), `1` = town_design(1:40),
                     goal = "min")
  drawn <- draw_samples(plan, 1)
  expect_identical(expect_silent(units(drawn, 1)), drawn$id[drawn$`2019`])
  expect_identical(units(drawn, 2019), units(drawn, 1))
})

test_that("the sampled rows of a frame are refused with the remedy", {
  old <- design_pps(rep(1, 40), 10, id = 1:40, scheme = "simple_random")
  expect_refusal(adopt_survey(town_register, "a", old, towns[1:10, ]),
                 "give only the ids")
})
