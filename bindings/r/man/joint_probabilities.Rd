\name{joint_probabilities}
\alias{joint_probabilities}
\title{Joint inclusion probabilities under a listed plan}
\description{
The exact probability that a design's sample holds both of two units. Where none
is 0, they give an unbiased variance estimator.
}
\usage{
joint_probabilities(plan, design = NULL)
}
\arguments{
\item{plan}{A plan for listed designs.}
\item{design}{The name or position of a design. It can be left out if there is
only one.}
}
\value{
A symmetric matrix, named by id, with the inclusion probabilities on its diagonal.
}
\examples{
plan <- coordinate(
  old = list_samples(design_pps(c(3, 4, 5, 8), 2, scheme = "sampford")),
  new = list_samples(design_pps(c(6, 4, 5, 3), 2, scheme = "sampford")),
  method = "transport"
)
joint <- joint_probabilities(plan, "new")
joint

if (requireNamespace("survey", quietly = TRUE)) {
  drawn <- draw_samples(plan, seed = 1)
  drawn$y <- c(61, 38, 55, 29)
  design <- survey::svydesign(
    ~1, fpc = ~pik_new, data = drawn[drawn$new, ], variance = "YG",
    pps = survey::ppsmat(joint[drawn$new, drawn$new])
  )
  survey::svytotal(~y, design)
}
}
