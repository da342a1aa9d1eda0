# The log has the time, and tests compare whole registers.
Sys.setenv(SAMPLECOORD_LOG_TIME = "2026-03-01T09:30:00Z")

# 120 firms in three regions, whose levels are not in alphabetical order.
firms <- data.frame(
  id = sprintf("%04d", 120:1), size = 1:120 %% 7 + 2,
  region = factor(rep(c("west", "east", "north"), 40),
                  c("north", "west", "east"))
)

firm_design <- function(n = 8, size = rep(1, nrow(frame)), frame = firms, ...) {
  design_pps(size, n, frame$region, id = frame$id, ...)
}

sampled <- function(register, name) {
  samples <- get_samples(register, name)
  samples$id[samples[[name]]]
}

# Every fifth firm of each region was in the field in 2024.
firm_register <- function(seed = 1, histories = 40) {
  sample_register(seed, histories) |>
    adopt_survey("2024", firm_design(scheme = "systematic"),
                 sample = rep(1:40 %% 5 == 2, each = 3)) |>
    draw_survey("prices", firm_design(1, firms$size, order = firms$size),
                avoid = "2024") |>
    draw_survey("2025", firm_design(), keep = "2024", rotate = 0.25,
                avoid = "prices")
}

columns_of <- function(samples) {
  lapply(samples, identity)
}

shared <- function(register, first, second) {
  length(intersect(sampled(register, first), sampled(register, second)))
}

srs <- function() {
  unlist(lapply(split(firms$id, firms$region), sample, 8), use.names = FALSE)
}

next_wave <- function(register, name = "2026") {
  draw_survey(register, name, firm_design(), keep = "2025")
}

# The saved bytes, whether they are in memory or still in a file.
expect_same_register <- function(found, wanted) {
  testthat::expect_identical(unlist(found$parts), unlist(wanted$parts))
}

# The saved surveys, without the log.
surveys_of <- function(register) register$parts[-1]
