"""The NetworkX backend "entromatch". It has no graph type of its own, and reads NetworkX's afresh on each call."""

from collections.abc import Callable
from typing import Any, Concatenate, ParamSpec, TypeVar

from . import _networkx

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def convert_from_nx(graph: Result, *_: object, **__: object) -> Result:
    return graph


def convert_to_nx(result: Result, **_: object) -> Result:
    return result


def _dispatched(function: Callable[Concatenate[Any, Arguments], Result]) -> Callable[..., Result]:
    def call(G: Any, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        # NetworkX has stored the graph as its own conversion, and on the next call would warn that it may be stale.
        (getattr(G, "__networkx_cache__", None) or {}).get("backends", {}).pop("entromatch", None)
        try:
            return function(G, *args, **kwargs)
        except _networkx.InexactError as error:
            # Unless this backend was asked for by name, NetworkX then runs its own code.
            raise NotImplementedError(str(error)) from error

    return call


max_weight_matching = _dispatched(_networkx.max_weight_matching)
min_weight_matching = _dispatched(_networkx.min_weight_matching)
