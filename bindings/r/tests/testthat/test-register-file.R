reg <- firm_register()

new_file <- function() {
  folder <- tempfile()
  dir.create(folder)
  file <- file.path(folder, "firms.coord")
  write_register(reg, file)
  file
}

test_that("a file gives the same register back, and nothing else is left", {
  file <- new_file()
  expect_identical(read_register(file, in_memory = TRUE), reg)
  write_register(next_wave(reg), file)
  expect_same_register(read_register(file), next_wave(reg))
  expect_identical(dir(dirname(file)), "firms.coord")
})

test_that("another person's survey is not overwritten", {
  file <- new_file()
  write_register(next_wave(reg, "theirs"), file)
  expect_refusal(write_register(next_wave(reg), file), "survey \"theirs\"")
  expect_same_register(read_register(file), next_wave(reg, "theirs"))
  write_register(reg, file, overwrite = TRUE)
  expect_identical(surveys_of(read_register(file, TRUE)), surveys_of(reg))

  dir.create(paste0(file, ".lock"))
  expect_refusal(write_register(reg, file), "someone else is writing")
  expect_true(dir.exists(paste0(file, ".lock")))
})

test_that("an older copy brings back no withdrawn survey", {
  file <- new_file()
  stale <- write_register(next_wave(reg), file)
  write_register(withdraw_survey(stale, "2026"), file, overwrite = TRUE)
  expect_refusal(write_register(stale, file), "was withdrawn")
  expect_identical(surveys_of(read_register(file, TRUE)), surveys_of(reg))
  write_register(next_wave(read_register(file)), file)
  expect_identical(surveys_of(read_register(file, TRUE)), surveys_of(stale))
  expect_identical(summary(read_register(file), "2026")$log$verb,
                   c("draw", "withdraw", "draw"))
})

test_that("surveys stay in the file, and saveRDS() takes them all", {
  file <- new_file()
  later <- next_wave(read_register(file))
  copy <- unserialize(serialize(later, NULL))

  # The first survey's table is damaged, which only a check or its use finds.
  bytes <- readBin(file, "raw", file.size(file))
  at <- sum(lengths(reg$parts[1:2]))
  writeBin(replace(bytes, at, !bytes[at]), file)
  expect_identical(sampled(read_register(file), "2025"), sampled(reg, "2025"))
  expect_refusal(check_register(file), "survey 1")
  expect_error(serialize(read_register(file), NULL), "damaged")

  unlink(file)
  expect_same_register(copy, next_wave(reg))
  expect_identical(next_wave(copy, "more")$parts,
                   next_wave(next_wave(reg), "more")$parts)
})

test_that("a file that is cut short gives up its whole surveys", {
  file <- new_file()
  expect_same_register(expect_silent(check_register(file)), reg)
  writeBin(readBin(file, "raw", file.size(file) - 1), file)
  expect_refusal(check_register(file), "cut short")
  expect_identical(summary(salvage_register(file))$surveys$survey,
                   c("2024", "prices"))
})

test_that("workers take turns at a file, and an error ends a turn", {
  skip_on_cran()
  skip_on_os("windows")
  file <- new_file()
  expect_error(update_register(file, function(old) stop("mine")), "mine")
  expect_refusal(update_register(file, summary), "gave no register")
  parallel::mclapply(1:6, mc.cores = 2, function(k) {
    update_register(file, draw_survey, k, firm_design(), avoid = "2025")
    NULL
  })
  expect_setequal(summary(check_register(file))$surveys$survey[-(1:3)], 1:6)
  expect_identical(dir(dirname(file)), "firms.coord")
})

test_that("registers that were read and dropped leave few files open", {
  skip_if_not(dir.exists("/proc/self/fd"))
  file <- new_file()
  for (k in 1:300) read_register(file)
  expect_lt(length(dir("/proc/self/fd")), 150)
})

test_that("shedding by date takes what nothing needs", {
  is_shed <- function(day) {
    summary(shed_surveys(reg, before = day))$surveys$shed
  }
  expect_identical(is_shed("2026-03-01"), c(FALSE, FALSE, FALSE))
  expect_identical(is_shed(as.Date("2026-03-02")), c(FALSE, TRUE, FALSE))
  file <- new_file()
  update_register(file, shed_surveys, before = "2027-01-01")
  expect_lt(file.size(file), sum(lengths(reg$parts)))
})

test_that("the lock of a killed job is taken over", {
  file <- new_file()
  file.create(paste0(file, c(".lock", ".lock.new")))
  write_register(next_wave(reg), file)
  expect_identical(dir(dirname(file)), "firms.coord")
})

test_that("a link and the permissions of a file stay", {
  skip_on_os("windows")
  file <- new_file()
  Sys.chmod(file, "660", use_umask = FALSE)
  link <- tempfile()
  file.symlink(file, link)
  write_register(next_wave(reg), link)
  expect_same_register(read_register(file), next_wave(reg))
  expect_identical(format(file.mode(file)), "660")
})

test_that("other files are refused, and left alone", {
  file <- new_file()
  writeBin(readBin(file, "raw", 300), file)
  expect_refusal(read_register(file), "damaged")
  writeLines("id,size", file)
  expect_refusal(read_register(file), "not a saved register")
  expect_refusal(write_register(reg, file), "`overwrite = TRUE`")
  expect_identical(readLines(file), "id,size")
  expect_refusal(read_register(tempfile()), "no such file")
  expect_refusal(write_register(reg, file.path(tempfile(), "a")), "no folder")
  expect_refusal(write_register(reg, dirname(file)), "is a folder")
})

test_that("a register that was saved in format 1 opens whole", {
  saved <- readRDS(test_path("register-1.rds"))
  columns <- columns_of(get_samples(saved$register))
  expect_identical(columns[seq_along(saved$samples)], saved$samples)
  expect_setequal(sampled(next_wave(saved$register), "2026"),
                  saved$samples$id[saved$samples[["2025"]]])
  saved$register$format <- 99
  expect_refusal(get_samples(saved$register), "update the package")
})

test_that("a worker draws the same, and survives unloading the package", {
  skip_on_cran()
  cluster <- parallel::makeCluster(1)
  on.exit(parallel::stopCluster(cluster))
  job <- function(libraries, register, design) {
    .libPaths(libraries)
    result <- samplecoord::draw_survey(register, "2026", design, keep = "2025")
    folder <- find.package("samplecoord")
    unloadNamespace("samplecoord")
    library.dynam.unload("samplecoord", folder)
    gc()
    result
  }
  environment(job) <- globalenv()
  drawn <- parallel::clusterCall(cluster, job, .libPaths(), reg, firm_design())
  expect_identical(drawn[[1]], next_wave(reg))
})
