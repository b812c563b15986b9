"""After an upgrade, setting what is open or in force beside what the new engine makes of it."""
