# Prints the credit for each crate in the output of `cargo metadata`.

crates <- jsonlite::read_json(commandArgs(TRUE))$packages
cat("The source tarball bundles these Rust crates in src/core/vendor.tar.xz,",
    "each with its own licence files.", sep = "\n")
for (crate in Filter(function(crate) !is.null(crate$source), crates)) {
  authors <- sub(" *<.*>", "", unlist(crate$authors))
  if (length(authors) == 0) authors <- paste("The", crate$name, "developers")
  cat("\n", crate$name, " ", crate$version, " (", crate$license, ")\n  ",
      paste(authors, collapse = ", "), "\n", sep = "")
}
