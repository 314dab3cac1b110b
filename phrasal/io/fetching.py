"""Getting one file from a server that may be busy."""

import math
import socket
import ssl
import sys
from collections.abc import Callable
from email.utils import mktime_tz, parsedate_tz
from http.client import HTTPException, IncompleteRead
from io import BytesIO
from time import sleep, time
from urllib.error import HTTPError
from urllib.request import urlopen

from tenacity import RetryCallState, Retrying, retry_if_exception, stop_after_attempt, wait_exponential

from phrasal.errors import PhrasalError
from phrasal.interfaces import option

TIMEOUT, LONGEST_WAIT = 30, 300  # seconds
TRIES = 5

_BUSY = (408, 429, 500, 502, 503, 504)
_PIECE = 1 << 16  # bytes


def fetch(url: str, show_waits: bool, report: Callable[[int], None] = lambda size: None) -> bytes:
    """`report` is told how many bytes have come."""

    def failure(error: BaseException) -> str:
        return f"{url}: could not be fetched ({getattr(error, 'reason', error)})"

    def announce(state: RetryCallState) -> None:
        print(
            f"{failure(_error_of(state))}; trying again in {_wait(state):.0f} s", file=sys.stderr, flush=True
        )

    retrying = Retrying(
        sleep=sleep,
        retry=retry_if_exception(_is_worth_retrying),
        stop=stop_after_attempt(TRIES),
        wait=_wait,
        before_sleep=announce if show_waits else None,
        reraise=True,
    )
    try:
        return retrying(_read, url, report)
    except (OSError, HTTPException, ValueError) as error:
        if (asked := _asked_wait(error)) is not None:
            raise PhrasalError(
                f"{failure(error)}; the server asks you to try again in {asked:,} seconds"
            ) from None
        raise PhrasalError(
            f"{failure(error)}; check the connection and try again, or give a {option('url')}"
        ) from None


def _read(url: str, report: Callable[[int], None]) -> bytes:
    with urlopen(url, timeout=TIMEOUT) as response, BytesIO() as contents:
        while piece := response.read(_PIECE):
            contents.write(piece)
            report(contents.tell())
        if missing := getattr(response, "length", None):  # which reading in pieces does not check
            raise IncompleteRead(contents.getvalue(), missing)
        return contents.getvalue()


def _error_of(state: RetryCallState) -> BaseException:
    error = state.outcome and state.outcome.exception()
    assert error
    return error


def _wait(state: RetryCallState) -> float:
    asked = _asked_wait(_error_of(state))
    return wait_exponential()(state) if asked is None else asked


def _is_worth_retrying(error: BaseException) -> bool:
    """A busy server or a broken transfer may do better soon. A wrong address or no network will not."""
    if (asked := _asked_wait(error)) is not None:
        return asked <= LONGEST_WAIT
    if isinstance(error, HTTPError):
        return error.code in _BUSY
    cause = getattr(error, "reason", error)
    if isinstance(cause, socket.gaierror | ConnectionRefusedError | ValueError):
        return False
    return isinstance(cause, ConnectionError | TimeoutError | HTTPException | ssl.SSLError)


def _asked_wait(error: BaseException) -> int | None:
    """The seconds of Retry-After, which is a number or a date."""
    value = error.headers.get("Retry-After", "").strip() if isinstance(error, HTTPError) else ""
    if value.isdecimal():
        return int(value[:12])
    date = parsedate_tz(value)
    return None if date is None else max(0, math.ceil(mktime_tz(date) - time()))
