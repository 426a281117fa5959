# @package _global_
defaults:
  - override /ind: bimodal
  - override /tim: "20"
  - override /acr: medium
  - override /cdc: gradual
