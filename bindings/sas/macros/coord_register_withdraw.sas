/**
  @file
  @brief Takes the last survey out of a register's file, so that only the log shows it.
  @param register= The path of the register's file.
  @param name= The name of its last survey.
**/

%macro coord_register_withdraw(register=, name=);
  %coord_part_job(coord_register_withdraw, _needed=register name, _file=change,
    _options=name)
%mend coord_register_withdraw;
