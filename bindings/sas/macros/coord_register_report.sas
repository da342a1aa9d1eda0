/**
  @file
  @brief Writes what a register knows to a data set. It does not change the register.
  @param register= The path of the register's file.
  @param report= register, surveys, strata, relations, overlaps, exceptions, samples, weights,
  units, burden, fairness or log.
  @param out= The data set to write.
  @param name= A survey, to get only the rows about it. The burden is of all surveys.
**/

%macro coord_register_report(register=, report=, out=, name=);
  %coord_part_job(coord_register_report, _needed=register report out, _file=read, _outputs=out,
    _options=report name)
%mend coord_register_report;
