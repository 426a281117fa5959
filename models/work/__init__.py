"""Who can work when: contracts, shifts, tours and schedules."""
