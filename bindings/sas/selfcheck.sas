/**
  @file
  @brief Solves known problems, and writes PASS or FAIL to the log for each.
  @details Run it once at a new site, after coord_setup. Its last problems are wrong on purpose,
  so the log has four ERROR lines and a WARNING even when all is well.
**/

%let check_passed = 0;
%let check_failures = 0;

%macro check_verdict(what);
  %if &check_passed = 1 %then %put PASS: &what;
  %else %do;
    %put FAIL: &what;
    %let check_failures = %eval(&check_failures + 1);
  %end;
  %let check_passed = 0;
%mend check_verdict;

%macro check_delete();
  data _null_;
    length fileref $ 8;
    fileref = ' ';
    ignored = filename(fileref, symget('check_file'));
    ignored = fdelete(fileref);
    ignored = filename(fileref, ' ');
  run;
%mend check_delete;

%macro check_summary();
  %if &check_failures = 0 %then %put PASS: libcoord works in this SAS.;
  %else %do;
    %put FAIL: &check_failures of the checks failed. Do not use the samples.;
    %if &syscc < 8 %then %let syscc = 8;
  %end;
%mend check_summary;

/* The example of Matei and Skinner (2009). */
data _null_;
  array old_sizes[12] _temporary_ (1 1 1 1 1 2 2 2 2 2 2 0);
  array old_members[17] _temporary_ (1 2 3 4 5 1 4 1 5 2 4 2 5 3 4 3 5);
  array old_probs[12] _temporary_ (.15 .018 .012 .24 .04 .3 .05 .036 .006 .024 .004 .12);
  array new_sizes[5] _temporary_ (1 1 1 1 1);
  array new_members[5] _temporary_ (1 2 3 4 5);
  array new_probs[5] _temporary_ (.4 .15 .05 .3 .1);
  array firsts[60] _temporary_;
  array seconds[60] _temporary_;
  array probs[60] _temporary_;
  call missing(key, transport, method2, pairs);
  rc = 0;
  call coord_new(5, 2, key, rc);
  call coord_set_samples(key, 1, old_sizes, old_members, old_probs, rc);
  call coord_set_samples(key, 2, new_sizes, new_members, new_probs, rc);
  call coord_solve(key, 'transport', rc);
  call coord_get_figure(key, 'expected_overlap', transport, rc);
  call coord_solve(key, 'method2', rc);
  call coord_get_figure(key, 'expected_overlap', method2, rc);
  call coord_plan_size(key, pairs, rc);
  call coord_get_plan(key, firsts, seconds, probs, rc);
  call coord_free(key, rc);
  if rc ne 0 then stop;
  total = 0;
  do pair = 1 to pairs;
    total = total + probs[pair];
  end;
  call symputx('check_passed',
    round(transport * 1e6) = 880000 and round(method2 * 1e6) = 900000 and round(total * 1e6) = 1e6);
run;
%check_verdict(listed designs reach 0.88 and 0.9)

data _null_;
  length message $ 1024;
  rc = 0;
  call coord_solve(123456789, 'method2', rc);
  message = coord_message(rc);
  call symputx('check_passed', rc = 1 and index(message, 'key 123456789') > 0);
run;
%check_verdict(an invented key is refused)

/* The strata of the first design have total sizes 21 and 57, those of the second 22, 30 and 26. */
data work._check_frame;
  length region $ 5;
  do unit = 1 to 12;
    region = ifc(unit <= 6, 'North', 'South');
    zone = mod(unit, 3);
    old_size = unit;
    new_size = 13 - unit;
    old_pik = 2 * old_size / ifn(unit <= 6, 21, 57);
    new_pik = new_size / choosen(zone + 1, 22, 30, 26);
    quarter = 0.25;
    country = 'SE';
    output;
  end;
run;

%coord_select(data=work._check_frame, out=work._check_two, names=old new,
  size=old_size new_size, n=2 1, strata=region zone, seed=1)

