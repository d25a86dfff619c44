import copy
import json
import pickle

import lidgpr
import numpy as np
import pytest
from lidgpr import Scenario
from support import SMALL, command


def test_every_way_out_leads_back_in(tmp_path):
    SMALL.save(tmp_path / "small.json")
    (tmp_path / "wide.json").write_text(json.dumps(SMALL.to_dict()), encoding="utf-16")
    copies = {
        Scenario.load(tmp_path / "small.json"),
        Scenario.load(str(tmp_path / "wide.json")),
        Scenario.from_dict(SMALL.to_dict()),
        Scenario.from_link(SMALL.link()),
        pickle.loads(pickle.dumps(SMALL)),
        copy.deepcopy(SMALL),
    }
    assert copies == {SMALL}
    assert sorted(path.name for path in tmp_path.iterdir()) == ["small.json", "wide.json"]
    assert Scenario.from_dict(json.loads(command("preset paper"))) == Scenario.preset("paper") != SMALL


def test_it_is_immutable():
    SMALL.to_dict()["steps"] = 1
    assert SMALL.replace(steps=2).steps == 2
    with pytest.raises(AttributeError, match="immutable"):
        SMALL.steps = 3
    assert SMALL.steps == 8


def test_replace_takes_a_local_model_as_text():
    changed = Scenario.preset("paper").replace({"local": "neighbours:count=12"})
    assert changed.to_dict()["local"] == {"kind": "neighbours", "count": 12}


def test_a_file_of_another_kind_is_named():
    with pytest.raises(lidgpr.Error, match="this is a recording, and not a scenario"):
        Scenario.from_dict({"format": "lidgpr recording", "method": "Mine"})


def test_replace_takes_numpy_values():
    changed = SMALL.replace({"radio.loss": np.float32(0.5), "grid": np.array([4, 3])}, seed=np.int64(5)).to_dict()
    assert (changed["radio"]["loss"], changed["grid"], changed["seed"]) == (0.5, [4, 3], 5)


@pytest.mark.parametrize(
    ("changes", "refusal"),
    [
        ({"radio.loss": 2}, "radio.loss: 2 is outside the range 0 to 1"),
        ({"radio.los": 0.1}, "los"),
        ({"radio.loss": np.nan}, "radio.loss: holds a NaN"),
        ({"method": lidgpr.Method}, "method: a type has no place in a scenario"),
        ("radio.loss", "changes: must be a dict"),
    ],
)
def test_a_bad_change_is_refused_by_name(changes, refusal):
    with pytest.raises(lidgpr.Error, match=refusal):
        SMALL.replace(changes)


def test_what_is_no_scenario_is_refused(tmp_path):
    (tmp_path / "picture").write_bytes(b"\x89PNG\xff")
    with pytest.raises(lidgpr.Error, match="from_file"):
        Scenario.load(tmp_path / "picture")
    with pytest.raises(lidgpr.Error, match="choose from opening"):
        Scenario.preset("closing")
    with pytest.raises(lidgpr.Error, match="scenario: must be a Scenario"):
        lidgpr.Simulation("opening")
    with pytest.raises(FileNotFoundError, match="small.json"):
        SMALL.save(tmp_path / "missing/small.json")


def test_the_command_is_of_the_same_version():
    assert command("--version").split() == ["lidgpr", lidgpr.__version__]
