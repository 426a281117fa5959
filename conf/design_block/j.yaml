# @package _global_
defaults:
  - override /ind: trimodal
  - override /tim: "5"
  - override /acr: low
  - override /cdc: rapid
