/**
  @file
  @brief Writes replicate weights that are coordinated across some surveys of a register.
  @details OUT= has Survey, Id, SamplingWeight, RepWt_1 onwards, JKCoefficient and DF. The last two
  are for JKCOEFS= and DF= in the REPWEIGHTS statement, and COORD_JKCOEF and COORD_DF get them too.
  @param register= The path of the register's file, which does not change.
  @param surveys= The names of the surveys, with quotes round any that has a blank.
  @param out= The data set to write, with a row for each sampled unit of each survey.
  @param replicates= The number of replicates.
  @param group= The groups to weight: an item such as 1*2*3 for each survey, or one for all. A
  period is the whole survey. A survey may come twice, with groups that are apart.
  @param responded= Data sets that say who responded: one for each survey, or one for all. A period
  stands for none. Each has the respondents' ids, or every sampled unit with Responded and perhaps
  Class and Size. OUT= then has only the respondents, with weights that are raised.
  @param id= The variables of those that identify a unit, unless that is Id or their only other one.
**/

%macro coord_register_weights(register=, surveys=, out=, replicates=200, group=, responded=, id=);
  %coord_part_job(coord_register_weights, _needed=register surveys out, _file=read, _outputs=out,
    _options=surveys replicates group responded id)
%mend coord_register_weights;
