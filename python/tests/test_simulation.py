import json
import signal
import subprocess
import sys
import threading

import lidgpr
import numpy as np
import pytest
from lidgpr import Agent, Recording, Scenario, Simulation, _log
from lidgpr.examples import Spread, Surest
from support import EXPLORERS, ROOT, SMALL, command


@pytest.mark.parametrize("method", ["lidgpr", "pool"])
def test_maps_equal_the_command_lines(method):
    simulation = Simulation(SMALL, method).run()
    printed = json.loads(command(f"run - --json --method {method}", SMALL))
    assert simulation.mean.shape == (4, 9, 11)
    assert simulation.truth.ravel().tolist() == printed["truth"]
    for index, agent in enumerate(printed["agents"]):
        assert simulation.variance[index].ravel().tolist() == agent["fused"]["variance"]
        assert simulation.local_mean[index].ravel().tolist() == agent["local"]["mean"]
        assert simulation.agent_scores[index - 4].numbers_sent == agent["numbers_sent"]


def test_tables_are_the_same_whenever_they_are_asked_for():
    lossy = SMALL.replace({"radio.loss": 0.3})
    watched = Simulation(lossy)
    errors = [np.mean((watched.step().mean - watched.truth) ** 2) for _ in watched.scores.repeat(3)]
    late = Simulation(lossy).run()
    np.testing.assert_allclose(late.scores.error[1:4], errors)
    for table in ("scores", "links", "samples"):
        np.testing.assert_array_equal(getattr(watched.step(100), table), getattr(late, table))
    assert len(late.samples) == 4 * 8
    assert late.samples[-1].tolist()[:4] == (8, 3, *late.positions[3])


def test_maps_at_any_points_equal_the_maps_at_test_points():
    simulation = Simulation(SMALL).run()
    points = np.stack(np.meshgrid(SMALL.x, SMALL.y), axis=-1)
    np.testing.assert_array_equal(simulation.predict(points), [simulation.mean, simulation.variance])
    np.testing.assert_array_equal(simulation.predict(points, local=True).mean, simulation.local_mean)
    assert simulation.predict([1.23, 4.56]).mean.shape == (4,)
    with pytest.raises(lidgpr.Error, match="points: has the shape"):
        simulation.predict([1, 2, 3])
    with pytest.raises(lidgpr.Error, match="n: -1 is outside"):
        simulation.step(-1)


def test_separate_agents_equal_the_simulation():
    simulation = Simulation(SMALL).run()
    agents = [Agent(SMALL, index) for index in range(4)]
    for step in range(1, 9):
        messages = [agent.message() for agent in agents]
        for link in simulation.links[simulation.links.step == step]:
            agents[link.receiver].receive(messages[link.sender], link.weight)
        for sample in simulation.samples[simulation.samples.step == step]:
            agents[sample.agent].observe([sample.x, sample.y], sample.value)
        for agent in agents:
            agent.finish_step()
    np.testing.assert_allclose([agent.predict().mean for agent in agents], simulation.mean, atol=1e-10)
    np.testing.assert_allclose(agents[0].predict([[1.2, 3.4]]).mean, simulation.predict([[1.2, 3.4]]).mean[0])
    with pytest.raises(lidgpr.MessageError) as caught:
        agents[0].receive(messages[1], 0.25)
    assert caught.value.fault == "stale"
    with pytest.raises(lidgpr.Error, match="cut short"):
        agents[0].receive(messages[1][:-3], 0.25)

    own = [(step, [x, y], value) for step, agent, x, y, value in simulation.samples if agent == 2]
    rebooted = Agent(SMALL.agent_config(), 2, steps=8, samples=own)
    np.testing.assert_array_equal(rebooted.predict(local=True).mean, simulation.local_mean[2])


