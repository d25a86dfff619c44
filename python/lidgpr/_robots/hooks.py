"""The two classes that users derive from."""

from typing import Any, Generic, Self, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .kernel import covariance
from .nearest import nearest
from .plain import Array, Kernel, Map

T = TypeVar("T")
# The attribute under which an instance holds its robot's facts.
FACTS = "_robot_facts"


class Fact(Generic[T]):
    """Something that a robot knows. A subclass that uses the name for something else hides it, and breaks nothing."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, instance: None, owner: type) -> Self: ...
    @overload
    def __get__(self, instance: object, owner: type) -> T: ...
    def __get__(self, instance: object, owner: type) -> Any:
        if instance is None:
            return self
        if FACTS not in vars(instance):
            raise AttributeError(f"`{self.name}` is known only once a simulation has called `start`; use it there")
        return vars(instance)[FACTS][self.name]


class Talker:
    """What a method and a planner have in common. Each robot has an instance of its own."""

    index = Fact[int]()
    """The robot's place in the team, from 0."""
    team_size = Fact[int]()
    points = Fact[Array]()
    """The P test points as rows of x and y. They run along x, from the lowest y up."""
    shape = Fact[tuple[int, int]]()
    """The rows and columns of the test points, for reshaping a map."""
    shared = Fact[NDArray[np.intp]]()
    """The indices of the shared points."""
    noise_variance = Fact[float]()
    prior_mean = Fact[float]()
    local = Fact[Map]()
    """The scenario's local model at the test points. It takes in a step's sample after `receive`, before `observe`."""
    budget = Fact[int | None]()
    """The numbers that a link carries in a step, if that is limited. A longer message goes less often."""
    position = Fact[Array]()
    step = Fact[int]()
    """0 in `start`."""
    steps = Fact[int]()
    """The length of the run."""
    round = Fact[int]()
    """The exchange within the step, from 0."""
    random = Fact[np.random.Generator]()
    """It is seeded by the robot's index alone, since the scenario's seed would give the field away."""
    kernel_parameters = Fact[Kernel]()
    """The `kind`, `signal_variance`, `length_scale` and `time_scale` as they stand now."""

    def kernel(self, a: ArrayLike, b: ArrayLike) -> Array:
        """The prior covariance of each position in `a` with each in `b`, as a matrix.

        For a field that changes, give each position its step as a third column.
        """
        return covariance(vars(self)[FACTS]["kernel_parameters"], a, b)

    def nearest(self, indices: ArrayLike) -> NDArray[np.intp]:
        """For each test point, the place in `indices` of the nearest of those test points.

        Of equally near ones the leftmost wins, and then the lowest.
        """
        facts = vars(self)[FACTS]
        return nearest(facts["points"], facts["shape"], indices)

    def start(self) -> None:
        """Sets the robot up, before step 1."""

    def receive(self, sender: int, message: Array, weight: float) -> None:
        """Takes a copy of a message that has arrived. The robot's own weight is what its neighbours leave over."""

    def observe(self, position: Array, value: float) -> None:
        """Takes this step's sample, if there is one."""

    def send(self) -> ArrayLike | None:
        """Gives a flat array of floats for the next exchange, or None to say nothing."""
        return None


class Method(Talker):
    """A way of talking and of making a map.

    `start`, `send` and `predict` are called before step 1. In each exchange a robot then gets `receive` for each
    message that arrived, `observe` if it has a sample, and `send`. A step ends with `predict`.
    """

    def predict(self) -> tuple[ArrayLike, ArrayLike]:
        """Gives the mean and the variance at the test points."""
        return self.local


class Planner(Talker):
    """Steers an explorer. Its messages travel with the method's, and count towards the same budget.

    Its hooks are called as a method's are, with `move` just before a step's last `send`.
    """

    speed = Fact[float]()
    """The farthest that the robot goes in a step."""

    def move(self, position: Array, mean: Array, variance: Array) -> ArrayLike:
        """Gives the x and y to go towards in the next step, given the robot's own map at the test points."""
        raise NotImplementedError("a Planner needs a `move` of its own")
