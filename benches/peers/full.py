"""Exact regression by scikit-learn."""

import numpy as np
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import RBF, ConstantKernel

from .team import Array, Scenario, axes


def refit(scenario: Scenario) -> tuple[Array, Array]:
    """Exact regression on the first agent's log, from nothing: the mean and variance at every test point."""
    agent, given = scenario["agents"][0], scenario["kernel"]
    samples = np.array(agent["path"]["samples"])
    kernel = ConstantKernel(given["signal_variance"]) * RBF(given["length_scale"])
    model = GaussianProcessRegressor(kernel, alpha=agent["noise_variance"], optimizer=None)
    points = np.stack(np.meshgrid(*axes(scenario)), axis=-1).reshape(-1, 2)
    model.fit(samples[:, :2], samples[:, 2])
    mean, deviation = model.predict(points, return_std=True)
    return mean, deviation**2
