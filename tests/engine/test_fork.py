"""A fork while another thread makes its first call, and so imports what that call needs."""

import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")

# The thread is held in the middle of the call's first import, so the fork is sure to meet it.
DURING_AN_IMPORT = """
import os, signal, sys, threading, time
import kstem

def hold(frame, event, argument):
    if frame.f_code.co_name == "<module>":
        sys.settrace(None)
        importing.set()
        time.sleep(0.2)

def first_use():
    kstem.terms("학교")
    sys.settrace(hold)
    {call}

importing = threading.Event()
threading.Thread(target=first_use, daemon=True).start()
assert importing.wait(60)
if (child := os.fork()) == 0:
    signal.alarm(60)
    {call}
    other = threading.Thread(target=__import__, args=["colorsys"])
    other.start()
    other.join()
    os._exit(0)
os._exit(os.waitpid(child, 0)[1] != 0)
"""
WITH_THE_COLLECTOR_PAUSED = """
import gc, os, threading
from kstem._support.collector import collector_paused

@collector_paused()
def build():
    paused.set()
    threading.Event().wait()

paused = threading.Event()
threading.Thread(target=build, daemon=True).start()
paused.wait()
if (child := os.fork()) == 0:
    os._exit(not gc.isenabled())
os._exit(os.waitpid(child, 0)[1] != 0)
"""


@pytest.mark.parametrize(
    "call",
    [
        "kstem.pos('학교에 간다')",
        "kstem.analyze('학교에')",
        "kstem.Suggester(['학교'])",
        "kstem.Stemmer(user_words=['뀨릉칩'])",
    ],
)
def test_the_child_can_make_the_same_call(call):
    subprocess.run([sys.executable, "-c", DURING_AN_IMPORT.format(call=call)], check=True)


def test_the_childs_collector_runs():
    subprocess.run([sys.executable, "-c", WITH_THE_COLLECTOR_PAUSED], check=True)
