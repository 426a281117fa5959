"""A named team: blend legal weeks for the bound, firm them into a roster, then anneal."""
