"""A geometry as the plain solids that both 3D views show."""

from dataclasses import dataclass
from itertools import pairwise

from cubage.study.geometry import Geometry, Rack, Zone
from cubage.study.solids import Role, Solid


@dataclass(frozen=True)
class Bodies:
    ground: list[Zone]
    opaque: list[Solid]
    see_through: list[Solid]  # walls and roofs with something inside to look at


def bodies_of(geometry: Geometry) -> Bodies:
    solids = [*geometry.solids, *(part for rack in geometry.racks for part in _levels(rack))]
    contents = {solid.base.centre for solid in solids if solid.role is Role.LOAD}
    opaque: list[Solid] = []
    see_through: list[Solid] = []
    for solid in solids:
        base = solid.base
        covers = solid.role in (Role.SHELL, Role.ROOF) and any(
            0 <= x - base.x <= base.width and 0 <= y - base.y <= base.depth for x, y in contents
        )
        (see_through if covers else opaque).append(solid)
    ground = [zone for zone in geometry.zones if zone.role is not Role.AISLE]
    return Bodies(ground, opaque, see_through)


def _levels(rack: Rack) -> list[Solid]:
    """A box for the loads on each level, and one for the beams in each gap between them."""
    loads = [Solid.box(Role.LOAD, rack.rect, rack.load[2], z) for z in rack.levels]
    gaps = ((below + rack.load[2], above) for below, above in pairwise(rack.levels))
    return loads + [Solid.box(Role.RACK, rack.rect, top - z, z) for z, top in gaps]
