"""Weights as an array of floats, and errors that name the edge at fault."""

import math
from array import array
from collections.abc import Callable, Sequence
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import NDArray

from ._native import MAX_WEIGHT

Objective: TypeAlias = Literal["max-weight", "most-pairs", "min-cost", "min-cost-perfect"]
Floats: TypeAlias = NDArray[np.float64]
# Words for the edge at a position, such as "the edge ('a', 'b')".
EdgeNamer: TypeAlias = Callable[[int], str]


def plain_floats(numbers: NDArray[Any]) -> Floats:
    """The numbers as the native code reads them: in rows, aligned, and with no byte order spelled out."""
    return np.require(numbers, np.float64, ["C", "A"]).view(np.float64)


def check_objective(objective: object) -> None:
    if objective not in get_args(Objective):
        raise ValueError(f"the objective {objective!r} is not one of {get_args(Objective)}")


def as_floats(weights: Sequence[Any] | NDArray[Any], objective: str, name: EdgeNamer) -> Floats:
    """Converts the weights, and refuses any that means nothing under the objective. Text is not a number."""
    if len(weights) == 0:
        return np.empty(0)
    if isinstance(weights, np.ndarray) and weights.dtype.kind in "biuf":
        floats = plain_floats(weights)
    elif isinstance(weights, np.ndarray) and weights.dtype != object:
        raise ValueError(f"weights must be real numbers, not {weights.dtype}")
    else:
        converted = array("d")
        try:
            converted.extend(weights)
        except (TypeError, ValueError, OverflowError):
            at = len(converted)
            raise ValueError(f"{name(at)} has the weight {weights[at]!r}, which is not a float or an int") from None
        floats = np.array(converted)

    # A weight that is infinitely bad only forbids its pair.
    gains = -floats if objective.startswith("min-cost") else floats
    if not gains.max() <= MAX_WEIGHT:
        at = int(np.argmin(gains <= MAX_WEIGHT))
        cause = "is not a number" if math.isnan(floats[at]) else f"is further from 0 than {MAX_WEIGHT}"
        raise ValueError(f"{name(at)} has the weight {floats[at]}, which {cause}")
    if objective == "max-weight" and floats.min() < -MAX_WEIGHT:
        return floats.clip(min=0)
    return floats
