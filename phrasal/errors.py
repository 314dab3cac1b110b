"""The one exception that reports a user's mistake."""


class PhrasalError(Exception):
    """Bad input or a bad request. The message gives the place, the cause and the remedy."""
