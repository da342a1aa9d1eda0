shops <- data.frame(
  town = rep(c("Thun", "Biel", "Sion"), each = 8), number = 1:8,
  kind = c("food", "other"), staff = (1:24 * 7) %% 11 + 1
)
shops$u <- (1:24 * sqrt(2)) %% 1
shops$code <- paste0(shops$town, "|", shops$number)
plain <- design_pps(shops$staff, 3, shops$kind, shops$code)

expect_design <- function(design, wanted = plain) {
  parts <- c("id", "pik", "strata", "order", "scheme", "intervals")
  testthat::expect_identical(unclass(design)[parts], unclass(wanted)[parts])
}

test_that("a frame comes first or as `data`, and the others keep their order", {
  expect_design(shops |> design_pps(staff, n = 3, strata = kind, id = code))
  expect_design(shops |> design_pps(staff, 3, kind, code))
  expect_design(shops |> design_pps(id = code, size = staff, 3, kind))
  expect_design(design_pps(staff, 3, kind, code, data = shops))
  expect_design(shops |> design_pps("staff", 3, "kind", "code"))
  expect_design(do.call(design_pps, list(shops, "staff", 3, "kind", "code")))
  expect_design(lapply(list(shops), design_pps, staff, 3, kind, code)[[1]])
  expect_equal(shops |> inclusion_probabilities(staff, 3, kind), plain$pik)
  expect_equal((shops |> design_pik(staff / 20))$pik, shops$staff / 20)
  expect_equal((shops |> design_pps(n = 6))$pik, rep(0.25, 24))
})

test_that("expressions and variables work beside the columns", {
  twice <- 2
  title <- "kind"
  weights <- shops$staff
  expect_design(shops |> design_pps(staff / twice * 2, 3, title, shops$code))
  expect_design(shops |> design_pps(size = weights, n = 3, kind, code))
  expect_equal((shops |> design_pps(size = weights, n = 3))$pik,
               inclusion_probabilities(weights, 3))
  staff <- rev(weights)
  expect_design(shops |> design_pps(staff, 3, kind, code))

  passing <- function(...) {
    weights <- twice <- 0
    lapply(list(shops), function(frame) design_pps(frame, ...))[[1]]
  }
  expect_design(passing(weights, 3, kind, code))
  expect_design(passing(staff * twice / 2, 3, kind, code))
  expect_design(lapply(list(shops), design_pps, staff * twice / 2, 3, kind,
                       code)[[1]])
  expect_equal(sum((shops |> design_pps(staff, 6, certain_above =
                                          max(staff) - 1))$pik == 1), 2)
})

test_that("several columns are crossed, sorted by in turn, or one id", {
  wanted <- design_pps(shops$staff, 1, shops[c("town", "kind")], shops$code,
                       order = list(shops$kind, -shops$u))
  expect_design(wanted, shops |> design_pps(
    staff, 1, c(town, kind), c(town, number), order = c(kind, -u)
  ))
  expect_design(wanted, shops |> design_pps(
    staff, 1, c("town", "kind"), list(town, number), order = list(kind, -u)
  ))
  expect_identical(design_pik(c(1, 1), id = list(c("a|", "a"), c(1e5, 2)))$id,
                   c("a\\||100000", "a|2"))
  expect_refusal(design_pik(c(1, 1), id = list(1:2, c(1, NA))),
                 "`id` is missing in row 2")
})

test_that("a column of sample sizes goes by row", {
  frame <- data.frame(h = c("b", "c", "a"), take = c(1, 0, 0))
  expect_equal(expect_silent(frame |> design_pps(n = take, strata = h))$pik,
               frame$take)
})

test_that("a misspelt column is refused, with the nearest", {
  nearest <- function(code, title) {
    expect_refusal(code, paste0("the nearest is \"", title, "\""))
  }
  nearest(shops |> design_pps(staf, 3), "staff")
  nearest(shops |> design_pps(size = staf, n = 3), "staff")
  nearest(shops |> design_pps(sqrt(staf), 3), "staff")
  nearest(shops |> design_pps(staff, 1, c(kind, twon)), "town")
  nearest(shops |> design_pps(staff, 3, "Kind"), "kind")
  nearest(shops |> design_pps(staff, 3, strata = find), "kind")
  expect_refusal(shops |> design_pps(1:5, 3), "has 24 rows, and the design 5")
  expect_refusal(design_pps(1:5, 3, data = 1:5), "must be a data frame")
  grouped <- structure(shops, class = c("grouped_df", "data.frame"))
  expect_refusal(grouped |> design_pps(staff, 3), "give them as `strata`")
})

test_that("a data frame in first place is the frame, or is asked about", {
  expect_design(design_pps(size = shops["staff"], 3, shops$kind, shops["code"]))
  expect_refusal(data.frame(id = 1:9) |> design_pps(n = 3), "`data` or `size`")
  kinds <- shops[c("town", "kind")]
  expect_refusal(kinds |> allocate_sample(total = 12), "`data` or `strata`")
  expect_equal(allocate_sample(strata = kinds, total = 12),
               shops |> allocate_sample(12, c(town, kind)))
  expect_equal((shops["code"] |> design_pps(n = 6, id = code))$pik,
               rep(0.25, 24))
  staff <- shops$staff
  expect_refusal(design_pps(shops["staff"], 3, order = staff), "`data` or")
})

