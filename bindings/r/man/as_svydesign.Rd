\name{as_svydesign}
\alias{as_svydesign}
\title{Turn a drawn sample into a survey design}
\description{
Gives one design's sample as a \code{\link[survey]{svydesign}}, with its
weights, its strata and Brewer's approximation to the variance.
}
\usage{
as_svydesign(sample, design = NULL, data = NULL, id = NULL)
}
\arguments{
\item{sample}{From \code{\link{draw_samples}} or \code{\link{draw_from_numbers}}.}
\item{design}{The name or position of a design. It can be left out if there is
only one.}
\item{data}{A data frame with the survey's variables, for the sampled units at
least. With \code{NULL}, the variables are the columns of \code{sample}.}
\item{id}{The id of each row of \code{data}. It can be left out if the designs
had no \code{id} and \code{data} is their whole frame, in its order.}
}
\details{
Estimates of totals are unbiased. Their standard errors are approximate:
\itemize{
\item Certainty units form a stratum of their own, which adds no variance.
\item Strata with only one other sampled unit are collapsed in pairs, with a
warning. Pairs are neighbours by sampling interval under
\code{\link{design_pps}}, and else in the order of the strata. A single such
stratum joins its nearest neighbour. This tends to overstate the variance.
\item Where stratum sizes vary, as under Keyfitz's rule, the variance of a total
is understated, and there is a warning. A sample that was drawn by the scheme
\code{"poisson"} gets the exact Poisson estimator instead.
\item A listed design gets a warning. Use \code{\link{joint_probabilities}}.
\item Coordination can make a design's strata depend on each other, which the
estimator leaves out.
}
}
\value{
A survey design, for \code{\link[survey]{svytotal}} and its kin.
}
\examples{
states <- as.data.frame(state.x77)
plan <- coordinate(people = design_pps(states$Population, 4, state.region),
                   land = design_pps(states$Area, 2, state.division))
drawn <- draw_samples(plan, seed = 1)

if (requireNamespace("survey", quietly = TRUE)) {
  design <- as_svydesign(drawn, "people", data = states)
  survey::svytotal(~ I(Population * Illiteracy / 100), design)
}
}
