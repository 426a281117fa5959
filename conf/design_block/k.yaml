# @package _global_
defaults:
  - override /ind: trimodal
  - override /tim: "10"
  - override /acr: medium
  - override /cdc: rapid
