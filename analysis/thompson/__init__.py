"""What Thompson (1993) reports and claims, to set beside our results."""
