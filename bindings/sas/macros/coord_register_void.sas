/**
  @file
  @brief Cancels a survey of a register, however old.
  @details It stays in the file, but counts in no burden, and no later draw minds it unless it is
  named.
  @param register= The path of the register's file.
  @param name= The survey's name.
**/

%macro coord_register_void(register=, name=);
  %coord_part_job(coord_register_void, _needed=register name, _file=change,
    _options=name)
%mend coord_register_void;
