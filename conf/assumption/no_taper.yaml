# @package _global_
arrivals:
  taper: 0
