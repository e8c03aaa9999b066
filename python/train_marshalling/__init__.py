"""Sort a train by destination, on the fewest tracks or with the fewest pulls.

A train is the destination of each car, in the order in which the cars arrive. Every answer has
passed a verifier that shares no code with the solver.

>>> import train_marshalling as tm
>>> tm.solve(["Basel", "Ems", "Basel", "Hamm"])
<Solution: optimal, 2 tracks, 4 cars>
>>> tm.shunt([3, 2, 1], tracks=2, order=[1, 2, 3])
<Schedule: optimal, 2 pulls, 3 cars moved>
"""

from . import _native
from ._errors import InputError, InputWarning, StoppedError
from ._inventory import Inventory
from ._orders import count, orders
from ._read import read
from ._run import Progress
from ._shunt import Departure, Effort, Schedule, Staying, Step, shunt
from ._solve import Decision, Solution, decide, solve
from ._switch import Move, SwitchPlan, Work, switch
from ._train import Train, generate
from ._verify import Verdict, replay, verify
from ._yard import Lead, Outbound, Stay, Time, Track, Yard

__version__: str = _native.VERSION

__all__ = [
    "Decision",
    "Departure",
    "Effort",
    "InputError",
    "InputWarning",
    "Inventory",
    "Lead",
    "Move",
    "Outbound",
    "Progress",
    "Schedule",
    "Solution",
    "Stay",
    "Staying",
    "Step",
    "StoppedError",
    "SwitchPlan",
    "Time",
    "Track",
    "Train",
    "Verdict",
    "Work",
    "Yard",
    "count",
    "decide",
    "generate",
    "orders",
    "read",
    "replay",
    "shunt",
    "solve",
    "switch",
    "verify",
]
