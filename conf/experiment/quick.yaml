# @package _global_
# A balanced sixth of the paper's design: every IND, TIM and CST together, with ACR and CDC spread
# evenly over them. Each design_block is one IND and TIM, with its ACR and CDC.
experiment_name: quick
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      +design_block: glob(*)
      rep: 1,2
      cst: 0.3125,1.25,5,20
      mdl: 1,2,3,4,5,6
