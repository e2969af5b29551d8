"""One screen to a file. They reach each other only through the app."""
