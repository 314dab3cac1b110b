"""The parser's default limits. Past one, a sentence gets a flagged fallback."""

MAX_LENGTH = 500  # tokens; time grows with the cube of this
MEMORY_LIMIT = 700  # megabytes for each thread
