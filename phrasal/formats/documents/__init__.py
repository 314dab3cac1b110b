"""Each module has `read(file)`, which gives all that the file says, as `records.Block`s."""
