"""The site plan, floor plan and section as SVG, to scale."""

from collections.abc import Callable
from dataclasses import replace
from itertools import groupby

from cubage.report.canvas import LINE_HEIGHT, Canvas, Drawing, painted, polygon, text_width
from cubage.report.dimensioning import draw_dimensions, room_for
from cubage.report.sketch import Block, Shape, Sketch, sketches
from cubage.report.theme import INK, MUTED, PAINTS
from cubage.study.display import Display
from cubage.study.geometry import View
from cubage.study.outcome import Outcome
from cubage.study.solids import Point, Role
from cubage.study.units import Kind

_ROUND_LENGTHS = [digit * 10.0**power for power in range(-2, 7) for digit in (1, 2, 5)]


def drawings(outcome: Outcome, width: float = 640) -> tuple[Drawing, ...]:
    """Each view of the design, lettered for showing `width` pixels wide."""
    if outcome.design is None:
        return ()
    drawn = []
    for sketch in sketches(outcome.design.geometry):
        svg = _draw(sketch, outcome.display, width).svg(f"{sketch.title}: {outcome.design.summary}")
        drawn.append(Drawing(sketch.view.value, sketch.title, svg))
    return tuple(drawn)


def _draw(sketch: Sketch, display: Display, width: float) -> Canvas:
    canvas, bounds = Canvas(width), sketch.bounds
    roles = {shape.role for block in sketch.blocks for shape in block.shapes}
    left, right = room_for(sketch.dimensions, "left"), room_for(sketch.dimensions, "right")
    room = canvas.width - left - right
    tallest = max(340, canvas.width * _height_allowed(sketch, roles))
    scale = min(room / max(bounds.width, 1e-6), tallest / max(bounds.depth, 1e-6))
    start = left + (room - bounds.width * scale) / 2

    def to_pixels(point: Point) -> Point:
        return start + (point[0] - bounds.x) * scale, (bounds.y + bounds.depth - point[1]) * scale

    canvas.reach(bounds.depth * scale)
    for block in sketch.blocks:
        _draw_block(canvas, block, scale, to_pixels)
    if Role.AISLE in roles:  # the zones of the floor have been painted over half of each wall
        walls = "".join(_path(s, scale) for s in sketch.fixed_shapes if s.role is Role.SHELL)
        outline = painted(replace(PAINTS[Role.SHELL], fill="none"))
        canvas.add(_placed(f'<path d="{walls}" {outline}/>', to_pixels((0, 0))))
    if sketch.view is View.SECTION:
        ground = to_pixels((0, 0))[1]
        canvas.lines([((start - 8, ground), (start + bounds.width * scale + 8, ground))], INK, 2)
    draw_dimensions(canvas, sketch.dimensions, to_pixels)
    for shape in reversed(sketch.fixed_shapes):
        if shape.label:
            _name(canvas, shape, scale, to_pixels)
    if sketch.view is View.SITE:
        canvas.write("Road", (start + bounds.width * scale / 2, canvas.bottom + 9), colour=MUTED)
    _scale_bar(canvas, scale, display)
    if len(roles) > 2:
        canvas.legend(role for role in Role if role in roles)
    return canvas


def _height_allowed(sketch: Sketch, roles: set[Role]) -> float:
    """As a share of the width: a page for racks, and less where there is less to see."""
    if sketch.view is View.SITE:
        return 0.65
    return 1.15 if Role.AISLE in roles else 0.45


def _draw_block(
    canvas: Canvas, block: Block, scale: float, to_pixels: Callable[[Point], Point]
) -> None:
    paths = ""
    for (role, is_line), shapes in groupby(block.shapes, lambda s: (s.role, len(s.points) == 2)):
        outline = "".join(_path(shape, scale) for shape in shapes)
        paint = f'stroke="{MUTED}" stroke-width=".5"' if is_line else painted(PAINTS[role])
        paths += f'<path data-role="{role.name.lower()}" d="{outline}" {paint}/>'
    for place in block.places:
        canvas.add(_placed(paths, to_pixels(place)))


def _placed(markup: str, at: Point) -> str:
    return f'<g transform="translate({at[0]:.2f} {at[1]:.2f})">{markup}</g>'


def _path(shape: Shape, scale: float) -> str:
    if not shape.round:
        return polygon([(x * scale, -y * scale) for x, y in shape.points])
    square = shape.bounds
    across, radius = f"{square.width * scale:.2f}", f"{square.width * scale / 2:.2f}"
    arc = f"a{radius} {radius} 0 1 0"
    return (
        f"M{square.x * scale:.2f} {-square.centre[1] * scale:.2f}{arc} {across} 0{arc} -{across} 0Z"
    )


def _name(canvas: Canvas, shape: Shape, scale: float, to_pixels: Callable[[Point], Point]) -> None:
    """Letter a shape's name inside it, turned if that is how it fits."""
    rect = shape.bounds
    (x, y), wide, deep = to_pixels(rect.centre), rect.width * scale, rect.depth * scale
    length = text_width(shape.label)
    turned = length > wide
    along, across = (deep, wide) if turned else (wide, deep)
    if length > along or across < LINE_HEIGHT - 4:
        return
    if shape.role is Role.PLOT:  # its middle is built on
        y -= (deep - (length if turned else LINE_HEIGHT)) / 2 - 3
    for shift in (0, -along / 4, along / 4):
        centre = (x, y + shift) if turned else (x + shift, y)
        fits = length / 2 + abs(shift) <= along / 2
        if fits and canvas.write(shape.label, centre, turned=turned, colour=MUTED):
            return


def _scale_bar(canvas: Canvas, scale: float, display: Display) -> None:
    longest = canvas.width / 5 / scale
    kind = Kind.LENGTH if longest >= 1 else Kind.DETAIL
    pixels_each = scale / display.value(1, kind)
    fitting = [length for length in _ROUND_LENGTHS if length * pixels_each <= canvas.width / 5]
    length = max(fitting, default=_ROUND_LENGTHS[0])
    text, bar = f"{display.number(length)} {display.unit(kind)}", length * pixels_each
    x, y = (canvas.width - bar - text_width(text)) / 2, canvas.bottom + 14
    outline = f'y="{y - 2:.1f}" height="4" stroke="{MUTED}" stroke-width=".7"'
    canvas.add(f'<rect x="{x:.1f}" width="{bar:.2f}" fill="none" {outline}/>')
    canvas.add(f'<rect x="{x:.1f}" width="{bar / 2:.2f}" fill="{MUTED}" {outline}/>')
    canvas.write(text, (x + bar + 5 + text_width(text) / 2, y), colour=MUTED)