data _null_;
  set work._check_two end=last;
  array drawn[5] _temporary_ (0 0 0 0 0);
  drawn[1 + zone] = drawn[1 + zone] + Selected_new;
  drawn[4 + (region = 'South')] = drawn[4 + (region = 'South')] + Selected_old;
  bound + min(old_pik, new_pik);
  overlap + Selected_old * Selected_new;
  wrong + (unit ne _n_ or nmiss(Selected_old, Selected_new, SamplingWeight_new) > 0);
  wrong + (round(SelectionProb_old / old_pik * 1e9) ne 1e9);
  wrong + (round(SamplingWeight_new * new_pik * 1e9) ne Selected_new * 1e9);
  if last then do;
    wrong + (drawn[1] ne 1 or drawn[2] ne 1 or drawn[3] ne 1 or drawn[4] ne 2 or drawn[5] ne 2);
    wrong + (round(symgetn('coord_expected_overlap') / bound * 1e9) ne 1e9);
    call symputx('check_passed', wrong = 0 and abs(overlap - bound) < 1);
  end;
run;
%check_verdict(two samples have their sizes and weights and the best overlap)

%coord_select(data=work._check_two, out=work._check_again,
  size=old_size new_size, n=2 1, strata=region zone, seed=1)

data _null_;
  length drawn $ 24;
  retain drawn;
  set work._check_again end=last;
  drawn = cats(drawn, Selected_1, Selected_2);
  wrong + (Selected_1 ne Selected_old or Selected_2 ne Selected_new);
  if last then call symputx('check_passed', wrong = 0 and drawn = '000000001111110000001000');
run;
%check_verdict(a seed repeats the draw that it gives in C)

%coord_select(data=work._check_frame, out=work._check_apart, names=a b c, goal=min,
  prob=quarter, strata=. zone country*zone, seed=2)

data _null_;
  set work._check_apart end=last;
  samples = Selected_a + Selected_b + Selected_c;
  total + samples;
  wrong + (samples not in (0, 1));
  if last then call symputx('check_passed', wrong = 0 and total = 9);
run;
%check_verdict(three samples avoid each other)

/* Each unit was alone in its old stratum. The new stratum takes two of the three. */
data work._check_three;
  do unit = 1 to 3;
    old_pik = choosen(unit, 0.6, 0.75, 0.7);
    new_pik = choosen(unit, 0.5, 0.8, 0.7);
    in_field = (unit > 1);
    output;
  end;
run;

%coord_select(data=work._check_three, out=work._check_redesign, names=old new,
  prob=old_pik new_pik, strata=unit ., given=in_field, scheme=poisson, seed=3)

data _null_;
  set work._check_redesign end=last;
  total + Selected_new;
  wrong + (Selected_old ne in_field);
  if last then call symputx('check_passed',
    wrong = 0 and total = 2 and round(symgetn('coord_expected_overlap') * 1e6) = 1735000);
run;
%check_verdict(a redesign reaches 1.735)

/* A tenth of each stratum, spread along the order, is one unit from each run of ten. */
data work._check_large;
  do unit = 1 to 100000;
    stratum = mod(unit, 4);
    falling = -unit;
    output;
  end;
run;

%coord_select(data=work._check_large, out=work._check_spread, rate=0.1, strata=stratum,
  order=falling, seed=5)

data _null_;
  set work._check_spread end=last;
  total + Selected_1;
  wrong + (unit ne _n_ or (mod(unit, 40) = 0 and total ne unit / 10));
  if last then call symputx('check_passed', wrong = 0 and total = 10000);
run;
%check_verdict(a sample from 100000 rows is spread along its order)

/* The hex is A with a ring, in UTF-8. It gives ids, strata and a survey a national letter. */
data work._check_towns;
  length letter $ 4 town county $ 12;
  letter = kcvt('C385'x, 'utf-8', "&sysencoding");
  call symputx('check_name', cats(letter, 'r'));
  do unit = 1 to 12;
    town = cats(letter, 100 + unit);
    county = cats(ifc(unit <= 8, letter, 'B'), 'land');
    half = mod(unit, 2);
    prn = (unit - 0.5) / 12;
    in_field = (mod(unit, 4) = 1);
    output;
  end;
