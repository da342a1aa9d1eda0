# Columns as people bring them, turned into plain vectors.

# The core checks what the values mean. These checks are about their form.
as_column <- function(x, name) {
  if (is.data.frame(x) && ncol(x) == 1) x <- x[[1]]
  if (is.null(x)) {
    fail("`", name, "` is NULL; check the name of the column")
  }
  if (!is.atomic(x) || NCOL(x) > 1 || length(dim(x)) > 2) {
    fail("`", name, "` must be one vector, such as frame$column")
  }
  # Without its package's methods, such a column reads as tiny doubles.
  if (inherits(x, "integer64") && !requireNamespace("bit64", quietly = TRUE)) {
    fail("`", name, "` is of class integer64, which needs the bit64 package: ",
         "install.packages(\"bit64\")")
  }
  x
}

is_one_column <- function(x) {
  if (is.data.frame(x) || is.matrix(x)) ncol(x) == 1 else
    !is.list(x) || inherits(x, "POSIXlt")
}

# One column or several, under the names that messages give them.
named_columns <- function(x, name) {
  if (is_one_column(x)) {
    return(if (!is.null(x)) stats::setNames(list(x), name))
  }
  if (is.matrix(x)) x <- as.data.frame(x)
  if (length(x) == 0) fail("`", name, "` has no column; give one, or NULL")
  given <- if (is.null(names(x))) character(length(x)) else names(x)
  stats::setNames(as.list(x), make.unique(ifelse(
    nzchar(given), paste0(name, "$", given),
    paste0(name, "[[", seq_along(x), "]]")
  )))
}

# Other packages take a matrix of coordinates, and spread a sample over the map.
check_not_coordinates <- function(order) {
  if (is.matrix(order) && ncol(order) > 1 &&
        2 * length(unique(order[, 1])) > nrow(order)) {
    fail("`order` is a matrix, and would in effect sort by its first column ",
         "alone, which has few ties; to spread over a map, cut that into ",
         "bands, as in list(cut(x, 10), y) with `serpentine = TRUE`")
  }
}

# A column's names may be row names, as in what rowsum() gives.
names_of <- function(x) {
  if (is.data.frame(x)) {
    if (is.character(attr(x, "row.names"))) row.names(x)
  } else if (is.matrix(x)) {
    rownames(x)
  } else {
    names(x)
  }
}

check_length <- function(x, name, wanted, thing = "unit") {
  if (length(x) != wanted) {
    fail("`", name, "` has ", count_of(length(x), "value"), "; give ", wanted,
         ", one for each ", thing)
  }
}

check_complete <- function(missing, name, remedy, id = NULL) {
  if (any(missing)) {
    fail("`", name, "` is missing in ", name_rows(which(missing), id), "; ",
         remedy)
  }
}

# With no `remedy`, missing values are left for the core to name.
as_numbers <- function(x, name, remedy, id = NULL) {
  x <- as_column(x, name)
  if (!is.null(id)) check_length(id, "id", length(x))
  if (is.character(x) || is.factor(x)) refuse_text(as.character(x), name, id)
  if (!is.null(remedy)) check_complete(is.na(x), name, remedy, id)
  if (!is.numeric(x) && !all(is.na(x))) {
    fail("`", name, "` must be numbers, not ", class(x)[1],
         "; convert it with as.numeric()")
  }
  as.double(if (inherits(x, "integer64")) x else as_cells(x))
}

refuse_text <- function(x, name, id) {
  x <- as_utf8(x)
  rows <- which(is.na(suppressWarnings(as.numeric(x))) & !is.na(x))
  remedy <- "convert it with as.numeric(as.character(x))"
  if (length(rows) == 0) {
    fail("`", name, "` is text, not numbers, in ",
         name_rows(seq_along(x), id), "; ", remedy)
  }
  fail("`", name, "` is text, and holds no number in ", name_rows(rows, id),
       "; correct ", some_of(unique(x[rows]), most = 3), ", then ", remedy)
}

as_utf8 <- function(x) {
  if (!l10n_info()[["UTF-8"]]) {
    # In the C locale, text from a UTF-8 file arrives with no encoding.
    foreign <- Encoding(x) == "unknown" & is.na(iconv(x, "", "UTF-8"))
    Encoding(x)[foreign & validUTF8(x)] <- "UTF-8"
  }
  enc2utf8(x)
}

# Ids and strata are plain numbers or UTF-8 text, so that they match and sort
# alike in every locale.
as_keys <- function(x) {
  if (inherits(x, "haven_labelled")) x <- unclass(x)
  if (is.numeric(x) && !inherits(x, "integer64")) {
    return(as.vector(unclass(x)))
  }
  as_utf8(as.character(x))
}

# The same, with NA for each value that its class takes for missing.
as_cells <- function(x) {
  if (is.object(x)) replace(as_keys(x), is.na(x), NA) else as_keys(x)
}

# Numbers or text that sort as the column does.
as_sort_key <- function(x, name, units) {
  if (inherits(x, "POSIXlt")) x <- as.POSIXct(x)
  x <- as_column(x, name)
  if (is.character(x) && length(x) < min(units, 10)) {
    fail("`", name, "` has ", count_of(length(x), "value"), "; give the ",
         "columns and not their names, as in frame[c(\"region\", \"size\")]")
  }
  if (is.character(x) || is.factor(x)) {
    text <- as_cells(x)
    # Levels in the order of their text go as text, which may spell numbers.
    by_text <- !is.unsorted(order(as_utf8(c(levels(x), character())),
                                  method = "radix"))
    return(if (by_text) text else replace(as.double(x), is_absent(x, text), NA))
  }
  key <- if (inherits(x, "integer64")) bit64::rank.integer64(x) else
    if (is.complex(x)) xtfrm(x) else unclass(x)
  replace(as.double(key), is.na(x), NA)
}

# A blank is how SAS, SPSS and CSV files write missing text.
is_absent <- function(x, keys) {
  is.na(x) | is.na(keys) | (if (is.character(keys)) !nzchar(keys) else FALSE)
}
