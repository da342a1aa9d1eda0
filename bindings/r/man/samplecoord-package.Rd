\name{samplecoord-package}
\alias{samplecoord-package}
\alias{samplecoord}
\docType{package}
\title{Coordinate survey samples with exact inclusion probabilities}
\description{
Describe each survey with \code{\link{design_pps}}, \code{\link{design_pik}} or
\code{\link{design_listed}}. Make a plan with \code{\link{coordinate}}, draw
from it with \code{\link{draw_samples}}, and estimate through
\code{\link{as_svydesign}}. \code{vignette("samplecoord")} does all four on a
real frame.
}
\section{Keeping designs and plans}{
They are plain data with a format version, so they survive
\code{\link{saveRDS}} and go to parallel workers. A saved plan and a seed give
the same draw in another process, in a later release, and from the C library.
A release refuses a format that is newer than its own.

Read a plan through \code{\link[=summary.samplecoord_plan]{summary}}: its own
components may change.
}
\section{Long solves}{
After a second, a solve shows the time spent. Ctrl-C or Esc stops it, and so
does its \code{time_limit}. Progress is on in interactive use; set
\code{options(samplecoord.progress = )} to \code{TRUE} or \code{FALSE} to choose.
}
\section{Conditions}{
Errors have the class \code{samplecoord_error}, and warnings
\code{samplecoord_warning}.
}
\keyword{package}
