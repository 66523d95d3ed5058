"""Which failures of a download are tried again, and after how long."""

from __future__ import annotations

import logging
import time
from collections.abc import Callable
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import TypeVar

import tenacity

from graphmotif.errors import DownloadError
from graphmotif.sources.databases import DownloadSettings

LONGEST_WAIT_SECONDS = 600

Result = TypeVar("Result")
logger = logging.getLogger(__name__)


class PassingFault(DownloadError):
    """A failure that may go away by itself. `retry_after` is the server's Retry-After header."""

    def __init__(self, cause: str, retry_after: str = "") -> None:
        super().__init__(cause)
        self.seconds_asked = _seconds_until(retry_after)


def with_retries(attempt: Callable[[], Result], settings: DownloadSettings) -> Result:
    """Call `attempt` until it raises no PassingFault, doubling the wait each time."""
    attempts = settings.retries + 1
    backoff = tenacity.wait_exponential(settings.backoff_seconds, max=LONGEST_WAIT_SECONDS)

    def wait(state: tenacity.RetryCallState) -> float:
        fault = _fault_of(state)
        if fault.seconds_asked > LONGEST_WAIT_SECONDS:
            raise DownloadError(
                f"{fault} and asks for a pause of {fault.seconds_asked:.0f} s; run again after that"
            )
        return max(backoff(state), fault.seconds_asked)

    def announce(state: tenacity.RetryCallState) -> None:
        logger.warning("%s; trying again in %.0f s", _fault_of(state), state.upcoming_sleep)

    retrying = tenacity.Retrying(
        retry=tenacity.retry_if_exception_type(PassingFault),
        stop=tenacity.stop_after_attempt(attempts),
        wait=wait,
        before_sleep=announce,
        sleep=time.sleep,
        reraise=True,
    )
    try:
        return retrying(attempt)
    except PassingFault as fault:
        raise DownloadError(
            f"{fault} (attempt {attempts} of {attempts}); "
            "run again later, or set a mirror or a local file"
        ) from None


def _fault_of(state: tenacity.RetryCallState) -> PassingFault:
    fault = state.outcome and state.outcome.exception()
    assert isinstance(fault, PassingFault)
    return fault


def _seconds_until(retry_after: str) -> float:
    """Retry-After holds either seconds or a date."""
    if retry_after.isdecimal():
        return float(retry_after)
    try:
        return (parsedate_to_datetime(retry_after) - datetime.now(UTC)).total_seconds()
    except (TypeError, ValueError):
        return 0.0
