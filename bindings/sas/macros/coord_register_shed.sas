/**
  @file
  @brief Frees the room that an old survey takes in a register's file.
  @details Its design and sample stay, but no later survey can keep or avoid it. A wave that shows
  who has served in a panel stays whole.
  @param register= The path of the register's file.
  @param name= The survey's name.
  @param force= Whether to shed it even if a panel or a further stage still needs it: yes or no.
**/

%macro coord_register_shed(register=, name=, force=no);
  %coord_part_job(coord_register_shed, _needed=register name, _file=change,
    _options=name force)
%mend coord_register_shed;
