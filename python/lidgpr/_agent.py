"""One learner, for a real robot."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from numpy.typing import ArrayLike

from . import _convert, _native
from ._convert import array, positions, to_json, whole
from ._robots import Map
from ._scenario import Scenario


class Agent:
    """The library's agent. It has no handle on a field or a network, and your program carries its messages.

    `config` is a scenario, or a dict from `Scenario.agent_config`, and `index` is the agent's place in that team. To
    rejoin after a reboot, give the `steps` that the team has finished and the agent's own `samples`, each a step, a
    position and a value. A refusal leaves the agent as it was.
    """

    def __init__(
        self,
        config: Scenario | Mapping[str, Any],
        index: int,
        steps: int = 0,
        samples: Iterable[tuple[int, ArrayLike, float]] = (),
    ) -> None:
        keys = config.agent_config() if isinstance(config, Scenario) else config
        taken = [(whole("samples", step), _convert.position("samples", at), value) for step, at, value in samples]
        self._engine = _native.Agent(to_json("config", keys), whole("index", index), whole("steps", steps), taken)
        self._shape = tuple(keys["grid"])[::-1]

    @property
    def steps_taken(self) -> int:
        return self._engine.step()

    @property
    def kernel(self) -> dict[str, Any]:
        """The `kind`, `length_scale`, `signal_variance`, `prior_mean` and `roughness` behind its maps."""
        kernel: dict[str, Any] = json.loads(self._engine.kernel())
        return kernel

    @property
    def suspects(self) -> list[int]:
        """The places of the robots whose sensors it takes to be faulty. It needs `tuning.screen_faults`."""
        return self._engine.suspects()

    def receive(self, message: bytes | bytearray | memoryview, weight: float) -> None:
        """Takes a neighbour's message, with its consensus weight.

        One that is repeated, stale, early or from another team raises `MessageError`, and a damaged one raises `Error`.
        It is safe to drop either and go on.
        """
        self._engine.receive(bytes(memoryview(message)), weight)

    def observe(self, position: ArrayLike, value: float) -> None:
        """Learns this step's sample. A second one in the same step is refused."""
        self._engine.observe(_convert.position("position", position), value)

    def finish_step(self) -> None:
        """Ends the step. The agent gives itself the weight that its neighbours left over."""
        self._engine.finish_step()

    def finish_exchange(self) -> None:
        """Ends a further exchange of messages within the step just finished."""
        self._engine.finish_exchange()

    def message(self) -> bytes:
        """What it has to say now. Agents in Rust and in Python read each other's messages."""
        return self._engine.message()

    def predict(self, points: ArrayLike | None = None, local: bool = False) -> Map:
        """Its mean and variance, shaped (y, x) or at any positions. `local` leaves out what it has heard."""
        if points is None:
            maps = array(self._engine.maps(), 2, 2, *self._shape)
        else:
            places = positions("points", points)
            maps = array(self._engine.maps_at(places.tobytes()), 2, 2, *places.shape[:-1])
        return Map(*maps[0 if local else 1])
