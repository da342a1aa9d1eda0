/**
  @file
  @brief Makes an empty register in a new file.
  @param register= The path of the file, which must not exist.
  @param seed= A whole number from 0, for all its surveys. The default comes from the clock.
  @param histories= From 1 to 65536, or 0 for the library's default.
**/

%macro coord_register_create(register=, seed=, histories=0);
  %global coord_seed;
  %coord_part_job(coord_register_create, _needed=register, _file=create,
    _options=seed histories)
%mend coord_register_create;
