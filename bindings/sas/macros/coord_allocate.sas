/**
  @file
  @brief Shares a total sample size out among the strata, as TOTAL= does in coord_select.
  @details OUT= has the stratum variables, SampleSize, Units and Certain. It serves as SAMPSIZE=.
**/

%macro coord_allocate(data=, out=, total=, strata=, size=, neyman=, min=, certain_above=, cluster=);
  %coord_part_job(coord_allocate, _needed=data out total, _inputs=data, _outputs=out,
    _options=total strata size neyman min certain_above cluster)
%mend coord_allocate;
