"""The queues and roles that a team covers, and what covering them costs."""