@pytest.mark.parametrize(("method", "planner"), [(None, None), (Surest, Spread)])
def test_a_recording_reads_back(tmp_path, method, planner):
    simulation = Simulation(EXPLORERS, method, planner)
    third = simulation.step(3).mean
    simulation.run().save(tmp_path / "run.json")
    recording = Recording.load(tmp_path / "run.json")
    assert (recording.scenario, recording.map_steps) == (EXPLORERS, tuple(range(9)))
    assert (recording.method, recording.planner) == (("Surest", "Spread") if method else (EXPLORERS.method, None))
    np.testing.assert_array_equal(recording.mean[3], third.astype(np.float32))
    for table in ("scores", "agent_scores", "links", "samples"):
        np.testing.assert_array_equal(getattr(recording, table), getattr(simulation, table))
    np.testing.assert_array_equal(Simulation(recording.retraced(), "relay").run().samples, simulation.samples)


def test_a_recording_of_version_1_is_read_and_written_as_it_was(tmp_path):
    frozen = ROOT / "tests/frozen/recording-1.json"
    Recording.load(frozen).save(tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_text()) == json.loads(frozen.read_text())


def test_a_recording_is_not_taken_for_a_scenario(tmp_path):
    Simulation(SMALL).save(tmp_path / "run.json")
    with pytest.raises(lidgpr.Error, match="use Recording.load"):
        Scenario.load(tmp_path / "run.json")


def test_a_long_recording_keeps_fewer_maps_and_its_last(monkeypatch):
    monkeypatch.setattr(_log, "MOST_MAP_NUMBERS", 4 * (4 * 2 * 99))
    assert Simulation(SMALL.replace(steps=15), Surest).run().recording().map_steps == (0, 4, 8, 12, 15)


@pytest.mark.parametrize(
    ("changes", "refusal"),
    [
        ({"format": None}, "is not a recording"),
        ({"version": 2}, "reads recordings of version 1, and not 2"),
        ({"steps": 1}, "maps.steps"),
        ({"trail": []}, "trail: has the shape"),
        ({"scores": {}}, "the key 'error' is missing"),
        ({"maps": {"steps": [0], "mean": "AAAA"}}, "maps.mean: has 3 bytes"),
    ],
)
def test_a_damaged_recording_is_refused(tmp_path, changes, refusal):
    path = tmp_path / "run.json"
    Simulation(SMALL).run().save(path)
    path.write_text(json.dumps(json.loads(path.read_text()) | changes))
    with pytest.raises(lidgpr.Error, match=refusal):
        Recording.load(path)


def test_progress_is_shown_on_request(capsys):
    reached = []
    Simulation(SMALL, Surest).run(progress=lambda *counts: reached.append(counts))
    assert reached == [(step, 8) for step in range(1, 9)]
    Simulation(SMALL).run()
    assert capsys.readouterr().err == ""
    Simulation(SMALL).run(progress=True)
    assert capsys.readouterr().err.endswith("8 of 8 steps\n")


LONG = Scenario.preset("swarm").replace(steps=10_000, grid=[128, 128])


def test_other_threads_run_while_the_engine_does():
    engine = Simulation(LONG)._run.engine
    was_busy = False
    worker = threading.Thread(target=engine.advance, args=(LONG.steps, 0.3))
    worker.start()
    while worker.is_alive() and not was_busy:
        try:
            engine.step()
        except RuntimeError:
            was_busy = True
    worker.join()
    assert was_busy


def test_ctrl_c_stops_a_run_which_can_then_go_on():
    simulation = Simulation(LONG)
    with pytest.raises(KeyboardInterrupt):
        simulation.run(progress=lambda *_: signal.raise_signal(signal.SIGINT))
    stopped = simulation.steps_taken
    assert 0 < stopped < LONG.steps
    assert simulation.step().steps_taken == stopped + 1


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a POSIX signal")
def test_ctrl_c_stops_the_command():
    with subprocess.Popen([sys.executable, "-m", "lidgpr", "run", "-"], stdin=subprocess.PIPE) as process:
        # More than a pipe holds, so this returns only once the command is reading.
        process.stdin.write(b" " * 1_000_000)
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT


def test_the_command_fails_with_its_reason():
    failed = subprocess.run([sys.executable, "-m", "lidgpr", "preset", "closing"], capture_output=True, text=True)
    assert failed.returncode == 1
    assert "there is no `closing`" in failed.stderr
