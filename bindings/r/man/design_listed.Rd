\name{design_listed}
\alias{design_listed}
\alias{list_samples}
\title{Describe a survey by its possible samples}
\description{
A listed design names every sample that may occur. \code{design_listed} takes
your own list. \code{list_samples} makes the list of a standard design, with its
exact probabilities.
}
\usage{
design_listed(samples, prob = NULL, pik = NULL)

list_samples(design, time_limit = Inf)
}
\arguments{
\item{samples}{A list with a vector of units for each sample, which may be
empty. Units are all numbers or all text: rows, or ids.}
\item{prob}{A probability for each sample. They add to 1.}
\item{pik}{An inclusion probability for each unit, named by id or in the order of
units 1, 2, and so on. A plan needs \code{prob} or \code{pik}. If it has both,
they must agree.}
\item{design}{A frame design with a \code{scheme}; see \code{\link{design_pps}}.}
\item{time_limit}{The seconds after which to stop with an error.}
}
\details{
\code{list_samples} counts the samples first, and refuses more than a million.
}
\value{
A list of class \code{samplecoord_design}, with the components \code{samples}
and \code{prob}.
}
\seealso{\code{\link{coordinate}}, \code{\link{controlled_selection}}}
\examples{
design_listed(list(c("a", "b"), c("a", "c"), c("b", "c")), c(0.5, 0.3, 0.2))

design_listed(combn(4, 2, simplify = FALSE), pik = c(0.2, 0.4, 0.6, 0.8))

systematic <- list_samples(design_pps(1:4, n = 2, scheme = "systematic"))
systematic$samples
systematic$prob
}
