"""A format's module has `read(file, column)`, which gives a `Table`, and `write(frame, writing)`."""
