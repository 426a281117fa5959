# @package _global_
# The readings of docs/researchers/paper.md, unchanged.
{}
