minutes: data  # from the waits and hang-ups in the arrivals file
