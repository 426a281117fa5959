# A nurse rostering file of Curtois and Qu (2014): see docs/researchers/instances.md.
defaults:
  - override /mdl@_global_.mdl: "7"

_target_: harness.readers.instances.nurses.NurseFile
path: null  # by default, a small synthetic instance
folder: null  # in place of a path: a run for each instance in it