run;

data work._check_sizes;
  set work._check_towns;
  _NSIZE_ = ifn(unit = 1, 2, 5);
  if unit in (1, 12) then output;
run;

data work._check_field(keep=town);
  set work._check_towns;
  if in_field then output;
run;

%coord_select(data=work._check_towns, out=work._check_sized, sampsize=work._check_sizes,
  strata=county, take_all=yes, control=half*town, sort=serp, seed=9,
  outweights=work._check_weights, replicates=50)

data _null_;
  set work._check_sized end=last;
  total + Selected_1;
  wrong + (SelectionProb_1 ne ifn(unit <= 8, 0.25, 1));
  if last then call symputx('check_passed', wrong = 0 and total = 6);
run;
%check_verdict(sizes come from a data set whose strata have national letters)

data _null_;
  set work._check_weights end=last;
  total + SamplingWeight;
  wrong + (nmiss(RepWt_1, RepWt_50) > 0 or (Row > 8 and RepWt_50 ne 1));
  if last then call symputx('check_passed', wrong = 0 and total = 12);
run;
%check_verdict(a draw has replicate weights)

data _null_;
  set work._check_weights;
  call symputx('check_passed', DF = 1 and symgetn('coord_df') = 1);
run;
%check_verdict(the replicate weights give the value for DF=)

%coord_select(data=work._check_towns, out=work._check_grown, names=old new, n=3 6,
  sample=work._check_field, id=town, scheme=simple_random, seed=10)

data _null_;
  set work._check_grown end=last;
  wrong + (Selected_old ne in_field or Selected_new < in_field);
  if last then call symputx('check_passed', wrong = 0);
run;
%check_verdict(a redesign finds its old sample by text ids)

/* A panel that replaces half of its six units, in a register that goes through its file. */
%let check_file = %qsysfunc(pathname(work))/check.coord;
%coord_register_create(register=&check_file, seed=8)
%coord_register_draw(register=&check_file, name=first, data=work._check_frame, id=unit,
  out=work._check_first, n=6)
%coord_register_draw(register=&check_file, name=second, data=work._check_frame, id=unit,
  out=work._check_second, n=6, keep=first, rotate=0.5)
%coord_register_report(register=&check_file, report=overlaps, out=work._check_overlaps)

data _null_;
  set work._check_overlaps;
  call symputx('check_passed',
    Earlier = 'first' and Overlap = 3 and round(Expected * 1e6) = 3e6 and round(Bound) = 6);
run;
%check_verdict(a register rotates a panel and outlasts each step)

%check_delete()

/* A systematic sample of every fourth town has four outcomes: as a list, and as 63 reruns. */
data work._check_list(keep=Sample town Prob) work._check_reruns(keep=Replicate town);
  set work._check_towns;
  Sample = mod(unit, 4);
  Prob = 0.25;
  output work._check_list;
  do Replicate = 1 to 63;
    if mod(Replicate + 1, 4) = Sample then output work._check_reruns;
  end;
run;

data work._check_relations;
  length Survey Goal $ 12;
  do Priority = 1 to 2;
    Survey = ifc(Priority = 2, 'by_numbers', 'apart');
    Goal = ifc(Priority = 2, 'keep', 'avoid');
    Weight = Priority;
    output;
  end;
run;

%coord_register_create(register=&check_file, seed=11, histories=64)
%coord_register_adopt(register=&check_file, name=&check_name, data=work._check_towns, id=town,
  n=3, order=unit, given=in_field, scheme=systematic)
%coord_register_adopt(register=&check_file, name=by_reruns, data=work._check_towns, id=town,
  n=3, sample=work._check_field, reruns=work._check_reruns)
