"""Ctrl-C during a C call.

Python handles a signal only on its main thread, and only between two of its own instructions. So a
call that may be long runs on another thread, while the main one waits.
"""

import ctypes
import threading
from collections.abc import Callable
from typing import TypeVar

from ._library import library

Result = TypeVar("Result")

# The wait wakes this often, in case the system handed the signal to some other thread.
POLL_SECONDS = 0.1


def interruptible(call: Callable[[], Result], is_brief: bool) -> Result:
    """call(). A signal's exception tells C to stop, and does not wait for it to do so.

    So `call` must hold a reference to all that it writes to.
    """
    if is_brief or threading.current_thread() is not threading.main_thread():
        return call()
    results: list[Result] = []
    errors: list[BaseException] = []
    done = threading.Event()
    stop = ctypes.c_int(0)
    # A limit such as threadpoolctl's belongs to the thread that set it.
    threads = library.omp_get_max_threads() if hasattr(library, "omp_get_max_threads") else 0

    def work() -> None:
        try:
            if threads:
                library.omp_set_num_threads(threads)
            library.lgf_private_stop_at(stop)
            results.append(call())
        except BaseException as error:
            errors.append(error)
        library.lgf_private_stop_at(None)
        done.set()

    helper = threading.Thread(target=work, name="lgf", daemon=True)
    try:
        try:
            helper.start()
        except RuntimeError:  # the process may have no more threads
            work()
        while not done.wait(POLL_SECONDS):
            pass
    finally:
        stop.value = 1
    if helper.is_alive():
        helper.join()  # so that it holds none of the caller's arrays
    if errors:
        raise errors.pop()
    return results.pop()
