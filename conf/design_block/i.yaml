# @package _global_
defaults:
  - override /ind: trimodal
  - override /tim: "2.5"
  - override /acr: high
  - override /cdc: gradual
