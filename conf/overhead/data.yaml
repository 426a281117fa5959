seconds: data  # fitted to the agents and waits in the arrivals file
