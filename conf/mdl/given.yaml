# Score a roster that exists: see docs/planners/rosters.md.
_target_: harness.run.planning.given.GivenRoster
path: ???
sheet: null
contracts: ${tours}
