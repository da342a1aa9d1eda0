# The populations of change.R. Each has two designs on units that are numbered
# from 1, their sizes, the values before and after, and the ways to draw it.

data(MU284, swissmunicipalities, package = "sampling")
set.seed(1)

pps <- function(size, n, strata, order = NULL) {
  samplecoord::design_pps(size, n, strata, id = seq_along(size), order = order)
}

towns <- function(sizes, order = NULL, frame = MU284) {
  list(old = pps(sizes[[1]], 8, frame$REG, order),
       new = pps(sizes[[2]], 8, frame$REG, order),
       sizes = as.list(sizes), before = frame$P75, after = frame$P85)
}

# The Swiss frame has one year, so the second is made up.
swiss <- swissmunicipalities
built_later <- swiss$Airbat * rlnorm(nrow(swiss), 0.02, 0.05)
communes <- function(order = NULL, first = order) {
  list(old = pps(swiss$POPTOT, 20, swiss$REG, first),
       new = pps(swiss$H00PTOT, 20, swiss$REG, order),
       sizes = as.list(swiss[c("POPTOT", "H00PTOT")]),
       before = swiss$Airbat, after = built_later)
}

# Of 1,000 firms, 100 are born, 60 die, and 50 draw their industry again.
firms <- function(id = 1:1000) {
  size <- rlnorm(id, 1, 1.3)
  grown <- size * rlnorm(id, 0, 0.2)
  industry <- sample.int(6, length(id), replace = TRUE)
  moved <- replace(industry, 161:210, sample.int(6, 50, replace = TRUE))
  rate <- rlnorm(id, 0, 0.4)
  list(old = pps(size * (id > 100), 10, industry),
       new = pps(grown * !id %in% 101:160, 10, moved),
       sizes = list(size, grown),
       before = size * rate, after = grown * rate * rlnorm(id, 0, 0.1))
}

sizes <- MU284[c("REV84", "ME84")]
equal <- rep(list(rep(1, nrow(MU284))), 2)
clusters <- list(old = pps(MU284$P75, 6, MU284$REG),
                 new = pps(MU284$P85, 1, MU284$CL),
                 before = MU284$ME84 / 7, after = MU284$RMT85)

drawn <- function(waves, title, ...) {
  c(waves, list(title = title, ways = c(...)))
}

list(
  towns = drawn(towns(sizes), "Towns", "most", "least", "systematic", "keyfitz",
                "keep", "rotate"),
  equal = drawn(towns(equal), "Towns, equal", "rotate"),
  clusters = drawn(clusters, "Towns, one per cluster", "most"),
  firms = drawn(firms(), "Firms", "most", "keep", "rotate", "avoid"),
  swiss = drawn(communes(), "Swiss", "keep", "rotate"),
  sorted = drawn(communes(swiss$POPTOT), "Swiss, sorted", "most", "keep",
                 "rotate"),
  resorted = drawn(communes(swiss$POPTOT, NULL), "Swiss, then sorted", "keep")
)
