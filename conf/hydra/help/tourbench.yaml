defaults:
  - default

app_name: tourbench
template: |
  tourbench turns customer demand into weekly staff schedules, simulates them, and tracks
  the results in MLflow. Costs are in labor-hour equivalents (LHE) a week.

  Examples
    python -m harness                                  one run, with a summary and a roster
    python -m harness -m mdl=1,2,3,4,5,6 cst=1.25,20   a sweep, with a comparison
    python -m harness -m +experiment=paper             the paper's 3,456 runs
    python -m harness arrivals=file arrivals.path=calls.csv --inspect
    python -m harness arrivals=file arrivals.path=calls.csv tim=3 cst=2
    python -m harness +experiment=backtest arrivals.path=calls.csv tim=3 cst=2
    python -m analysis                                 a report on the latest experiment
    python -m analysis --ui                            its runs in MLflow's UI

  Factors (* also takes any other number, as in cst=7 or tim=3.5)
    mdl              the approach: 1 to 6 are the paper's, 7 is near-optimal on its cost
                     model, 8 is tuned by simulation, 9 allows for the forecast's errors,
                     service_level staffs for 80% in 20 s, and given scores the roster in mdl.path
    forecast         the mean of recent weeks, or auto: level, trend, cycles and holidays
    staff            anyone, or the named team in staff.path
    tim *            mean service time in minutes, or data for a file's own durations
    cst *            cost of one dissatisfied customer, in LHE
    cdc              how fast dissatisfaction rises with the wait
    ind, acr         peaks within a day, and variation across days
    arrivals         the paper's demand, or your own file
    week, tours      opening hours, and work rules
    service          the distribution of service times
    patience *       mean minutes before a waiting customer gives up, or data for a file's own
    overhead *       seconds lost with each customer, as to wrap-up, or data to fit it to a file
    absence *        share of shifts missed
    forecast_error * coefficient of variation of each day's volume
    feedback *       how strongly service moves later demand
    planning_cst *   the cst that the planner assumes
    design_block     a part of +experiment=quick, which sets ind, tim, acr and cdc

  Options of each group
  $APP_CONFIG_GROUPS
  Settings
    rep, seed        the replication and the random seed
    week.start       the date of the roster's first day
    output_dir       where the store, rosters and reports go (outputs)
    experiment_name  the MLflow experiment
    workers          processes for a sweep (all cores)
    rerun=true       repeat runs that are already finished

  --inspect reads the command's files, shows what was understood, saves the settings, and
  stops. --site FILE takes those settings up in a later command.
  --cfg job shows every setting, --config-dir DIR adds your own YAML files, and
  --hydra-help lists Hydra's flags.
