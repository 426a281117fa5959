# @package _global_
defaults:
  - override /ind: trimodal
  - override /tim: "20"
  - override /acr: high
  - override /cdc: gradual
