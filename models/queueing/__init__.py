"""The queue's rules, and what each level of staffing is expected to cost."""
