\name{summary.samplecoord_plan}
\alias{summary.samplecoord_plan}
\alias{print.samplecoord_plan}
\alias{print.summary.samplecoord_plan}
\alias{plot.samplecoord_plan}
\title{What a plan gained, and what it cost}
\description{
\code{print} gives the expected overlap beside the bound and independence, and
anything to beware of. \code{summary} adds the tables. \code{plot} shows a listed
plan as a heat map, a frame plan or redesign as overlap by stratum against
independence, and controlled selection as probabilities before and after.
}
\usage{
\method{summary}{samplecoord_plan}(object, ...)

\method{print}{samplecoord_plan}(x, ...)

\method{plot}{samplecoord_plan}(x, design = NULL, main = NULL, ...)
}
\arguments{
\item{object, x}{A plan.}
\item{design}{The name or position of the frame design whose strata to show.
\code{NULL} is the last that has strata.}
\item{main}{A title, in place of the usual one.}
\item{\dots}{Not used.}
}
\value{
\code{print} and \code{plot} give the plan, invisibly. \code{summary} gives a
list. With more than two designs, an overlap is the sum over all pairs of them.
\item{expected_overlap}{The expected number of shared units.}
\item{bound}{The best that the inclusion probabilities allow.}
\item{independent_overlap}{That of independent samples.}
\item{overlap_standard_error}{0, unless the expected overlap is simulated.}
\item{nonpreferred_probability}{The probability of a pair of samples that loses
overlap against the bound or, in controlled selection, of a marked sample. It is
\code{NA} for a redesign.}
\item{inclusion_error}{The largest move made to a given probability so that
they add up.}
\item{variable_size_strata}{The number of strata whose sample size varies. A
redesign counts only the new ones.}
\item{units}{A data frame with each unit's \code{id}, its inclusion
probabilities, and its part of the \code{overlap} and of the \code{independent}
overlap. With two designs, that is its probability of being in both samples.}
\item{strata}{For each design, a data frame with the \code{n}, \code{overlap} and
\code{independent} overlap of each \code{stratum}. The new design of a redesign
also has each stratum's \code{rule}; see \code{\link{coordinate}}.}
These are \code{NULL} unless the designs are listed:
\item{samples}{For each design, a data frame with the \code{units} of each
sample, and its probability \code{before} and \code{after} coordination.}
\item{pairs}{The plan itself, for two designs: positions in the \code{first} and
\code{second} list, and the \code{prob} of drawing them together.}
\item{unmet_pairs}{For each design, the number of pairs of units that are never
sampled together. Unless it is 0, no unbiased variance estimator exists.}
}
\examples{
states <- as.data.frame(state.x77)
plan <- coordinate(people = design_pps(states$Population, 3, state.region),
                   land = design_pps(states$Area, 2, state.division))
summary(plan)
summary(plan)$expected_overlap
plot(plan)

listed <- coordinate(
  old = list_samples(design_pps(c(3, 4, 5, 8), 2, scheme = "sampford")),
  new = list_samples(design_pps(c(6, 4, 5, 3), 2, scheme = "sampford")),
  method = "ipf"
)
summary(listed)$pairs
plot(listed)
}
