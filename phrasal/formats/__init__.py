"""What people's files hold, and the files that we write for them. `table.py` lists the formats."""
