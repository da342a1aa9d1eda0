\name{draw_samples}
\alias{draw_samples}
\alias{conditional_probabilities}
\title{Draw from a plan}
\description{
\code{draw_samples} draws a sample for each design of a plan, or the second
sample given the first. \code{conditional_probabilities} gives each unit's
chance in that conditional draw.
}
\usage{
draw_samples(plan, seed = NULL, given = NULL)

conditional_probabilities(plan, given)
}
\arguments{
\item{plan}{From \code{\link{coordinate}} or \code{\link{controlled_selection}}.}
\item{seed}{A whole number from 0 to 2^53, which leaves R's random numbers
untouched. With \code{NULL}, one is taken from them, so that the draw follows
\code{\link{set.seed}}.}
\item{given}{The first design's sample as it was drawn, with its dead and
non-responding units. Give its ids (its rows, where the designs have no
\code{id}), or \code{TRUE} and \code{FALSE} or 1 and 0 for the rows of the first
design's frame. The plan must keep the first design, as those of
\code{"successive"}, \code{"transport"} and \code{"ipf"} do. A redesign needs it.}
}
\details{
A draw with \code{given} warns if the size of any new stratum will vary.

Weight by the inclusion probabilities, never by the conditional ones. The
conditional ones are simulated under the rule \code{random_numbers}, and exact
otherwise.

A plan whose last design is a frame design is solved again for each draw.
}
\value{
\code{draw_samples} gives a data frame with a row for each unit of the
population, and the seed in its attribute \code{"seed"}. It has the column
\code{id} and, for a design named \code{new}:
\item{new}{Whether the unit is in the sample.}
\item{pik_new}{Its inclusion probability.}
\item{weight_new}{\code{1 / pik_new} in the sample, and 0 outside it.}
\item{stratum_new}{Its stratum, as a factor, if the design has strata. It is
\code{NA} outside the design's frame.}

\code{conditional_probabilities} gives a number for each unit, named by id.
}
\seealso{\code{\link{as_svydesign}}}
\examples{
old <- design_pps(c(a = 5, b = 9, c = 4, d = 2), n = 2, id = letters[1:4],
                  scheme = "systematic")
# Unit a has died, and e is born.
new <- design_pps(c(7, 6, 3, 4), n = 2, id = letters[2:5])

draw_samples(coordinate(old = old, new = new), seed = 1)

redesign <- coordinate(old = old, new = new, method = "successive")
conditional_probabilities(redesign, given = c("b", "d"))
drawn <- draw_samples(redesign, given = c("b", "d"))
drawn
attr(drawn, "seed")
}
