/**
  @file
  @brief Draws coordinated samples, and writes the frame back with their flags and weights.
  @details NAMES= and the parameters of a design, but for TAKE_ALL= and SORT=, are lists with an
  item for each design, or one for all. A period stands for none. COORD_RC becomes 0 on success.
  WORK data sets whose names begin with _coord_ are the macro's own, and it deletes them. It changes
  no system option.
  @param data= The frame, with a row for each unit.
  @param out= The frame with Selected_x, SelectionProb_x and SamplingWeight_x for each design x.
  @param size= Size variables. Without one, the probabilities are equal within each stratum.
  @param n= The sample size in each stratum: numbers, or variables that hold it.
  @param prob= Variables with inclusion probabilities, for designs without a size or sample size.
  @param strata= Character or numeric variables. Join several with an asterisk to cross them.
  @param names= The designs' names in the output. The default is 1, 2 and so on.
  @param goal= max to share units, or min to avoid overlap.
  @param given= For a redesign, the variable that is 1 in the old sample and 0 elsewhere.
  @param scheme= For a redesign, how the old sample was drawn.
  @param seed= A whole number from 0. The default comes from the clock.
  @param rate= In place of N=, the sampling rate in each stratum.
  @param sampsize= Data sets with a row for each stratum, and its sample size or rate.
  @param take_all= yes to take the whole of a stratum that has too few units.
  @param order= Variables along which to spread the sample. Join several with an asterisk.
  @param control= As ORDER=, but the sort is serpentine by default.
  @param sort= nest or serp.
  @param sample= In place of GIVEN=, a data set with the ids of the old sample.
  @param id= With SAMPLE= or RESPONDED=, the variables that identify a unit there and in the frame.
  @param outweights= A data set of replicate weights, as from coord_register_weights. Its rows are
  known by Survey, and by Row of the frame.
  @param replicates= The number of replicates in it.
  @param total= In place of N=, the sample size of all strata, allocated by SIZE= or else by units.
  @param neyman= A variable by which to allocate TOTAL= under Neyman's rule.
  @param min= The fewest units to allocate to a stratum, beside its certain ones. The default is 1.
  @param certain_above= A unit with a larger SIZE=, or else NEYMAN=, is certain.
  @param cluster= Variables whose rows with one value are drawn as one unit.
  @param groups= The number of groups to split the sample into. OUT= gets GroupID_x.
  @param reserves= The same for groups that are released in turn. Certain units are in the first.
  @param group= The groups that OUTWEIGHTS= is for. Join several with an asterisk.
  @param responded= For OUTWEIGHTS=, data sets that say who responded, as in coord_register_weights.
**/

%macro coord_select(data=, out=, size=, n=, prob=, strata=, names=, goal=max, given=,
  scheme=unknown, seed=, rate=, sampsize=, take_all=no, order=, control=, sort=, sample=, id=,
  outweights=, replicates=200, total=, neyman=, min=, certain_above=, cluster=, groups=, group=,
  responded=, reserves=);

  %global coord_seed coord_expected_overlap coord_bound coord_independent_overlap
    coord_variable_size_strata;
  %let coord_seed = ;
  %let coord_expected_overlap = ;
  %let coord_bound = ;
  %let coord_independent_overlap = ;
  %let coord_variable_size_strata = ;

  %coord_part_job(coord_select, _needed=data out, _inputs=data sample, _outputs=outweights out,
    _options=size n prob strata names goal given scheme seed rate sampsize take_all order control
      sort id replicates total neyman min certain_above cluster groups group responded reserves)
%mend coord_select;
