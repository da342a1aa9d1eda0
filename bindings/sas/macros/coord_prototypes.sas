/**
  @file
  @brief Registers the entry points of libcoord. Part of coord_setup.
  @details Generated from coord_sas.h and tests/sas/prototypes.template by make header.
  @param path The full path of the library, without quotes.
**/

%macro coord_prototypes(path);
  proc proto package=work.coord_prototypes.coord label="libcoord";
    link "&path";

    /* Without this, SAS would skip a call with a missing argument, and nothing would say why. */
    mapmiss int=-999999999 double=-999999999;

    char *coord_sas_last_error(void);
    char *coord_sas_next_warning(void);
    char *coord_sas_version(void);
    int coord_sas_new(int units, int designs, double *key / iotype=U);
    int coord_sas_free(int key);
    int coord_sas_set_goal(int key, char *goal / iotype=I);
    int coord_sas_set_objective(int key, char *objective / iotype=I);
    int coord_sas_set_time_limit(int key, double seconds);
    int coord_sas_set_inclusion(int key, int design, double *pi / iotype=I, int pi_length);
    int coord_sas_set_strata(int key, int design, double *strata / iotype=I, int strata_length);
    int coord_sas_set_order(int key, int design, double *keys / iotype=I, int keys_length);
    int coord_sas_set_scheme(int key, int design, char *scheme / iotype=I);
    int coord_sas_solve(int key, char *method / iotype=I);
    int coord_sas_set_samples(int key, int design, double *sizes / iotype=I, int sizes_length,
      double *members / iotype=I, int members_length, double *probs / iotype=I, int probs_length);
    int coord_sas_list_samples(int key, int design);
    int coord_sas_samples_size(int key, int design, double *samples / iotype=U,
      double *members / iotype=U);
    int coord_sas_get_samples(int key, int design, double *sizes / iotype=O, int sizes_length,
      double *members / iotype=O, int members_length, double *probs / iotype=O, int probs_length);
    int coord_sas_get_hopeless(int key, int design, double *hopeless / iotype=O,
      int hopeless_length);
    int coord_sas_set_nonpreferred(int key, double *marks / iotype=I, int marks_length);
    int coord_sas_draw(int key, double seed, double *selected / iotype=O, int selected_length);
    int coord_sas_draw_given(int key, double *given / iotype=I, int given_length, double seed,
      double *selected / iotype=O, int selected_length);
    int coord_sas_get_conditional(int key, double *given / iotype=I, int given_length,
      double *probs / iotype=O, int probs_length);
    int coord_sas_draw_from_numbers(int key, int design, double *numbers / iotype=I,
      int numbers_length, double *selected / iotype=O, int selected_length);
    int coord_sas_plan_size(int key, double *pairs / iotype=U);
    int coord_sas_get_plan(int key, double *sample1 / iotype=O, int sample1_length,
      double *sample2 / iotype=O, int sample2_length, double *probs / iotype=O, int probs_length);
    int coord_sas_load_plan(int key, int pairs, double *sample1 / iotype=I, int sample1_length,
      double *sample2 / iotype=I, int sample2_length, double *probs / iotype=I, int probs_length);
    int coord_sas_get_sample_probs(int key, int design, double *probs / iotype=O, int probs_length);
    int coord_sas_get_joint_inclusion(int key, int design, double *joint / iotype=O,
      int joint_length);
    int coord_sas_get_unmet_pairs(int key, int design, double *pairs / iotype=U);
    int coord_sas_get_design_change(int key, int design, double *moved / iotype=U,
      double *parted / iotype=U);
    int coord_sas_get_figure(int key, char *figure / iotype=I, double *value / iotype=U);
    int coord_sas_get_inclusion(int key, int design, double *pi / iotype=O, int pi_length);
    int coord_sas_get_unit_overlap(int key, double *overlap / iotype=O, int overlap_length);
    int coord_sas_get_rules(int key, double *rules / iotype=O, int rules_length);
    char *coord_sas_link_target(char *path / iotype=I);
    int coord_sas_new_list(double *list / iotype=U);
    int coord_sas_add_bytes(int list, char *hex / iotype=I);
    int coord_sas_list_size(int list, double *entries / iotype=U);
    char *coord_sas_get_bytes(int list, int entry);
    int coord_sas_new_job(char *name / iotype=I, double *job / iotype=U);
    int coord_sas_set_parameter(int job, char *setting / iotype=I);
    char *coord_sas_next_text(int job, char *queue / iotype=I);
    int coord_sas_add_variable(int job, char *name / iotype=I, int is_text,
      double *wanted / iotype=U);
    int coord_sas_add_number(int job, double number, int is_missing);
    int coord_sas_add_cell(int job, char *text / iotype=I);
    int coord_sas_run(int job, int bytes, double *saved / iotype=U);
    int coord_sas_queue_output(int job, char *parameter / iotype=I, double *variables / iotype=U,
      double *texts / iotype=U, double *numbers / iotype=U);
    int coord_sas_next_number(int job, double *number / iotype=U, double *is_missing / iotype=U);
  run;
%mend coord_prototypes;
