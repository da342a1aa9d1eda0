# Runs lintr's default linters on all R code. The package must be installed.

library(samplecoord)

files <- list.files(c("bindings/r", "benches"), "[.](R|Rmd)$", recursive = TRUE,
                    full.names = TRUE)
lints <- Filter(length, lapply(files, lintr::lint))
invisible(lapply(lints, print))
quit(status = length(lints) > 0)
