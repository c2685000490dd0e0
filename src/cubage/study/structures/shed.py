"""A hall with one roof slope, high on the left."""

from cubage.study.structures.common.pitched import PitchedHall


class Shed(PitchedHall):
    title = "Shed with one roof slope"
    noun = "shed"
    slopes = 1


STRUCTURE = Shed
