"""The lines of a DXF drawing, with those in its blocks, joined where their ends meet."""

import io
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from typing import Any

import shapely

from cubage.errors import InputError
from cubage.study.geometry.solids import Point
from cubage.study.input.boundaries.traces import Trace, Traced
from cubage.study.settings.plot import UNITS

_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 21: "survey_ft"}  # by $INSUNITS
_CURVES = ("LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE")
_ARC_ERROR = 0.02  # metres, by which a chord may stray from its arc
_GAP = 0.001  # metres, within which two ends meet
_MOST_ENTITIES = 200_000


def read_dxf(data: bytes, source: str) -> Traced:
    from ezdxf import recover
    from ezdxf.path import make_path

    traces, loose = [], dict[str, list[list[Point]]]()
    try:
        drawing, _ = recover.read(io.BytesIO(data))
        unit = _unit_of(drawing.header.get("$INSUNITS", 0))
        entities = list(islice(_entities(drawing.modelspace(), "0"), _MOST_ENTITIES + 1))
        if len(entities) > _MOST_ENTITIES:
            raise InputError("the drawing is too large. Export the boundary alone.")
        for layer, line in entities:
            is_mesh = line.dxftype() == "POLYLINE" and (
                line.is_poly_face_mesh or line.is_polygon_mesh
            )
            if line.dxftype() in _CURVES and not is_mesh and len(path := make_path(line)):
                points = [(p.x, p.y) for p in path.flattening(_ARC_ERROR / float(unit or 1))]
                if path.is_closed:
                    traces.append(Trace(layer, points, True))
                else:
                    loose.setdefault(layer, []).append(points)
        for layer, lines in loose.items():
            traces += (
                Trace(layer, line, False) for line in _joined(lines, _GAP / float(unit or 1))
            )
    except InputError:
        raise
    except Exception:  # damage shows as any error of ezdxf's
        raise InputError(
            "this is not a DXF file, or a damaged one. Export it again, as ASCII DXF."
        ) from None
    return Traced(traces, unit=unit, needs_unit=True)


def _unit_of(code: int) -> Fraction | None:
    if code and code not in _UNITS:
        raise InputError("its unit is not one for plots. Save it in m, cm, mm, feet or inches.")
    return UNITS[_UNITS[code]] if code else None


def _entities(space: Any, outer_layer: str) -> Iterator[tuple[str, Any]]:
    """What a block has on the layer 0 takes the layer on which the block is placed."""
    for entity in space:
        layer = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
        layer = outer_layer if layer == "0" else layer
        yield layer, entity
        if entity.dxftype() == "INSERT" and entity.block():
            yield from _entities(entity.virtual_entities(), layer)


def _joined(lines: list[list[Point]], gap: float) -> Iterator[list[Point]]:
    """A ring starts with the piece that was drawn first, so that is edge 1."""
    ends = shapely.points([line[end] for line in lines for end in (0, -1)])
    near = shapely.STRtree(ends).query(ends, "dwithin", gap)
    meeting: dict[int, list[int]] = {}
    for end, other in near.T.tolist():
        meeting.setdefault(end, []).extend([other] * (end != other))
    unused = set(range(len(lines)))

    def onward(end: int) -> list[Point]:
        points = []
        while len(meeting.get(end, ())) == 1 and (piece := (met := meeting[end][0]) // 2) in unused:
            unused.remove(piece)
            points += lines[piece][:: -1 if met % 2 else 1][1:]
            end = met ^ 1
        return points

    for number, line in enumerate(lines):
        if number in unused:
            unused.remove(number)
            after = onward(2 * number + 1)
            whole = onward(2 * number)[::-1] + line + after
            is_ring = shapely.Point(whole[0]).distance(shapely.Point(whole[-1])) <= gap
            yield [*whole[:-1], whole[0]] if is_ring else whole
