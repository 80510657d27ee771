"""OND-86 written out a second time, in NumPy, to check the ruleset and the search against."""

import numpy as np


def source(rate, height, diameter, speed, overheat, stratification, settling):
    """Cm, xm, um and the name of the branch."""
    h, amf = max(height, 2), stratification * rate * settling
    outflow, cold_v = np.pi * diameter**2 * speed / 4, 1.3 * speed * diameter / h
    f = 1000 * speed**2 * diameter / (h * h * overheat) if overheat >= 0.5 else np.inf
    fe, hot = 800 * cold_v**3, f < 100
    v = 0.65 * np.cbrt(outflow * overheat / h) if hot else cold_v
    n = 1 if v >= 2 else 0.532 * v * v - 2.13 * v + 3.13
    band = 0 if v < 0.5 else 1 if v <= 2 else 2
    if hot:
        m = 1 / (0.67 + 0.1 * min(f, fe) ** 0.5 + 0.34 * min(f, fe) ** (1 / 3))
        cm = (
            amf * m * n / (h * h * np.cbrt(outflow * overheat))
            if band
            else amf * 2.86 * m / h ** (7 / 3)
        )
        lift = 1 + 0.28 * np.cbrt(f)
        d = (2.48 * (1 + 0.28 * np.cbrt(fe)), 4.95 * v * lift, 7 * v**0.5 * lift)[band]
        um = (0.5, v, v * (1 + 0.12 * f**0.5))[band]
    else:
        cm = amf * n * diameter / (8 * outflow * h ** (4 / 3)) if band else amf * 0.9 / h ** (7 / 3)
        d, um = (5.7, 11.4 * v, 16 * v**0.5)[band], (0.5, v, 2.2 * v)[band]
    return cm, (5 - settling) * d * h / 4, um, (hot, band)


def concentration(stack, x, y, u):
    (cm, xm, um, _), h, settling = source(*stack), max(stack[1], 2), stack[-1]
    with np.errstate(all="ignore"):
        q = np.asarray(u / um)
        r = np.where(q <= 1, 0.67 * q + 1.67 * q**2 - 1.34 * q**3, 3 * q / (2 * q * q - q + 2))
        p = np.where(q <= 0.25, 3, np.where(q <= 1, 8.43 * (1 - q) ** 5 + 1, 0.32 * q + 0.68))
        t = x / (p * xm)
        far = (
            t / (3.58 * t * t - 35.2 * t + 120)
            if settling <= 1.5
            else 1 / (0.1 * t * t + 2.47 * t - 17.8)
        )
        near = t * t * (3 * t * t - 8 * t + 6)
        near = 0.125 * (10 - h) + 0.125 * (h - 2) * near if h < 10 else near
        s1 = np.where(t <= 1, near, np.where(t <= 8, 1.13 / (0.13 * t * t + 1), far))
        k = np.minimum(u, 5) * (y / np.asarray(x)) ** 2
        s2 = 1 / (1 + k * (5 + k * (12.8 + k * (17 + 45.1 * k)))) ** 2
        return np.where(x > 0, cm * r * s1 * s2, 0)


def worst_round_site(stack, piles, half, distance, fineness=1):
    """By brute force, over a grid of points all round the site, directions and speeds."""
    along, arc = (
        np.linspace(-half, half, 20 * fineness + 1),
        np.linspace(0, np.pi / 2, 6 * fineness + 1),
    )
    side = np.concatenate(
        [along + 1j * (half + distance), half + 1j * half + distance * np.exp(1j * arc)]
    )
    points = np.concatenate([side * turn for turn in (1, 1j, -1, -1j)])
    points = points[points.real >= 0]
    winds = (points / abs(points))[:, None] * np.exp(1j * np.linspace(-1.2, 1.2, 48 * fineness + 1))
    seen = (points[:, None] - np.array(piles))[:, None, :] / winds[..., None]
    return max(
        concentration(stack, seen.real, seen.imag, u).sum(axis=-1).max()
        for u in np.geomspace(0.5, 6, 12 * fineness)
    )
