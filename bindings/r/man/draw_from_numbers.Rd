\name{draw_from_numbers}
\alias{draw_from_numbers}
\title{Draw from permanent random numbers}
\description{
Draws one design's sample from the random numbers that a register keeps.
Poisson sampling takes each unit whose number is below its probability. Simple
random sampling takes the smallest numbers in each stratum. Certainty units are
always taken.
}
\usage{
draw_from_numbers(design, numbers)
}
\arguments{
\item{design}{A frame design whose \code{scheme} is \code{"poisson"} or
\code{"simple_random"}.}
\item{numbers}{A number from 0 to 1 for each row of its frame. The same numbers
make two samples overlap, and \code{1 - numbers} keeps them apart.}
}
\value{
A data frame as from \code{\link{draw_samples}}, for a design named
\code{selected}, with no seed.
}
\examples{
numbers <- c(0.81, 0.12, 0.47, 0.33, 0.95)
design <- design_pps(rep(1, 5), n = 2, scheme = "simple_random")
draw_from_numbers(design, numbers)
}
