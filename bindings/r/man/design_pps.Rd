\name{design_pps}
\alias{design_pps}
\alias{design_pik}
\alias{inclusion_probabilities}
\alias{print.samplecoord_design}
\title{Describe a survey on a frame}
\description{
A frame design has inclusion probabilities and strata. Any sample with the right
size in each stratum is acceptable. \code{design_pik} takes the probabilities as
given. \code{design_pps} makes them proportional to a size measure, and
\code{inclusion_probabilities} gives those probabilities alone.
}
\usage{
design_pps(size, n, strata = NULL, id = NULL, scheme = NULL)

design_pik(pik, strata = NULL, id = NULL, scheme = NULL)

inclusion_probabilities(size, n, strata = NULL)
}
\arguments{
\item{size}{A number from 0 up for each unit. A size of 0 leaves the unit out.
Equal sizes give equal probabilities.}
\item{n}{The sample size in each stratum, from 0 to the number of its units of
positive size. One number serves for every stratum. A named vector or a
\code{table} goes by its names. See Details.}
\item{pik}{An inclusion probability from 0 to 1 for each unit.}
\item{strata}{Each unit's stratum, as text, numbers, a factor or a labelled
vector from \pkg{haven}, with no \code{NA} or blank. \code{NULL} is one stratum.}
\item{id}{Each unit's own number or text, by which \code{\link{coordinate}}
matches frames. With \code{NULL}, a unit goes by its row.}
\item{scheme}{How each stratum is drawn, independently of the others:
\code{"simple_random"}, \code{"systematic"} (in the order of this frame),
\code{"sampford"}, \code{"max_entropy"} or \code{"poisson"}. \code{NULL} means
unknown. It matters only to the old design of a redesign, to
\code{\link{list_samples}} and to \code{\link{draw_from_numbers}}, and those
check it against the probabilities.}
}
\details{
A unit whose probability would exceed 1 gets 1, and the others in its stratum
share what is left.

Several values of \code{n} without names follow the levels of a factor, and else
the sorted strata. Where your locale sorts text otherwise than by its character
codes, names are required. Unused levels need no \code{n}, and may have 0.
Labelled strata can be named by their values or by their labels. An \code{n} that
is not whole is an expected size, and gives a warning.

Where the probabilities of a stratum do not add to a whole number, its sample
size is that sum rounded up or down. If moving each by about 1e-6 or less makes
the sum whole, as after a file with six decimals, the plan makes that move and
reports it.
}
\value{
\code{inclusion_probabilities} gives a number for each unit. The others give a
list of class \code{samplecoord_design}, whose \code{pik} has those numbers.
}
\seealso{\code{\link{coordinate}}, \code{\link{design_listed}}}
\examples{
inclusion_probabilities(c(10, 20, 100), n = 2)

region <- c("north", "north", "north", "south", "south")
design_pps(c(12, 30, 18, 7, 21), n = c(south = 1, north = 2), strata = region)

design_pik(c(0.5, 0.5, 0.4), id = c("Aarau", "Baden", "Chur"))
}
