"""A hall with two equal roof slopes."""

from cubage.study.structures.common.pitched import PitchedHall


class Gable(PitchedHall):
    title = "Gable-roofed hall"
    noun = "gabled hall"
    slopes = 2


STRUCTURE = Gable