%coord_register_adopt(register=&check_file, name=by_list, id=town, sample=work._check_field,
  samples=work._check_list)

data work._check_lowest(keep=town);
  set work._check_towns;
  if unit <= 3 then output;
run;

%coord_register_adopt(register=&check_file, name=by_numbers, data=work._check_towns, id=town,
  n=3, sample=work._check_lowest, scheme=simple_random, numbers=prn, start=0.25, direction=-1)
%coord_register_draw(register=&check_file, name=apart, data=work._check_towns, id=town,
  out=work._check_avoided, n=3, avoid=&check_name, threads=2)
%coord_register_draw(register=&check_file, name=related, data=work._check_towns, id=town,
  out=work._check_related, n=3, relations=work._check_relations)

data _null_;
  set work._check_avoided end=last;
  total + Selected;
  wrong + Selected * in_field;
  if last then call symputx('check_passed', wrong = 0 and total = 3);
run;
%check_verdict(a draw avoids an adopted survey)

data _null_;
  set work._check_related end=last;
  wrong + (Selected ne (unit <= 3));
  if last then call symputx('check_passed', wrong = 0);
run;
%check_verdict(the higher priority holds)

%coord_register_weights(register=&check_file, surveys=&check_name apart,
  out=work._check_replicates, replicates=50)

data _null_;
  set work._check_replicates end=last;
  set work._check_towns;
  total + SamplingWeight;
  wrong + (nmiss(RepWt_1, RepWt_50) > 0 or index(Id, trim(letter)) ne 1);
  wrong + (Survey ne ifc(_n_ <= 3, symget('check_name'), 'apart'));
  if last then call symputx('check_passed', wrong = 0 and total = 24);
run;
%check_verdict(replicate weights bring national letters back from the register)

%coord_register_withdraw(register=&check_file, name=related)
%coord_register_shed(register=&check_file, name=by_reruns, force=yes)
%coord_register_report(register=&check_file, report=surveys, out=work._check_surveys)

data _null_;
  set work._check_surveys end=last;
  wrong + (SampleSize ne 3 or Units ne 12 or Shed ne (Survey = 'by_reruns'));
  if last then call symputx('check_passed', wrong = 0 and _n_ = 5);
run;
%check_verdict(four ways adopt a sample and a survey can be withdrawn or shed)
%check_delete()

/* By Neyman's rule the counties of 8 and 3 other units get 4 and 1, and unit 12 is certain. */
%coord_allocate(data=work._check_towns, out=work._check_allocated, total=6, strata=county,
  neyman=unit, min=1, certain_above=11)

data _null_;
  set work._check_allocated end=last;
  wrong + (SampleSize ne ifn(county = 'Bland', 2, 4) or Certain ne (county = 'Bland'));
  if last then call symputx('check_passed', wrong = 0 and _n_ = 2);
run;
%check_verdict(a total is allocated)

data work._check_blocks;
  set work._check_towns;
  block = mod(unit, 4);
  new_id = unit + 100;
run;

%coord_register_create(register=&check_file, seed=12, histories=64)
%coord_register_draw(register=&check_file, name=blocks, data=work._check_blocks, cluster=block,
  out=work._check_first, n=2)
%coord_register_draw(register=&check_file, name=first, data=work._check_blocks, id=unit,
  out=work._check_first, n=2, within=blocks, parent=block, pattern=2, reserves=2)
%coord_register_draw(register=&check_file, name=second, data=work._check_blocks, id=new_id,
  out=work._check_second, n=2, within=blocks, parent=block, former=unit, keep=first, rotate=0)

data _null_;
  set work._check_first(rename=(Selected=before)) end=last;
  set work._check_second;
  total + GroupID;
  wrong + (Selected ne before or Selected * (SelectionProb1 ne 0.5 or round(SamplingWeight) ne 3));
  if last then call symputx('check_passed', wrong = 0 and total = 6);
run;
%check_verdict(a second stage within clusters is kept under new ids)

