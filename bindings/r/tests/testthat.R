library(testthat)
library(samplecoord)

test_check("samplecoord")
