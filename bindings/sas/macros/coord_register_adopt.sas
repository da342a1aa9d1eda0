/**
  @file
  @brief Adds a sample that is already in the field to a register's file.
  @details The parameters from SIZE= to SORT= and from TOTAL= on give the design as it was drawn, as
  in coord_register_draw. Say how it was drawn by SCHEME=, by SCHEME= with NUMBERS=, by RERUNS= or
  by SAMPLES=. With CLUSTER=, those data sets and SAMPLE= have the clusters as their ids.
  @param register= The path of the register's file.
  @param name= The survey's name.
  @param data= The whole frame that the sample was drawn from.
  @param id= The character or numeric variables by which the register knows a unit.
  @param sample= A data set with the ids of the sample, such as the output of SURVEYSELECT.
  @param given= In place of SAMPLE=, the variable that is 1 in the sample and 0 elsewhere.
  @param scheme= simple_random, systematic, sampford, max_entropy or poisson. With NUMBERS=, it is
  simple_random, poisson, pareto or sequential_poisson.
  @param numbers= The variable with the permanent random numbers.
  @param start= Where on the circle from 0 to 1 the selection began.
  @param direction= 1 if it went up from there, or -1 if it went down.
  @param reruns= A data set with the ids of other runs of the same program, numbered from 1 in the
  variable Replicate. There is one fewer than the register has histories.
  @param keep= The wave before this one, if it is part of a panel. Adopt the waves in their order.
  @param panel= The panel that it is the next wave of, or the first, in place of KEEP=.
  @param samples= The possible samples of a listed design, with Sample, the id and Prob. It needs
  no DATA=.
**/

%macro coord_register_adopt(register=, name=, data=, id=, sample=, given=, scheme=unknown,
  numbers=, start=0, direction=1, reruns=, size=, n=, rate=, sampsize=, prob=, strata=,
  take_all=no, order=, control=, sort=, keep=, samples=, total=, neyman=, min=, certain_above=,
  cluster=, groups=, within=, parent=, former=, pattern=, reserves=, group=, panel=);

  %coord_part_job(coord_register_adopt, _needed=register name, _file=change,
    _inputs=data sample reruns samples,
    _options=name id given scheme numbers start direction size n rate sampsize prob strata
      take_all order control sort keep total neyman min certain_above cluster groups within parent
      former pattern reserves group panel)
%mend coord_register_adopt;
