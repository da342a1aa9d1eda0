\name{hopeless_samples}
\alias{hopeless_samples}
\title{The samples that keep a plan from the bound}
\description{
A listed sample is hopeless if it loses overlap against the bound whichever
sample of the other design it is drawn with. A plan that gives it any
probability misses the bound. This depends on the designs and the goal, and not
on the method.
}
\usage{
hopeless_samples(plan)
}
\arguments{
\item{plan}{A plan for two listed designs.}
}
\value{
For each design, the positions of the hopeless samples in its list.
}
\examples{
old <- design_listed(list(1, 2, c(1, 2), NULL), c(0.3, 0.3, 0.2, 0.2))
new <- design_listed(list(1, 2), c(0.5, 0.5))
plan <- coordinate(old = old, new = new, method = "transport")
old$samples[hopeless_samples(plan)$old]
}
