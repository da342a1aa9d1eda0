/**
  @file
  @brief Draws a survey from a register, and adds it to the register's file.
  @details The parameters of the design, from SIZE= to SORT= and from TOTAL= to RESERVES=, are as in
  coord_select. There is one design, so blanks may join stratum and sort variables too.
  @param register= The path of the register's file.
  @param name= The new survey's name.
  @param data= The frame, with a row for each unit.
  @param id= The character or numeric variables that identify a unit. CLUSTER= may take its place.
  @param out= The frame with Selected, SelectionProb and SamplingWeight.
  @param panel= The panel that this is the next wave of, or the first. A wave inherits ROTATE=,
  PATTERN=, AVOID=, GROUPS= and RESERVES=, and none ends one.
  @param replaces= The survey that this one corrects, which becomes void.
  @param closed= A data set of the units that only a survey has found closed, with the variables of
  the design. They stay in the draw, and are not selected.
  @param keep= Surveys whose units to keep, the most important first. Quote a name that has blanks.
  @param avoid= Surveys whose units to avoid.
  @param rotate= The share of the first kept survey to replace, from 0 to 1, such as 0.25 or 1/4.
  @param threads= How many strata to work on at once, or 0 for one on each processor.
  @param relations= A data set with Survey and Goal, and perhaps Priority, Weight and Rotate.
  @param within= The survey that this is a subsample of, or with PARENT= a further stage of.
  @param parent= The variables with the id of each row's unit in that survey.
  @param group= The groups of that survey to lie under, such as 1*2. The default is all.
  @param former= The variables with the id that a unit had before, or missing if it had no other.
  @param pattern= The waves in, out and in again, such as 2-2-2, or none. It holds for later waves,
  where KEEP= alone moves it on and ROTATE=0 only refreshes the sample.
**/

%macro coord_register_draw(register=, name=, data=, id=, out=, keep=, avoid=, rotate=, size=, n=,
  rate=, sampsize=, prob=, strata=, take_all=no, order=, control=, sort=, threads=1,
  relations=, total=, neyman=, min=, certain_above=, cluster=, groups=, within=, parent=, former=,
  pattern=, reserves=, group=, panel=, replaces=, closed=);

  %coord_part_job(coord_register_draw, _needed=register name data out, _file=change,
    _inputs=data relations closed, _outputs=out,
    _options=name id keep avoid rotate size n rate sampsize prob strata take_all order control
      sort threads total neyman min certain_above cluster groups within parent former pattern
      reserves group panel replaces)
%mend coord_register_draw;
