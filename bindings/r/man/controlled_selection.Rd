\name{controlled_selection}
\alias{controlled_selection}
\title{Avoid unwanted samples of one design}
\description{
Gives the samples that you mark the least probability that the inclusion
probabilities allow, by the linear programme of Rao and Nigam.
}
\usage{
controlled_selection(design, nonpreferred, keep = "inclusion",
                     time_limit = Inf)
}
\arguments{
\item{design}{A listed design; see \code{\link{design_listed}}.}
\item{nonpreferred}{\code{TRUE} or \code{FALSE} for each of
\code{design$samples}.}
\item{keep}{\code{"inclusion"} keeps the inclusion probabilities. \code{"joint"}
keeps the joint ones too, and so the variance of the Horvitz-Thompson estimator;
the design then needs \code{prob}.}
\item{time_limit}{The seconds after which to stop with an error.}
}
\value{
A plan, as from \code{\link{coordinate}}, for one design named \code{selected}.
}
\examples{
design <- list_samples(design_pps(rep(1, 6), n = 3, scheme = "simple_random"))
neighbours <- sapply(design$samples, function(units) all(diff(units) == 1))

plan <- controlled_selection(design, neighbours, keep = "joint")
plan
draw_samples(plan, seed = 1)
}
