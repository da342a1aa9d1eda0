test_that("columns of a tibble work, with one bracket or with two", {
  skip_if_not_installed("tibble")
  frame <- tibble::tibble(x = 1:4, h = c("a", "a", "b", "b"), id = 4:1)
  design <- design_pps(frame$x, 1, frame$h, frame$id)
  expect_equal(design$pik, c(1 / 3, 2 / 3, 3 / 7, 4 / 7))
  expect_identical(design_pps(size = frame["x"], 1, frame[, "h"], frame["id"]),
                   design)
  expect_equal(design_pps(frame$x, 1, frame[2:3])$pik, rep(1, 4))
})

test_that("missing values are named by row and id, with a remedy", {
  schools <- dataset("apipop", "survey", "api")
  first <- which(is.na(schools$enroll))[1]
  expect_refusal(design_pps(schools$enroll, 10),
                 paste0("`size` is missing in 37 rows: row ", first, ", "))
  expect_refusal(design_pps(schools$enroll, 10, id = schools$cds),
                 schools$cds[first])
  expect_refusal(design_pps(c(1, NA), 1), "row 2; fill it in, or give 0")
  expect_refusal(design_pik(c(NaN, 1)), "`pik` is missing in row 1")
  expect_refusal(design_pps(1:3, 1, c("a", NA, "")),
                 "`strata` is missing in 2 rows: row 2, row 3; give those")
  expect_refusal(design_pps(1:2, 1, addNA(factor(c("a", NA)))), "row 2")
  expect_refusal(design_pps(1:2, 1, id = c(1, NA)), "`id` is missing in row 2")
  expect_refusal(design_pps(1:2, NA), "`n` is missing")
})

test_that("duplicate ids are named with their rows", {
  expect_refusal(design_pps(1:4, 1, id = c(1e5, 2, 1e5, 3)),
                 "the id 100000, row 1 and row 3; give each unit one row")
})

test_that("sizes read as text are refused, with the rows at fault", {
  expect_refusal(design_pps(c("10", "1,200", "30"), 1),
                 "no number in row 2; correct \"1,200\", then convert")
  expect_refusal(design_pps(factor(c(10, 20)), 1), "as.numeric(as.character")
  expect_refusal(design_pps(c(TRUE, FALSE), 1), "must be numbers")
})

test_that("arguments of the wrong shape are refused", {
  expect_refusal(design_pps(NULL, 1), "check the name of the column")
  expect_refusal(design_pps(1:4, 1, 1:3), "`strata` has 3 values, and `size`")
  expect_refusal(design_pps(1:4, 1, id = 1:3), "`id` has 3 values; give 4")
  expect_refusal(design_pik(numeric()), "empty")
  expect_refusal(design_pik(0.5, scheme = "srs"), "\"simple_random\"")
  expect_refusal(design_listed(combn(4, 2)), "simplify = FALSE")
  expect_refusal(design_listed(list(1, NA)), "in sample 2")
  expect_refusal(design_listed(list(1, "a")), "one kind of id")
  expect_refusal(design_listed(list(1, 2), 1), "one for each sample")
  expect_refusal(design_listed(list(1, 3), pik = c(0.5, 0.5)), "unit 3")

  design <- design_pik(c(0.5, 0.5))
  expect_refusal(coordinate(), "no designs")
  expect_refusal(coordinate(design, design, goal = "most"), "`goal`")
  expect_refusal(coordinate(design, design, metod = "ipf"), "`metod` is not")
  expect_named(draw_samples(coordinate(id = design)),
               c("id", "id_1", "pik_id_1", "weight_id_1"))
  expect_refusal(coordinate(a = design, a = design), "named \"a\"")
  expect_refusal(draw_samples(design), "not a plan")
  for (seed in list(-1, 1.5, NA, "1", 1:2, 2^54)) {
    expect_refusal(draw_samples(coordinate(design), seed), "`seed`")
  }
})

test_that("messages of the core come in the user's terms", {
  expect_refusal(design_pps(c(1, -1), 1), "unit 2 is -1")
  expect_refusal(design_pik(c(0.5, 2), id = c("x", "<y>")), "unit \"<y>\" is 2")
  expect_refusal(design_pps(1:3, 2, c("a", "a", "b")), "stratum \"b\"")
  expect_refusal(design_listed(list(7, c(9, 9))), "sample 2 holds unit 9 twice")
  expect_refusal(design_listed(list(1, 2), c(0.5, 0.4)), "add to 0.9")

  listed <- design_listed(list(1, 2), c(0.5, 0.5))
  frame <- design_pik(c(0.5, 0.5))
  expect_refusal(coordinate(a = listed, b = frame), "design \"b\": this needs")
  expect_refusal(coordinate(a = listed, b = frame), "list_samples()")
  expect_refusal(coordinate(frame, frame, frame), "method = \"successive\"")
  expect_refusal(list_samples(frame), "the design's samples cannot be listed")
})

test_that("designs may come as one list", {
  designs <- list(a = design_pps(1:4, 2), b = design_pps(4:1, 2))
  expect_identical(coordinate(designs, goal = "min"),
                   coordinate(a = designs$a, b = designs$b, goal = "min"))
  expect_refusal(coordinate(list(a = designs$a, b = 1)), "`b` is not a design")
})

test_that("a misspelt column does not pass for one that was left out", {
  frame <- data.frame(size = 1:4)
  expect_warning(design_pps(frame$size, 1, frame$region), "frame\\$region is")
  expect_warning(design_pik(frame$size / 10, id = frame[["id"]]), "`id` is")
  expect_warning(design_pps(frame$size, 1, order = frame$key), "`order` is")
  expect_warning(draw_samples(paper_plan(), given = frame$old), "`given` is")
  settings <- list()
  expect_silent(design_pps(frame$size, 1, settings$strata, NULL))
})
