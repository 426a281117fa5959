seconds: 0  # for each customer, in which an employee is on duty but not free
