/**
  @file
  @brief Frees the room that an old survey takes in a register's file.
  @details Its design and sample stay, but no later survey can keep or avoid it, and its standard
  errors are lost. A wave that shows who has served in a panel stays whole.
  @param register= The path of the register's file.
  @param name= The survey's name.
  @param force= Whether to shed it even if a panel or a further stage still needs it: yes or no.
  @param before= In place of NAME=, a date such as 2020-01-01. It sheds the surveys that were added
  before that day, apart from those that are still needed.
**/

%macro coord_register_shed(register=, name=, force=no, before=);
  %coord_part_job(coord_register_shed, _needed=register, _file=change,
    _options=name force before)
%mend coord_register_shed;
