# @package _global_
defaults:
  - override /ind: unimodal
  - override /tim: "20"
  - override /acr: low
  - override /cdc: rapid
