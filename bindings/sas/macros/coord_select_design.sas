/**
  @file
  @brief Takes one design's columns from the frame, in its order. Part of coord_select.
  @details The library needs numbers for strata. Each gets one that no stratum of another design
  has, and a second data set keeps its values, so that an error can show them.
  @param design The number of the design.
**/

%macro coord_select_design(design);
  %local _variables _variable _keys _count _v;
  %let _variables = %scan(&_strata, &design, %str( ));
  %let _count = %eval(%sysfunc(countc(&_variables, *)) + 1);
  %let _keys = "%scan(&_variables, 1, *)";
  %do _v = 2 %to &_count;
    %let _keys = &_keys, "%scan(&_variables, &_v, *)";
  %end;

  data work._coord_design&design(keep=_coord_value _coord_count _coord_label)
    work._coord_strata&design(keep=_coord_label _coord_text);
    length _coord_label 8 _coord_text $ 256;
    set work._coord_frame(firstobs=1 obs=max);
    _coord_value = %scan(&_values, &design, %str( ));
    _coord_count = %scan(&_counts, &design, %str( ));

    %if "&_variables" = "." %then %do;
      _coord_label = (&design - 1) * &_rows + 1;
      _coord_text = 'the frame';
      if _n_ = 1 then output work._coord_strata&design;
    %end;
    %else %do;
      if _n_ = 1 then do;
        declare hash _coord_seen();
        _coord_seen.definekey(&_keys);
        _coord_seen.definedata('_coord_label');
        _coord_seen.definedone();
      end;

      /* A missing stratum stays missing, and the library names its row. */
      if cmiss(of %sysfunc(translate(&_variables, %str( ), *))) > 0 then _coord_label = .;
      else if _coord_seen.find() ne 0 then do;
        _coord_label = (&design - 1) * &_rows + _n_;
        _coord_seen.add();
        _coord_text = 'stratum';
        %do _v = 1 %to &_count;
          %let _variable = %scan(&_variables, &_v, *);
          _coord_text = catx(' ', _coord_text, cats("&_variable", '=', &_variable));
        %end;
        output work._coord_strata&design;
      end;
    %end;

    output work._coord_design&design;
  run;
%mend coord_select_design;
