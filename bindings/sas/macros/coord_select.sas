/**
  @file
  @brief Draws coordinated samples, and writes the frame back with their flags and weights.
  @details SIZE=, N=, PROB=, STRATA= and NAMES= are lists with an item for each design, or one for
  all. A period stands for none. COORD_RC becomes 0 on success. WORK data sets whose names begin
  with _coord_ are the macro's own, and it deletes them. It changes no system option.
  @param data= The frame, with a row for each unit.
  @param out= The frame with Selected_x, SelectionProb_x and SamplingWeight_x for each design x.
  @param size= Size variables, for probabilities proportional to size.
  @param n= With SIZE=, the sample size in each stratum: numbers, or variables that hold it.
  @param prob= Variables with inclusion probabilities, for designs without SIZE=.
  @param strata= Character or numeric variables. Join several with an asterisk to cross them.
  @param names= The designs' names in the output. The default is 1, 2 and so on.
  @param goal= max to share units, or min to avoid overlap.
  @param given= For a redesign, the variable that is 1 in the old sample and 0 elsewhere.
  @param scheme= For a redesign, how the old sample was drawn.
  @param seed= A whole number from 0. The default comes from the clock.
**/

%macro coord_select(data=, out=, size=, n=, prob=, strata=, names=, goal=max, given=,
  scheme=unknown, seed=);

  %global coord_rc coord_error coord_seed coord_expected_overlap coord_bound
    coord_independent_overlap coord_variable_size_strata;
  %local _ok _last _rows _designs _kinds _values _counts _strata _names _out _out_existed _d;
  %let coord_rc = 1;
  %let coord_error = ;
  %let coord_seed = ;
  %let coord_expected_overlap = ;
  %let coord_bound = ;
  %let coord_independent_overlap = ;
  %let coord_variable_size_strata = ;
  %let _last = &syslast;

  %if %length(%superq(data)) = 0 or %length(%superq(out)) = 0 %then %do;
    %put ERROR: Give the frame as DATA= and the output as OUT=.;
    %goto finish;
  %end;
  %if %sysfunc(exist(work.coord_wrappers)) = 0 %then %do;
    %put ERROR: Run the macro coord_setup first.;
    %goto finish;
  %end;

  /* A view, or a data set with options, is read once, so every step sees the same rows. */
  data work._coord_frame;
    set &data;
  run;
  %if &syserr > 4 %then %goto finish;

  %let _ok = 0;
  %coord_select_check()
  %if &_ok = 0 %then %goto finish;

  %do _d = 1 %to &_designs;
    %coord_select_design(&_d)
    %if &syserr > 4 %then %goto finish;
  %end;

  %let _ok = 0;
  %coord_select_draw()
  %if &syserr > 4 %then %goto finish;
  %if &_ok = 0 %then %do;
    %coord_select_error()
    %goto finish;
  %end;

  /* Only now is the output touched. If this step fails, SAS keeps any old data set. */
  data &out;
    set work._coord_frame(firstobs=1 obs=max);
    set work._coord_result(firstobs=1 obs=max);
  run;
  %if &syserr <= 4 %then %let coord_rc = 0;
  %else %if &_out_existed = 0 and %sysfunc(exist(&_out)) = 1 %then %do;
    proc delete data=&_out;
    run;
  %end;

%finish:
  proc datasets library=work memtype=data nolist nowarn;
    delete _coord_:;
  quit;

  %if &coord_rc ne 0 %then %do;
    %put ERROR: coord_select stopped, and wrote no output.;
    %let syslast = &_last;
    %if &syscc < 8 %then %let syscc = 8;
  %end;
%mend coord_select;
