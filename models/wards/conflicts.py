def check_counts(month): pass
def why_no_roster(month): return None
