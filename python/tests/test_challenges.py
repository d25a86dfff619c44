"""Each shipped challenge can be solved, and wrong answers fail it. The judge's own tests are in src/challenge."""

import json

import lidgpr
import pytest
from lidgpr import Challenge, Simulation
from support import ROOT

SOLUTIONS = ROOT / "python/tests/solutions"
FUSION = """bar = (1 - 1e-9) * variance[self.shared]
        usable = (1 / xi < bar) & (average < bar)
        if usable.any():
            nearest, correlation = self.anchors(usable)
            anchor = self.shared[nearest]
            v = correlation * np.minimum(variance / variance[anchor], 1)
            mean = mean + v * ((theta / xi)[nearest] - mean[anchor])
            variance = variance + v**2 * (1 / xi[nearest] - variance[anchor])"""
LOOPS = json.loads((SOLUTIONS / "paths.json").read_text())
PROGRAMS = [key for key in Challenge.keys() if key != "paths"]
# Each is the solution with one slip.
SLIPS = [
    ("consensus", "weight * (", "(0.1 + 0.02 * self.index) * ("),
    ("fusion", "v**2", "v"),
    ("fusion", "mean + v *", "mean + correlation *"),
    ("peak", "steps_away[best] + 2 >= self.steps - self.step", "False"),
    ("fifty", "FADE = 0.5", "FADE = 1"),
    ("explore", "newer = dates > self.dates", "newer = dates > np.inf"),
    ("patrol", "[0.17, 0.08]", "[0, 0]"),
    ("liar", "np.argmax(evidence)", "0"),
]


def solution(key):
    if key == "fusion":
        return Challenge.shipped(key).starter.replace("# Write the fusion here.", FUSION)
    return (SOLUTIONS / f"{key}.py").read_text()


@pytest.fixture
def check(tmp_path):
    def check(key, program, **options):
        (tmp_path / "answer.py").write_text(program)
        return Challenge.shipped(key).check(tmp_path / "answer.py", **options)

    return check


@pytest.mark.parametrize("key", PROGRAMS)
def test_the_solution_passes_and_the_starter_does_not(check, key):
    verdict = check(key, solution(key))
    assert verdict.passed, verdict
    # Only the open problem has a bonus that nobody has reached.
    assert all(mark.met for mark in verdict.marks) == (key != "patrol"), verdict
    assert not check(key, Challenge.shipped(key).starter)


# Variance does not depend on the seed, so exploring gets the same marks on all.
@pytest.mark.parametrize("key", [key for key in PROGRAMS if key != "explore"])
def test_the_solution_passes_on_a_teachers_seeds(check, key):
    verdict = check(key, solution(key), seeds=[9000 + seed for seed in Challenge.shipped(key).seeds])
    assert verdict.passed, verdict


@pytest.mark.parametrize(("key", "right", "wrong"), SLIPS)
def test_a_slip_fails(check, key, right, wrong):
    assert right in solution(key)
    assert not check(key, solution(key).replace(right, wrong))


def test_paths_that_meet_pass_and_nothing_else_may_change(tmp_path):
    challenge = Challenge.shipped("paths")
    drawn = challenge.scenario.replace({f"agents[{place}].path.points": loop for place, loop in enumerate(LOOPS)})
    drawn.save(tmp_path / "answer.json")
    verdict = challenge.check(tmp_path / "answer.json")
    assert verdict.summary == "Passed, with 2 of 2 marks"
    assert verdict.marks[0].value == Simulation(drawn).run().scores[-1].variance
    assert not challenge.check(challenge.scenario)
    with pytest.raises(lidgpr.Error, match=r"network\.range: may not be changed"):
        challenge.check(drawn.replace({"network.range": 20}))


def test_a_class_is_judged_on_the_seeds_given():
    challenge = Challenge.shipped("peak")
    simulation = Simulation(challenge.scenario.replace(seed=77), planner=Centres).run()
    centre = simulation.truth[12, 12]
    verdict = challenge.check(Centres, seeds=[77])
    assert verdict.marks[0].value == pytest.approx(simulation.truth.max() - centre)


class Centres(lidgpr.Planner):
    def move(self, position, mean, variance):
        return [5, 5]


def test_a_broken_rule_is_refused_by_name(check):
    with pytest.raises(
        lidgpr.Error, match=r"longest message: robot \d sent 52 numbers at step \d+, and the limit is 50"
    ):
        check("fifty", solution("fifty").replace("PAIRS = 25", "PAIRS = 26"))
    with pytest.raises(
        lidgpr.Error, match=r"defines a lidgpr\.Method, and this challenge allows only a lidgpr\.Planner"
    ):
        check("explore", solution("consensus"))


def test_a_challenge_comes_back_from_its_file_and_its_link(tmp_path):
    challenge = Challenge.load(ROOT / "tests/frozen/challenge-1.json")
    challenge.save(tmp_path / "copy.json")
    assert Challenge.load(tmp_path / "copy.json") == Challenge.from_link(challenge.link()) == challenge
    assert (challenge.title, challenge.seeds) == ("Stand still", (1, 2))
