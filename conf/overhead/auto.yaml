seconds: auto  # data if the arrivals file has agents and waits, or else 0
