"""Prints the reference solution for a unit cylinder in a unit stream that starts at t = 0: python3 cylinder-reference.py Re

It shares nothing with the library. With xi = ln r, the vorticity is a sine series in the angle and a Chebyshev series in xi.
No slip is the integral condition of Collins & Dennis (1973), and time goes by the implicit-explicit BDF2.
"""
import json
import sys

import numpy as np
from scipy.fft import dct, dst

reynolds = float(sys.argv[1])
modes, rows, steps_per_time = (int(word) for word in sys.argv[2:5]) if sys.argv[2:] else (255, 140, 2000)
viscosity, dt, outer = 2 / reynolds, 1 / steps_per_time, np.log(8)

x = -np.cos(np.pi * np.arange(rows + 1) / rows)
vandermonde = np.polynomial.chebyshev.chebvander(x, rows)
to_series = np.linalg.inv(vandermonde)
# The map crowds the points toward the wall.
s = (x + 1) / 2
xi, stretch = outer * s * (0.3 + 0.7 * s), outer * (0.3 + 1.4 * s) / 2
d1 = vandermonde[:, :-1] @ np.polynomial.chebyshev.chebder(to_series) / stretch[:, None]
weights = np.array([0 if k % 2 else 2 / (1 - k * k) for k in range(rows + 1)]) @ to_series * stretch
n, area, identity = np.arange(1, modes + 1), np.exp(2 * xi), np.eye(rows + 1)
laplacian = d1 @ d1 - n[:, None, None] ** 2 * identity

poisson = laplacian.copy()
poisson[:, 0], poisson[:, -1] = identity[0], d1[-1] + n[:, None] * identity[-1]
poisson = np.linalg.inv(poisson)


def implicit(factor):
    matrix = factor / dt * identity - viscosity * laplacian / area[:, None]
    matrix[:, 0], matrix[:, -1] = weights * np.exp((2 - n[:, None]) * xi), identity[-1]
    return np.linalg.inv(matrix)


def solve(inverse, load, at_wall, far):
    load[:, 0], load[:, -1] = at_wall * (n == 1), far * (n == 1)
    return (inverse @ load[:, :, None])[:, :, 0]


def advection(omega):
    psi = solve(poisson, -area * omega, 0, 2 * np.exp(outer))
    sines = lambda series: dst(series @ d1.T, 1, axis=0) / 2
    cosines = lambda series: dct(np.pad(n[:, None] * series, ((1, 1), (0, 0))), 1, axis=0)[1:-1] / 2
    jacobian = sines(psi) * cosines(omega) - cosines(psi) * sines(omega)
    return dst(jacobian / area, 1, axis=0) / (modes + 1)


before = np.zeros((modes, rows + 1))
omega, rate_before, bdf2 = solve(implicit(1), before.copy(), -2, 0), 0, implicit(1.5)
before, table = omega, {"times": [], "drag": []}
for step in range(2, 3 * steps_per_time + 1):
    rate = advection(omega)
    load = (2 * omega - before / 2) / dt + 2 * rate - rate_before
    before, rate_before, omega = omega, rate, solve(bdf2, load, -2, 0)
    if step % (steps_per_time // 4) == 0 and step * dt > 0.49:
        table["times"].append(step / steps_per_time)
        table["drag"].append(round(np.pi * viscosity * (d1[0] @ omega[0] - omega[0, 0]), 4))
table["wallDegrees"] = list(range(10, 180, 10))
table["wallVorticity"] = np.round(np.sin(np.outer(np.radians(table["wallDegrees"]), n)) @ omega[:, 0], 3).tolist()
print(json.dumps(table))
