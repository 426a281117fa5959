# @package _global_
defaults:
  - override /ind: unimodal
  - override /tim: "5"
  - override /acr: medium
  - override /cdc: gradual
