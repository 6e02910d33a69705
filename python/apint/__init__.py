"""Asymptotic parareal, for equations typed as text and for your own solvers.

`run`, `check`, `tune`, `compare` and `load` work with experiments, and `parareal` drives solvers
written in Python. Under `mpirun`, `run` and `parareal` use all ranks.
"""

from . import _core
from ._errors import ApintWarning, Failure, InputError
from ._experiments import check, compare, load, run, tune
from ._outcomes import Comparison, Estimate, Tuned
from ._parareal import PararealResult, parareal
from ._ranks import rank
from ._results import Result, Run

__version__ = _core.version()
__all__ = ["ApintWarning", "Comparison", "Estimate", "Failure", "InputError", "PararealResult",
           "Result", "Run", "Tuned", "check", "compare", "load", "parareal", "rank", "run", "tune"]