%coord_register_draw(register=&check_file, name=months, data=work._check_blocks, id=new_id,
  out=work._check_first, n=6, groups=3)
%coord_register_weights(register=&check_file, surveys=blocks months, group=. 2,
  out=work._check_grouped, replicates=50)

data _null_;
  set work._check_grouped end=last;
  total + SamplingWeight;
  if last then call symputx('check_passed', round(total) = 16 and _n_ = 4);
run;
%check_verdict(a group has its own weights)

data work._check_answered(keep=new_id);
  set work._check_first;
  if Selected and GroupID < 3 then output;
run;

%coord_register_weights(register=&check_file, surveys=months, responded=work._check_answered,
  id=new_id, out=work._check_raised, replicates=50)

data _null_;
  set work._check_raised end=last;
  wrong + (round(SamplingWeight) ne 3 or DF ne 3);
  if last then call symputx('check_passed', wrong = 0 and _n_ = 4);
run;
%check_verdict(the weights of respondents are raised)
%check_delete()

%coord_register_create(register=&check_file, seed=13, histories=64)
%coord_register_draw(register=&check_file, name=wrong, data=work._check_frame, id=unit,
  out=work._check_first, n=6, panel=main, rotate=1/2)
%coord_register_draw(register=&check_file, name=right, data=work._check_frame, id=unit,
  out=work._check_first, n=6, replaces=wrong)

data work._check_closed(keep=unit);
  set work._check_first;
  if Selected then output;
run;

%coord_register_dry_run(register=&check_file, name=trial, data=work._check_frame, id=unit,
  out=work._check_trial, n=6, panel=main, precision=unit)

data _null_;
  set work._check_trial;
  call symputx('check_passed', Total = 78 and Se > 0);
run;
%check_verdict(a dry run gives the precision of a total)

%coord_register_draw(register=&check_file, name=next, data=work._check_frame, id=unit,
  out=work._check_second, n=6, panel=main, closed=work._check_closed)
%coord_register_void(register=&check_file, name=next)
%coord_register_shed(register=&check_file, before=2001-01-01)
%coord_register_report(register=&check_file, report=surveys, out=work._check_surveys)

data _null_;
  set work._check_surveys end=last;
  wrong + (Void ne (Survey ne 'right') or Closed ne 3 * (Survey = 'next') or Shed);
  if last then call symputx('check_passed', wrong = 0 and _n_ = 3);
run;
%check_verdict(a panel goes on from a correction and leaves closed units off)
%check_delete()

data work._check_faults;
  set work._check_frame;
  if unit = 5 then new_size = .;
  if unit = 2 then country = 'se';
run;

%let check_syscc = &syscc;
%put NOTE: The next warning and the next four errors are part of the check.;
%coord_select(data=work._check_faults, out=work._check_spelt, n=1, strata=country, seed=6)
%let check_passed = %eval(&coord_rc = 0 and &coord_warnings = 1);
%check_verdict(strata that look alike get a warning)

%coord_select(data=work._check_faults, out=work._check_none, size=new_size, n=2, seed=7)
%let syscc = &check_syscc;

data _null_;
  length message $ 1024;
  message = symget('coord_error');
  call symputx('check_passed', index(message, 'row 5') > 0 and index(message, 'missing') > 0);
run;
%check_verdict(a missing value is refused and its row is named)

%coord_select(data=work._check_frame, out=work._check_none,
  size=old_size new_size, n=7 1, strata=region zone, seed=4)
%let syscc = &check_syscc;

data _null_;
  length message $ 1024;
  message = symget('coord_error');
  call symputx('check_passed', index(message, 'stratum "North"') > 0
    and not exist('work._check_none') and not exist('work._coord_data'));
run;
%check_verdict(an error names the stratum and leaves nothing behind)

proc datasets library=work memtype=data nolist nowarn;
  delete _check_:;
quit;

%check_summary()
%symdel check_passed check_failures check_file check_name check_syscc;
