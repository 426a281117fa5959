# Score a roster that exists: see docs/planners/rosters.md.
_target_: harness.readers.roster.given.GivenRoster
path: ???
sheet: null
contracts: ${tours}
