# @package _global_
defaults:
  - override /ind: unimodal
  - override /tim: "2.5"
  - override /acr: low
  - override /cdc: gradual
