\name{coordinate}
\alias{coordinate}
\title{Plan samples with the most or the least overlap}
\description{
Finds a way to draw the samples of several designs together. Their expected
overlap is the best that the method allows, and every unit keeps its inclusion
probability in each design.
}
\usage{
coordinate(..., goal = "max", method = "method2", objective = "overlap",
           time_limit = Inf)
}
\arguments{
\item{\dots}{Designs, each under the name that its sample is to have. Without
names they are \code{design1}, \code{design2} and so on. There are two, except
that \code{"method2"} takes any number of frame designs to minimise, or just one.}
\item{goal}{\code{"max"} to share as many units as possible, or \code{"min"} to
share as few.}
\item{method}{One of the methods below.}
\item{objective}{What \code{"method2"} optimises on listed designs:
\code{"overlap"}, or \code{"nonpreferred"} for the least probability of a pair
of samples that loses overlap against the bound. Other methods ignore it.}
\item{time_limit}{The seconds after which to stop with an error.}
}
\section{Methods}{
\tabular{lll}{
\code{method} \tab Designs \tab Keeps, besides the inclusion probabilities\cr
\code{"method2"} \tab all frame, or both listed \tab the stratum sizes, or the lists\cr
\code{"successive"} \tab any, then frame; or both listed \tab the whole first design\cr
\code{"method1"} \tab both listed \tab a design with no hopeless sample\cr
\code{"transport"} \tab both listed \tab both designs, on few pairs of samples\cr
\code{"ipf"} \tab both listed \tab both designs, with the greatest entropy
}
On frame designs \code{"method2"} always reaches the bound. With two, the
overlap of every single draw is the bound rounded up or down. A listed design
needs \code{prob} to be kept.
}
\section{A sample that is already in the field}{
Use \code{"successive"} with the old design first, and pass the old sample to
\code{\link{draw_samples}} as \code{given}. If the new design is a frame design
this is a redesign, and each new stratum gets the first rule that is exact for it:
\describe{
\item{\code{optimal}}{The old design is listed or has a \code{scheme}, and the
old sample has few enough outcomes in the stratum. The size is fixed, and the
overlap is the best that allows.}
\item{\code{random_numbers}}{The old scheme is \code{"simple_random"}, and the
new probabilities in the stratum are equal. The size is fixed. The expected
overlap is a simulated estimate.}
\item{\code{keyfitz}}{Anything else. The bound is reached, but the size varies.}
}
}
\section{Matching frames}{
Frames without \code{id} are matched by row. Frames with \code{id} may differ in
rows and in order. A unit that a frame lacks has probability 0 there.

A draw depends on the order of the units, and on which of them share a stratum.
It does not depend on the labels, or on the locale. The units are those of the
first frame in its own order, then those that each later frame adds in its own
order, then any that occur only in the samples of designs without \code{pik},
sorted by number or character code. To repeat a draw from C, use that order, and
put the units that a stratified frame lacks in one more stratum.
}
\value{
A list of class \code{samplecoord_plan}, to print, summarise, plot and draw from.
}
\seealso{
\code{\link{draw_samples}}, \code{\link{summary.samplecoord_plan}},
\code{\link{hopeless_samples}}
}
\examples{
states <- as.data.frame(state.x77)
people <- design_pps(states$Population, n = 3, strata = state.region)
land <- design_pps(states$Area, n = 2, strata = state.division)

coordinate(people = people, land = land)
coordinate(people = people, land = land, goal = "min")

# A redesign: the first sample was drawn by Sampford's method.
old <- design_pps(states$Population, 3, state.region, scheme = "sampford")
coordinate(old = old, new = land, method = "successive")
}
