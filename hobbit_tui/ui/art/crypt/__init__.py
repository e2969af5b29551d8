"""The crypt's pictures. Its four artists have the names and the functions of the corridor's."""
