/**
  @file
  @brief Sets libcoord up for this SAS session.
  @details Adds two WORK data sets to the CMPLIB option. COORD_RC becomes 0 on success.
  @param library= The full path of libcoord.so or coord.dll.
**/

%macro coord_setup(library=);
  %global coord_rc;
  %local _path;
  %let coord_rc = 1;

  %if %length(%superq(library)) = 0 %then %do;
    %put ERROR: Give the full path of libcoord.so or coord.dll as LIBRARY=.;
    %goto finish;
  %end;
  %let _path = %qsysfunc(dequote(%superq(library)));
  %if %sysfunc(fileexist(&_path)) = 0 %then %do;
    %put ERROR: The SAS server has no file &_path..;
    %goto finish;
  %end;

  %coord_prototypes(&_path)
  %if &syserr > 4 %then %goto refused;
  %coord_wrappers()
  %if &syserr > 4 %then %goto refused;

  %if %index(%qupcase(%qsysfunc(getoption(cmplib))), COORD_WRAPPERS) = 0 %then %do;
    options append=(cmplib=(work.coord_prototypes work.coord_wrappers));
  %end;

  /* The first call is what loads the library. */
  data _null_;
    length version $ 32;
    version = coord_version();
    if version ne ' ' then do;
      putlog 'NOTE: libcoord ' version 'is ready.';
      call symputx('coord_rc', 0);
    end;
  run;
  %if &coord_rc = 0 %then %return;

%refused:
  %put ERROR: SAS could not load &_path..;
  %put ERROR- From SAS 9.4M6 an administrator must allow its folder with the PROTOLIBS option.;

%finish:
  %if &syscc < 8 %then %let syscc = 8;
%mend coord_setup;
