/**
  @file
  @brief Checks the arguments of coord_select against the frame. Part of coord_select.
  @details Sets its _ok, _rows, _designs, _out and _out_existed, and the lists _kinds, _values,
  _counts, _strata and _names, which have exactly one item for each design. The library checks
  the values in the frame.
**/

%macro coord_select_check();
  data _null_;
    length text kinds values counts stratas names $ 32767;
    length parameter variable size prob count strata name $ 256;
    array items[5] size prob count strata name;
    array parameters[5] $ 6 _temporary_ ('SIZE' 'PROB' 'N' 'STRATA' 'NAMES');
    array prefixes[3] $ 15 _temporary_ ('Selected_' 'SelectionProb_' 'SamplingWeight_');
    call missing(kinds, values, counts, stratas, names, size, prob, count, strata, name);
    ok = 1;

    frame = open('work._coord_frame');
    rows = attrn(frame, 'nlobs');
    if rows < 1 then do;
      putlog 'ERROR: The frame has no rows.';
      ok = 0;
    end;

    designs = 1;
    do p = 1 to 5;
      text = symget(trim(parameters[p]));
      designs = max(designs, countw(text, ' ', 's'));
    end;

    do d = 1 to designs while (ok);
      do p = 1 to 5;
        parameter = parameters[p];
        text = symget(trim(parameter));
        words = countw(text, ' ', 's');
        if words = 0 then items[p] = '.';
        else items[p] = scan(text, min(d, words), ' ', 's');
        if words > 1 and words < designs then do;
          putlog 'ERROR: ' parameter 'has ' words 'items for ' designs 'designs.';
          ok = 0;
        end;
      end;

      if size ne '.' and count ne '.' and prob = '.' then do;
        kinds = catx(' ', kinds, 'size');
        variable = size;
      end;
      else if size = '.' and count = '.' and prob ne '.' then do;
        kinds = catx(' ', kinds, 'prob');
        variable = prob;
      end;
      else do;
        putlog 'ERROR: Design ' d 'needs either SIZE= with N=, or PROB= alone.';
        ok = 0;
        leave;
      end;
      link is_number;
      values = catx(' ', values, variable);

      variable = count;
      if count ne '.' and missing(input(count, ?? 32.)) then link is_number;
      counts = catx(' ', counts, count);

      if strata ne '.' then do v = 1 to countc(strata, '*') + 1;
        variable = scan(strata, v, '*', 'm');
        link is_present;
      end;
      stratas = catx(' ', stratas, strata);

      if name = '.' then name = cats(d);
      if indexw(upcase(names), upcase(trim(name))) > 0 then do;
        putlog 'ERROR: NAMES= must give each design a name of its own.';
        ok = 0;
      end;
      do v = 1 to 3;
        variable = cats(prefixes[v], name);
        if not nvalid(trim(variable), 'v7') then do;
          putlog 'ERROR: ' variable 'cannot be the name of a variable. Choose other NAMES=.';
          ok = 0;
        end;
        else if varnum(frame, trim(variable)) > 0 then do;
          putlog 'ERROR: The frame already has ' variable 'in it. Choose other NAMES=.';
          ok = 0;
        end;
      end;
      names = catx(' ', names, name);
    end;

    variable = symget('given');
    if variable ne ' ' then do;
      link is_number;
      if designs ne 2 then do;
        putlog 'ERROR: GIVEN= needs two designs: the old one and then the new one.';
        ok = 0;
      end;
    end;
    else if lowcase(symget('scheme')) ne 'unknown' then do;
      putlog 'ERROR: SCHEME= says how an old sample was drawn, so it needs GIVEN=.';
      ok = 0;
    end;

    text = symget('seed');
    if text = ' ' then seed = floor(datetime() * 1000);
    else seed = input(text, ?? 32.);
    if missing(seed) then do;
      putlog 'ERROR: SEED= must be a number.';
      ok = 0;
    end;

    closed = close(frame);
    text = symget('out');
    text = scan(text, 1, '(');
    call symputx('_out', text);
    call symputx('_out_existed', exist(strip(text)));
    call symputx('coord_seed', seed);
    call symputx('_rows', rows);
    call symputx('_designs', designs);
    call symputx('_kinds', kinds);
    call symputx('_values', values);
    call symputx('_counts', counts);
    call symputx('_strata', stratas);
    call symputx('_names', names);
    call symputx('_ok', ok);
    stop;

  is_present:
    position = 0;
    if nvalid(trim(variable), 'v7') then position = varnum(frame, trim(variable));
    if position = 0 then do;
      putlog 'ERROR: The variable ' variable 'is not in the frame.';
      ok = 0;
    end;
    return;

  is_number:
    link is_present;
    if position > 0 then do;
      if vartype(frame, position) ne 'N' then do;
        putlog 'ERROR: The variable ' variable 'holds text. Convert it with the INPUT function.';
        ok = 0;
      end;
    end;
    return;
  run;
%mend coord_select_check;
