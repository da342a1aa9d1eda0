/**
  @file
  @brief Defines the CALL routines through which a DATA step uses libcoord. Part of coord_setup.
  @details Generated from coord_sas.h and tests/sas/wrappers.template by make header.
  Each routine ends with rc, and does nothing unless rc is 0, so a run of calls needs one check at
  its end. Every array is in OUTARGS, because SAS would otherwise copy it. A number that the library
  writes starts at 0, because SAS would not pass the address of a missing one. For the same reason,
  the byte 01 goes in place of a blank string.
**/

%macro coord_wrappers();
  proc fcmp inlib=work.coord_prototypes outlib=work.coord_wrappers.coord;

    function coord_version() $ 32;
      length text $ 32;
      text = coord_sas_version();
      return(text);
    endsub;

    function coord_message(rc) $ 1024;
      length text $ 1024;
      if rc = 0 then text = ' ';
      else if missing(rc) then text = 'the library was not called: set rc to 0 before any call';
      else text = coord_sas_last_error();
      return(text);
    endsub;

    /* This one runs after a failure too. The key of a failed coord_new is 0. */
    subroutine coord_free(key, rc);
      outargs rc;
      if rc = 0 then rc = coord_sas_free(key);
      else if key > 0 then ignored = coord_sas_free(key);
    endsub;

    /* A list without probabilities. SAS has no empty array, so another stands in with length 0. */
    subroutine coord_set_support(key, design, sizes[*], members[*], rc);
      outargs sizes, members, rc;
      if rc = 0 then rc = coord_sas_set_samples(key, design, sizes, dim(sizes),
        members, dim(members), sizes, 0);
    endsub;

    subroutine coord_get_design_change(key, design, moved, parted, rc);
      outargs moved, parted, rc;
      share = 0;
      pairs = 0;
      if rc = 0 then rc = coord_sas_get_design_change(key, design, share, pairs);
      if rc = 0 and share >= 0 then moved = share;
      else moved = .;
      if rc = 0 then parted = pairs;
      else parted = .;
    endsub;

    function coord_warning() $ 1024;
      length result $ 1024;
      result = coord_sas_next_warning();
      return(result);
    endsub;

    subroutine coord_new(units, designs, key, rc);
      outargs key, rc;
      new_key = 0;
      if rc = 0 then rc = coord_sas_new(units, designs, new_key);
      key = new_key;
    endsub;

    subroutine coord_set_goal(key, goal $, rc);
      outargs rc;
      if rc = 0 and goal = ' ' then rc = coord_sas_set_goal(key, '01'x);
      else if rc = 0 then rc = coord_sas_set_goal(key, goal);
    endsub;

    subroutine coord_set_objective(key, objective $, rc);
      outargs rc;
      if rc = 0 and objective = ' ' then rc = coord_sas_set_objective(key, '01'x);
      else if rc = 0 then rc = coord_sas_set_objective(key, objective);
    endsub;

    subroutine coord_set_time_limit(key, seconds, rc);
      outargs rc;
      if rc = 0 then rc = coord_sas_set_time_limit(key, seconds);
    endsub;

    subroutine coord_set_inclusion(key, design, pik[*], rc);
      outargs pik, rc;
      if rc = 0 then rc = coord_sas_set_inclusion(key, design, pik, dim(pik));
    endsub;

    subroutine coord_set_strata(key, design, strata[*], rc);
      outargs strata, rc;
      if rc = 0 then rc = coord_sas_set_strata(key, design, strata, dim(strata));
    endsub;

    subroutine coord_set_order(key, design, keys[*], rc);
      outargs keys, rc;
      if rc = 0 then rc = coord_sas_set_order(key, design, keys, dim(keys));
    endsub;

    subroutine coord_set_scheme(key, design, scheme $, rc);
      outargs rc;
      if rc = 0 and scheme = ' ' then rc = coord_sas_set_scheme(key, design, '01'x);
      else if rc = 0 then rc = coord_sas_set_scheme(key, design, scheme);
    endsub;

    subroutine coord_solve(key, method $, rc);
      outargs rc;
      if rc = 0 and method = ' ' then rc = coord_sas_solve(key, '01'x);
      else if rc = 0 then rc = coord_sas_solve(key, method);
    endsub;

    subroutine coord_set_samples(key, design, sizes[*], members[*], probs[*], rc);
      outargs sizes, members, probs, rc;
      if rc = 0 then rc = coord_sas_set_samples(key, design, sizes, dim(sizes), members,
        dim(members), probs, dim(probs));
    endsub;

    subroutine coord_list_samples(key, design, rc);
      outargs rc;
      if rc = 0 then rc = coord_sas_list_samples(key, design);
    endsub;

    subroutine coord_samples_size(key, design, samples, members, rc);
      outargs samples, members, rc;
      new_samples = 0;
      new_members = 0;
      if rc = 0 then rc = coord_sas_samples_size(key, design, new_samples, new_members);
      samples = new_samples;
      if rc ne 0 then samples = .;
      members = new_members;
      if rc ne 0 then members = .;
    endsub;

    subroutine coord_get_samples(key, design, sizes[*], members[*], probs[*], rc);
      outargs sizes, members, probs, rc;
      if rc = 0 then rc = coord_sas_get_samples(key, design, sizes, dim(sizes), members,
        dim(members), probs, dim(probs));
    endsub;

    subroutine coord_get_hopeless(key, design, hopeless[*], rc);
      outargs hopeless, rc;
      if rc = 0 then rc = coord_sas_get_hopeless(key, design, hopeless, dim(hopeless));
    endsub;

    subroutine coord_set_nonpreferred(key, marks[*], rc);
      outargs marks, rc;
      if rc = 0 then rc = coord_sas_set_nonpreferred(key, marks, dim(marks));
    endsub;

    subroutine coord_draw(key, seed, selected[*], rc);
      outargs selected, rc;
      if rc = 0 then rc = coord_sas_draw(key, seed, selected, dim(selected));
    endsub;

    subroutine coord_draw_given(key, given[*], seed, selected[*], rc);
      outargs given, selected, rc;
      if rc = 0 then rc = coord_sas_draw_given(key, given, dim(given), seed, selected,
        dim(selected));
    endsub;

    subroutine coord_get_conditional(key, given[*], probs[*], rc);
      outargs given, probs, rc;
      if rc = 0 then rc = coord_sas_get_conditional(key, given, dim(given), probs, dim(probs));
    endsub;

    subroutine coord_draw_from_numbers(key, design, numbers[*], selected[*], rc);
      outargs numbers, selected, rc;
      if rc = 0 then rc = coord_sas_draw_from_numbers(key, design, numbers, dim(numbers), selected,
        dim(selected));
    endsub;

    subroutine coord_plan_size(key, pairs, rc);
      outargs pairs, rc;
      new_pairs = 0;
      if rc = 0 then rc = coord_sas_plan_size(key, new_pairs);
      pairs = new_pairs;
      if rc ne 0 then pairs = .;
    endsub;

    subroutine coord_get_plan(key, sample1[*], sample2[*], probs[*], rc);
      outargs sample1, sample2, probs, rc;
      if rc = 0 then rc = coord_sas_get_plan(key, sample1, dim(sample1), sample2, dim(sample2),
        probs, dim(probs));
    endsub;

    subroutine coord_load_plan(key, pairs, sample1[*], sample2[*], probs[*], rc);
      outargs sample1, sample2, probs, rc;
      if rc = 0 then rc = coord_sas_load_plan(key, pairs, sample1, dim(sample1), sample2,
        dim(sample2), probs, dim(probs));
    endsub;

    subroutine coord_get_sample_probs(key, design, probs[*], rc);
      outargs probs, rc;
      if rc = 0 then rc = coord_sas_get_sample_probs(key, design, probs, dim(probs));
    endsub;

    subroutine coord_get_joint_inclusion(key, design, joint[*], rc);
      outargs joint, rc;
      if rc = 0 then rc = coord_sas_get_joint_inclusion(key, design, joint, dim(joint));
    endsub;

    subroutine coord_get_unmet_pairs(key, design, pairs, rc);
      outargs pairs, rc;
      new_pairs = 0;
      if rc = 0 then rc = coord_sas_get_unmet_pairs(key, design, new_pairs);
      pairs = new_pairs;
      if rc ne 0 then pairs = .;
    endsub;

    subroutine coord_get_figure(key, figure $, value, rc);
      outargs value, rc;
      new_value = 0;
      if rc = 0 and figure = ' ' then rc = coord_sas_get_figure(key, '01'x, new_value);
      else if rc = 0 then rc = coord_sas_get_figure(key, figure, new_value);
      value = new_value;
      if rc ne 0 then value = .;
    endsub;

    subroutine coord_get_inclusion(key, design, pik[*], rc);
      outargs pik, rc;
      if rc = 0 then rc = coord_sas_get_inclusion(key, design, pik, dim(pik));
    endsub;

    subroutine coord_get_unit_overlap(key, overlap[*], rc);
      outargs overlap, rc;
      if rc = 0 then rc = coord_sas_get_unit_overlap(key, overlap, dim(overlap));
    endsub;

    subroutine coord_get_rules(key, rules[*], rc);
      outargs rules, rc;
      if rc = 0 then rc = coord_sas_get_rules(key, rules, dim(rules));
    endsub;

    function coord_link_target(path $) $ 1024;
      length result $ 1024;
      if path = ' ' then result = coord_sas_link_target('01'x);
      else result = coord_sas_link_target(path);
      return(result);
    endsub;

    subroutine coord_new_list(list, rc);
      outargs list, rc;
      new_list = 0;
      if rc = 0 then rc = coord_sas_new_list(new_list);
      list = new_list;
    endsub;

    subroutine coord_add_bytes(list, hex $, rc);
      outargs rc;
      if rc = 0 and hex = ' ' then rc = coord_sas_add_bytes(list, '01'x);
      else if rc = 0 then rc = coord_sas_add_bytes(list, hex);
    endsub;

    subroutine coord_list_size(list, entries, rc);
      outargs entries, rc;
      new_entries = 0;
      if rc = 0 then rc = coord_sas_list_size(list, new_entries);
      entries = new_entries;
    endsub;

    function coord_bytes(list, entry) $ 1024;
      length result $ 1024;
      result = coord_sas_get_bytes(list, entry);
      return(result);
    endsub;

    subroutine coord_new_job(name $, job, rc);
      outargs job, rc;
      new_job = 0;
      if rc = 0 and name = ' ' then rc = coord_sas_new_job('01'x, new_job);
      else if rc = 0 then rc = coord_sas_new_job(name, new_job);
      job = new_job;
    endsub;

    subroutine coord_set_parameter(job, setting $, rc);
      outargs rc;
      if rc = 0 and setting = ' ' then rc = coord_sas_set_parameter(job, '01'x);
      else if rc = 0 then rc = coord_sas_set_parameter(job, setting);
    endsub;

    function coord_next_text(job, queue $) $ 1024;
      length result $ 1024;
      if queue = ' ' then result = coord_sas_next_text(job, '01'x);
      else result = coord_sas_next_text(job, queue);
      return(result);
    endsub;

    subroutine coord_add_variable(job, name $, is_text, wanted, rc);
      outargs wanted, rc;
      new_wanted = 0;
      if rc = 0 and name = ' ' then rc = coord_sas_add_variable(job, '01'x, is_text, new_wanted);
      else if rc = 0 then rc = coord_sas_add_variable(job, name, is_text, new_wanted);
      wanted = new_wanted;
    endsub;

    subroutine coord_add_number(job, number, is_missing, rc);
      outargs rc;
      if rc = 0 then rc = coord_sas_add_number(job, number, is_missing);
    endsub;

    subroutine coord_add_cell(job, text $, rc);
      outargs rc;
      if rc = 0 and text = ' ' then rc = coord_sas_add_cell(job, '01'x);
      else if rc = 0 then rc = coord_sas_add_cell(job, text);
    endsub;

    subroutine coord_run(job, bytes, saved, rc);
      outargs saved, rc;
      new_saved = 0;
      if rc = 0 then rc = coord_sas_run(job, bytes, new_saved);
      saved = new_saved;
    endsub;

    subroutine coord_queue_output(job, parameter $, variables, texts, numbers, rc);
      outargs variables, texts, numbers, rc;
      new_variables = 0;
      new_texts = 0;
      new_numbers = 0;
      if rc = 0 and parameter = ' ' then rc = coord_sas_queue_output(job, '01'x, new_variables,
        new_texts, new_numbers);
      else if rc = 0 then rc = coord_sas_queue_output(job, parameter, new_variables, new_texts,
        new_numbers);
      variables = new_variables;
      texts = new_texts;
      numbers = new_numbers;
    endsub;

    subroutine coord_next_number(job, number, is_missing, rc);
      outargs number, is_missing, rc;
      new_number = 0;
      new_is_missing = 0;
      if rc = 0 then rc = coord_sas_next_number(job, new_number, new_is_missing);
      number = new_number;
      is_missing = new_is_missing;
    endsub;
  run;
%mend coord_wrappers;
