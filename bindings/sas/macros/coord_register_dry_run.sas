/**
  @file
  @brief Tells what coord_register_draw would give on average.
  @details It shows no unit, and changes nothing. The other parameters are those of
  coord_register_draw.
  @param out= The expected overlap with each related survey or, with PRECISION=, each variable's
  Total, Se and Cv.
  @param precision= Numeric variables of the frame.
**/

%macro coord_register_dry_run(register=, name=, data=, id=, out=, keep=, avoid=, rotate=, size=,
  n=, rate=, sampsize=, prob=, strata=, take_all=no, order=, control=, sort=, threads=1,
  relations=, total=, neyman=, min=, certain_above=, cluster=, groups=, within=, parent=, former=,
  pattern=, reserves=, group=, panel=, replaces=, closed=, precision=);

  %coord_part_job(coord_register_dry_run, _needed=register name data out, _file=read,
    _inputs=data relations closed, _outputs=out,
    _options=name id keep avoid rotate size n rate sampsize prob strata take_all order control
      sort threads total neyman min certain_above cluster groups within parent former pattern
      reserves group panel replaces precision)
%mend coord_register_dry_run;
