# @package _global_
defaults:
  - override /ind: bimodal
  - override /tim: "5"
  - override /acr: high
  - override /cdc: rapid
