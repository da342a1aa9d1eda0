/**
  @file
  @brief Writes the library's message to the log. Part of coord_select.
  @details The number of a stratum gives way to its values in the frame. The message never passes
  through the macro processor, which would trip on its quotes and semicolons.
**/

%macro coord_select_error();
  %local _d _tables;
  %do _d = 1 %to &_designs;
    %let _tables = &_tables work._coord_strata&_d(firstobs=1 obs=max);
  %end;

  data _null_;
    length message $ 1024;
    retain message start span wanted;
    set &_tables;
    if _n_ = 1 then do;
      message = symget('coord_error');
      pattern = prxparse('/stratum \d+/');
      call prxsubstr(pattern, message, start, span);
      if start = 0 then stop;
      wanted = input(substr(message, start + 8, span - 8), 32.);
    end;
    if _coord_label = wanted then do;
      message = substrn(message, 1, start - 1) || trim(_coord_text)
        || substrn(message, start + span);
      call symputx('coord_error', message);
      stop;
    end;
  run;

  data _null_;
    length message $ 1024;
    message = symget('coord_error');
    putlog 'ERROR: ' message;
  run;
%mend coord_select_error;
