# @package _global_
defaults:
  - override /ind: bimodal
  - override /tim: "2.5"
  - override /acr: medium
  - override /cdc: rapid
