"""Pickles made by kstem 0.1 name their classes by modules that have since moved."""

import sys

from kstem._morphology import analysis, tags

sys.modules.update({f"{__name__}.analysis": analysis, f"{__name__}.tags": tags})
