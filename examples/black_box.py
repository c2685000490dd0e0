"""A hall whose cost comes from an algorithm: the frame is picked from a table of sections."""

import math

import cubage

SECTIONS = [(150, 38), (400, 57), (900, 82), (2000, 122), (4500, 179), (12_000, 301)]  # kN·m, kg/m


def pallets(width, length, height):
    return 6 * math.floor(width / 5.7) * math.floor(length / 2.8) * math.floor(height / 1.75)


def cost(width, length, height):
    moment = 0.9 * width**2 + 4 * height**2
    weight = next((weight for strength, weight in SECTIONS if strength >= moment), math.inf)
    frames = math.ceil(length / 6) + 1
    steel = frames * (width + 2 * height) * weight
    return 150 * width * length + 110 * 2 * (width + length) * height + 2.4 * steel


if __name__ == "__main__":  # needed as soon as workers= starts other processes
    result = cubage.maximize(
        pallets,
        cost,
        budget=1_200_000,
        bounds={"width": (12, 120), "length": (20, 200), "height": (5, 16)},
        increasing=True,
    )
    print(result)
    print(f"{result.method} took {result.stats.evaluations:,} of {109 * 181 * 12:,} points.")
    print(*result.notes)
