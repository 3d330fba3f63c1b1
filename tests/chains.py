"""Markov chains solved by linear algebra, as a witness that shares nothing with qlib."""

import numpy as np


def stationary(rates):
    """The solution of pQ = 0, from the matrix of rates between states."""
    generator = rates - np.diag(rates.sum(axis=1))
    equations = np.vstack([generator.T[:-1], np.ones(len(rates))])
    return np.linalg.solve(equations, np.eye(len(rates))[-1])


def birth_death(up, down):
    return stationary(np.diag(np.array(up, float), 1) + np.diag(np.array(down, float), -1))
