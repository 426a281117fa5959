# @package _global_
defaults:
  - override /ind: bimodal
  - override /tim: "10"
  - override /acr: low
  - override /cdc: gradual
