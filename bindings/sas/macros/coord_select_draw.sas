/**
  @file
  @brief Solves and draws, into work._coord_result. Part of coord_select.
  @details It is one step, because SAS may unload the library between steps. It sets the figures
  and _ok of coord_select, or else coord_error.
**/

%macro coord_select_draw();
  %local _d _name _redesign;
  %let _redesign = %eval(%length(&given) > 0);

  data work._coord_result(keep=Selected_: SelectionProb_: SamplingWeight_:);
    length word $ 64 prefix $ 16 message $ 1024;
    array sizes[&_rows] _temporary_;
    array counts[&_rows] _temporary_;
    array strata[&_rows] _temporary_;
    %do _d = 1 %to &_designs;
      array pik&_d[&_rows] _temporary_;
    %end;
    %if &_redesign %then %do;
      array given[&_rows] _temporary_;
      array flags[&_rows] _temporary_;
    %end;
    %else %do;
      array flags[%eval(&_designs * &_rows)] _temporary_;
    %end;
    call missing(prefix, key, expected, bound, independent, varying);
    seed = &coord_seed;
    rc = 0;

    call coord_new(&_rows, &_designs, key, rc);
    word = symget('goal');
    call coord_set_goal(key, word, rc);

    %do _d = 1 %to &_designs;
      do row = 1 to &_rows;
        set work._coord_design&_d(firstobs=1 obs=max);
        sizes[row] = _coord_value;
        pik&_d[row] = _coord_value;
        counts[row] = _coord_count;
        strata[row] = _coord_label;
      end;
      %if %scan(&_kinds, &_d, %str( )) = size %then %do;
        if rc = 0 then do;
          call coord_pps(sizes, strata, counts, pik&_d, rc);
          if rc ne 0 then prefix = "design &_d:";
        end;
      %end;
      call coord_set_inclusion(key, &_d, pik&_d, rc);
      call coord_set_strata(key, &_d, strata, rc);
    %end;

    word = symget('scheme');
    call coord_set_scheme(key, 1, word, rc);
    %if &_redesign %then %do;
      do row = 1 to &_rows;
        set work._coord_frame(firstobs=1 obs=max keep=&given rename=(&given=_coord_given));
        given[row] = _coord_given;
      end;
      call coord_solve(key, 'successive', rc);
      call coord_draw_given(key, given, seed, flags, rc);
    %end;
    %else %do;
      call coord_solve(key, 'method2', rc);
      call coord_draw(key, seed, flags, rc);
    %end;

    %do _d = 1 %to &_designs;
      call coord_get_inclusion(key, &_d, pik&_d, rc);
    %end;
    call coord_get_figure(key, 'expected_overlap', expected, rc);
    call coord_get_figure(key, 'bound', bound, rc);
    call coord_get_figure(key, 'independent_overlap', independent, rc);
    call coord_get_figure(key, 'variable_size_strata', varying, rc);
    call coord_free(key, rc);

    if rc ne 0 then do;
      message = coord_message(rc);
      call symputx('coord_error', catx(' ', prefix, message));
      stop;
    end;

    do row = 1 to &_rows;
      %do _d = 1 %to &_designs;
        %let _name = %scan(&_names, &_d, %str( ));
        %if &_redesign = 0 %then %do;
          Selected_&_name = flags[(&_d - 1) * &_rows + row];
        %end;
        %else %if &_d = 1 %then %do;
          Selected_&_name = given[row];
        %end;
        %else %do;
          Selected_&_name = flags[row];
        %end;
        SelectionProb_&_name = pik&_d[row];
        if Selected_&_name = 1 then SamplingWeight_&_name = 1 / SelectionProb_&_name;
        else SamplingWeight_&_name = 0;
      %end;
      output;
    end;

    putlog "NOTE: The seed is &coord_seed..";
    putlog 'NOTE: The expected overlap is ' expected 'units. The bound is ' bound
      'and independent samples would share ' independent +(-1) '.';
    if varying > 0 then putlog 'WARNING: The sample size can vary in ' varying 'strata.';
    call symputx('coord_expected_overlap', expected);
    call symputx('coord_bound', bound);
    call symputx('coord_independent_overlap', independent);
    call symputx('coord_variable_size_strata', varying);
    call symputx('_ok', 1);
    stop;
  run;
%mend coord_select_draw;
