# @package _global_
defaults:
  - override /ind: unimodal
  - override /tim: "10"
  - override /acr: high
  - override /cdc: rapid
