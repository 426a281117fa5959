# Score a roster that exists: see docs/given-rosters.md.
_target_: harness.roster.GivenRoster
path: ???
sheet: null
contracts: ${tours}
