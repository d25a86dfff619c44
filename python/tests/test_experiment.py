import io
import multiprocessing
import signal
import sys
from concurrent.futures import ProcessPoolExecutor

import lidgpr
import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster
from lidgpr import Scenario, Simulation, experiment
from lidgpr.examples import LiDGPR, Spread, Surest
from support import EXPLORERS, SMALL, command

MEASURES = ["error", "variance", "coverage", "numbers_sent"]
DESIGN = {"methods": ["pool/full", Surest], "planners": [None, Spread], "vary": {"radio.loss": [0, 0.3]}, "seeds": 2}


@pytest.fixture(scope="module")
def table():
    return experiment(EXPLORERS, **DESIGN)


def test_each_run_is_the_simulation_with_that_setting_and_seed(table):
    assert table.columns.tolist() == ["method", "planner", "radio.loss", "seed", "step", *MEASURES]
    assert len(table) == 2 * 2 * 2 * 2 * 8
    for (method, planner, loss, seed), rows in table.groupby(["method", "planner", "radio.loss", "seed"]):
        scenario = EXPLORERS.replace({"radio.loss": loss}, seed=seed)
        simulation = Simulation(scenario, {"Surest": Surest}.get(method, method), {"Spread": Spread}.get(planner))
        expected = pd.DataFrame(simulation.run().scores[1:])
        np.testing.assert_allclose(rows[["step", *MEASURES]], expected[["step", *MEASURES]], rtol=1e-12)


def test_it_equals_the_command_line():
    ours = experiment(SMALL, ["lidgpr:gain=full", "relay"], {"radio.loss": np.array([0, 0.3])}, seeds=[3, 7])
    printed = command("compare - --methods lidgpr,relay --vary radio.loss=0,0.3 --seeds 3,7 --rows", SMALL)
    pd.testing.assert_frame_equal(ours, pd.read_csv(io.StringIO(printed)), rtol=1e-12)


def test_any_key_varies_for_both_kinds_of_method():
    scenario = Scenario.preset("swarm").replace(steps=4, grid=[9, 9])
    vary = {"team_size": [2, 5], "local": ["nearest", "full"], "grid": [[5, 5], [6, 6]], "radio.budget": [None, 20]}
    table = experiment(scenario, {"engine": "lidgpr", "numpy": LiDGPR}, vary)
    engine, numpy = (rows[MEASURES].to_numpy() for _, rows in table.groupby("method"))
    np.testing.assert_allclose(numpy, engine, rtol=1e-8)
    assert len(lidgpr.summarize(table)) == len(table) == 2 * 16 * 4
    assert table.query("step == 4 and method == 'engine'").error.nunique() > 8


def test_what_is_not_given_is_the_scenarios():
    assert experiment(SMALL)[["method", "seed"]].drop_duplicates().values.tolist() == [[SMALL.method, 1]]


def test_a_process_pool_gives_the_same_table(table):
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        pd.testing.assert_frame_equal(experiment(EXPLORERS, **DESIGN, executor=pool), table, check_exact=True)


def last_mean(scenario):
    return Simulation(scenario).run().mean


class Faulty(lidgpr.Method):
    def observe(self, position, value):
        raise KeyError("lost")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks safely")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_process_does_not_wait_for_its_parents_threads():
    paper = Scenario.preset("paper")
    here = last_mean(paper)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        np.testing.assert_array_equal(pool.apply_async(last_mean, [paper]).get(60), here)


def test_a_failure_in_another_process_says_which_run():
    with ProcessPoolExecutor(1) as pool, pytest.raises(lidgpr.RobotError, match="robot 0 at step 1") as caught:
        experiment(SMALL, [Faulty], {"radio.loss": [0.5]}, [4], executor=pool)
    assert caught.value.__notes__ == ["This was in the run with {'radio.loss': 0.5, 'seed': 4}."]
    assert 'raise KeyError("lost")' in str(caught.value.__cause__)


def test_a_dask_cluster_gives_the_same_table(table):
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, scheduler_kwargs={"dashboard": False}, **loopback) as cluster,
        Client(cluster) as client,
    ):
        for executor in (client.get_executor(), client):
            pd.testing.assert_frame_equal(experiment(EXPLORERS, **DESIGN, executor=executor), table, check_exact=True)


def test_ctrl_c_abandons_the_runs_that_are_left(monkeypatch):
    played = []
    play = lidgpr._experiment.Run.play
    monkeypatch.setattr(lidgpr._experiment.Run, "play", lambda *given: played.append(play(*given)) or played[-1])
    scenario = Scenario.preset("swarm").replace(grid=[128, 128])
    with pytest.raises(KeyboardInterrupt):
        experiment(scenario, vary={"steps": [1, 10_000]}, progress=lambda *_: signal.raise_signal(signal.SIGINT))
    assert max(map(len, played)) < 10_000


@pytest.mark.parametrize(
    ("design", "refusal"),
    [
        ({"methods": "pool"}, "methods: must be a list"),
        ({"methods": []}, "methods: there are none"),
        ({"methods": [Surest, Surest]}, "two are called Surest"),
        ({"methods": ["lidgpr", "poool"]}, "poool"),
        ({"vary": {"radio.loss": [0, 2]}}, "radio.loss: 2 is outside"),
        ({"vary": {"radio.loss": 0.3}}, "radio.loss: must be a list"),
        ({"vary": {"radio.loss": []}}, "radio.loss: has no values"),
        ({"vary": {"seed": [1, 2]}}, "seed: cannot be varied"),
        ({"vary": {"method": ["pool"]}}, "as `methods`"),
        ({"methods": ["pool/full", "pool/nearest"], "vary": {"local": ["nearest"]}}, "all that tells pool/full"),
        ({"methods": ["pool:records=2", "pool:records=3"], "vary": {"method.records": [5]}}, "all that tells pool"),
        ({"executor": 2}, "executor: must be an executor"),
        ({"seeds": 0}, "seeds: has 0 entries"),
        ({"seeds": [1, 1]}, "seeds: 1 is there twice"),
        ({"seeds": [-1]}, "seeds: -1 is outside"),
        ({"seeds": 2.5}, "seeds: must be a whole number"),
    ],
)
def test_a_bad_design_is_refused_by_name(design, refusal):
    with pytest.raises(lidgpr.Error, match=refusal):
        experiment(SMALL, **design)


def test_curves_have_standard_errors(table):
    one = "method == 'Surest' and planner == 'Spread' and `radio.loss` == 0.3 and step == 8"
    first, second = table.query(one).error
    [row] = lidgpr.summarize(table).query(one).itertuples()
    assert (row.runs, row.error, row.error_se) == pytest.approx((2, (first + second) / 2, abs(first - second) / 2))

    curves = lidgpr.plot_curves(table).lines
    assert (len(curves), curves[-1].get_label()) == (8, "Surest, Spread, radio.loss = 0.3")
    against_loss = lidgpr.plot_curves(table, x="radio.loss").lines
    assert against_loss[-1].get_xydata()[-1].tolist() == [0.3, row.error]
