/**
  @file
  @brief Writes a data set from what coord_part_outputs kept. A sample goes beside its frame.
  @param _output The parameter that names it.
**/

%macro coord_part_write(_output);
  %local _name _existed _v;
  %if &_ok = 0 %then %return;

  /* SAS would keep an old data set that it may not replace, and report no error. */
  data _null_;
    length text $ 32767 name $ 256;
    text = symget("&_output");
    name = strip(scan(text, 1, '(', 'q'));
    existed = exist(trim(name));
    if countw(name, '.', 'q') > 1 then temporary = upcase(scan(name, 1, '.')) = 'WORK';
    else temporary = libref('user') ne 0 and upcase(getoption('user')) in (' ', 'WORK');
    kept = getoption('replace') = 'NOREPLACE' and not temporary;
    if prxmatch('/\breplace\s*=\s*yes/i', text) then kept = 0;
    if prxmatch('/\breplace\s*=\s*no/i', text) then kept = 1;
    if existed and kept then do;
      putlog 'ERROR: ' name 'exists, and NOREPLACE or REPLACE=NO protects it. Give another name.';
      call symputx('_ok', 0);
    end;
    call symputx('_name', name);
    call symputx('_existed', existed);
  run;
  %coord_part_ran()
  %if &_ok = 0 %then %return;

  /* If this step fails, SAS keeps any old data set. */
  data &&&_output;
    length _coord_text $ 1024;
    drop _coord_text _coord_number;
    %if &_output = out and %length(&_inputs) > 0 and &_macro ne coord_allocate
      and &_macro ne coord_register_dry_run %then %do;
      set work._coord_data(firstobs=1 obs=max);
    %end;
    %do _v = 1 %to &&_&_output._variables;
      %if &&_&_output._length&_v = 0 %then %do;
        link next_number;
        &&_&_output._name&_v = _coord_number;
      %end;
      %else %do;
        length &&_&_output._name&_v $ &&_&_output._length&_v;
        link next_text;
        &&_&_output._name&_v = _coord_text;
      %end;
    %end;
    return;

  next_number:
    set work._coord_&_output._numbers(firstobs=1 obs=max);
    return;

  next_text:
    set work._coord_&_output._texts(firstobs=1 obs=max);
    return;
  run;
  %coord_part_ran()
  %if &_ok = 0 and &_existed = 0 and %sysfunc(exist(&_name)) = 1 %then %do;
    proc delete data=&_name;
    run;
  %end;
%mend coord_part_write;
