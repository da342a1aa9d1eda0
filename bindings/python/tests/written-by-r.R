# Run in this folder, it writes a register and R's own view of it, for the tests to compare.
library(samplecoord)
id <- c(paste0("n", 1:6), paste0("Ö", 1:6))
design <- design_pps(rep(2:7, 2), n = 2, strata = substr(id, 1, 1), id = id)
register <- draw_survey(sample_register(seed = 1, histories = 16), "2025", design)
register <- draw_survey(register, "2026", design, keep = "2025", rotate = 0.5)
write_register(register, "written-by-r.coord", overwrite = TRUE)
columns <- c("id", "2025", "pik_2025", "2026", "pik_2026", "wave_2026")
write.csv(get_samples(register)[columns], "written-by-r.csv", row.names = FALSE)
