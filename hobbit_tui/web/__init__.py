"""`hobbit serve`: a class plays in its browsers, and the teacher's terminal is the board."""
