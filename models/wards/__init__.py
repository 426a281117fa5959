"""A ward, whose needs are for named shifts: its weeks stated together as one `RosterInstance`."""
