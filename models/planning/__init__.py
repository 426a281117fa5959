"""What an approach is given, the linear program, and the lower bound."""
