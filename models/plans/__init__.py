"""`plan`: from demand to a refereed schedule or roster, and advice on it."""