test_that("a sample's ids may have the columns of the design's", {
  old <- shops |> design_pps(n = 2, strata = town, id = c(town, number),
                             scheme = "simple_random")
  plan <- coordinate(old = old, new = plain, method = "successive") |>
    suppressWarnings()
  flags <- shops$number %in% c(2, 7)
  field <- shops[flags, c("number", "town")]
  drawn <- function(given) suppressWarnings(draw_samples(plan, 1, given))
  expect_identical(drawn(field), drawn(flags))
  adopt <- function(...) adopt_survey(sample_register(1, 256), "a", old, ...)
  expect_identical(adopt(field), adopt(flags))
  expect_identical(adopt(number %in% c(2, 7)), adopt(flags))
  expect_refusal(adopt(shops[flags, ]), "give only the ids")
})

test_that("later arguments name the columns of the design's frame", {
  design <- shops |> design_pps(n = 6, id = code, scheme = "simple_random")
  drawn <- draw_from_numbers(design, u)
  expect_identical(drawn$selected, rank(shops$u) <= 6)
  reg <- adopt_survey(sample_register(1, 256), "a", design, drawn, numbers = u)
  expect_identical(summary(reg)$surveys$origin, "numbers")

  renamed <- transform(shops, id = 1:24) |> design_pps(n = 6, id = id)
  reg <- draw_survey(reg, "b", renamed, keep = "a", former = c(town, number))
  expect_setequal(sampled(reg, "b"), which(drawn$selected))
  expect_refusal(draw_survey(reg, "c", renamed, former = cod), "\"code\"")
  expect_refusal(draw_survey(reg, "c", renamed, groups = 2:3), "one number")
})

sections <- unique(shops[c("town", "kind")])
first_stage <- draw_survey(sample_register(1, 256), "sections",
                           sections |> design_pps(n = 3, id = c(town, kind)))

test_that("a parent may have several columns, and its own sample size", {
  design <- transform(shops, take = ifelse(kind == "food", 1, 3)) |>
    design_pps(n = take, strata = c(town, kind), id = code)
  reg <- draw_survey(first_stage, "shops", design, within = "sections",
                     parent = c(town, kind))
  drawn <- shops[shops$code %in% sampled(reg, "shops"), ]
  counts <- table(paste0(drawn$town, "|", drawn$kind))
  expect_setequal(names(counts), sampled(reg, "sections"))
  expect_equal(as.vector(counts), ifelse(grepl("food", names(counts)), 1, 3))
})

test_that("an allocation within a survey is the one that its draw gets", {
  table <- shops |> allocate_sample(7, size = staff, register = first_stage,
                                    within = "sections", parent = c(town, kind))
  reg <- draw_survey(first_stage, "shops",
                     shops |> design_pps(staff, total = 7, id = code),
                     within = "sections", parent = c(town, kind))
  drawn <- shops[shops$code %in% sampled(reg, "shops"), ]
  expect_equal(nrow(table), 3)
  expect_equal(table$n, mapply(function(town, kind) {
    sum(drawn$town == town & drawn$kind == kind)
  }, table$town, table$kind, USE.NAMES = FALSE))
  expect_refusal(shops |> allocate_sample(7, within = "sections"), "register")
})

test_that("a draw of clusters can have the rows of their members", {
  design <- shops |> design_pps(n = 2, cluster = c(town, kind), id = code)
  plan <- coordinate(a = design)
  reg <- draw_survey(sample_register(1, 256), "a", design)
  clusters <- list(draw_samples(plan, 1), get_samples(reg))
  rows <- list(draw_samples(plan, 1, members = design),
               get_samples(reg, members = design))
  for (k in 1:2) {
    expect_identical(rows[[k]]$member, shops$code)
    expect_identical(rows[[k]]$a, paste0(shops$town, "|", shops$kind) %in%
                       clusters[[k]]$id[clusters[[k]]$a])
    expect_equal(rows[[k]]$weight_a, 3 * rows[[k]]$a)
  }
  expect_refusal(draw_samples(plan, members = plain), "with `cluster`")
  skip_if_not_installed("survey")
  expect_error(as_svydesign(rows[[1]]), class = "samplecoord_error")
})

test_that("a plan's samples are split into groups, and stay the same", {
  plan <- coordinate(a = plain, b = shops |> design_pps(n = 12, id = code))
  whole <- draw_samples(plan, 1)
  split <- draw_samples(plan, 1, groups = 3)
  expect_identical(columns_of(split)[names(whole)], columns_of(whole))
  expect_identical(split$group_b > 0, split$b)
  expect_equal(tabulate(split$group_b), rep(4, 3))
  expect_equal(as.vector(table(split$group_a, shops$kind)[-1, ]), rep(1, 6))
  expect_setequal(draw_samples(plan, 1, reserves = 2)$group_b, 0:2)
})
