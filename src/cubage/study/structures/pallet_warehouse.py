"""A warehouse of adjustable pallet racks, sized by whole aisles, bays and levels."""

from fractions import Fraction
from typing import Any

from cubage.study import racking
from cubage.study.controls import Span
from cubage.study.display import Display
from cubage.study.draft import Draft
from cubage.study.fields import choice, counts, detail, length, quantity, share, whole
from cubage.study.geometry import Geometry
from cubage.study.rack_plan import RackPlan
from cubage.study.racking import PALLETS, TRUCKS
from cubage.study.structure import Item, Sizes, Structure, by, counted
from cubage.study.units import Kind
from cubage.study.variables import Option, literal

_SHORTEST_SPAN = Fraction(15)


def _aisle(truck: str, default: str) -> Any:
    return length(
        f"{truck} aisle", "Between loads.", default, positive=True, most="10 m", advanced=True
    )


def _lift(truck: str, default: str) -> Any:
    return length(
        f"{truck} lift", "The highest beam it serves.", default, most="60 m", advanced=True
    )


class PalletWarehouse(Structure):
    title = "Pallet warehouse"
    items = (
        Item("floor", "Groundworks and floor slab", Kind.AREA, "130"),
        Item("roof", "Roof", Kind.AREA, "95"),
        Item("walls", "Walls with their columns", Kind.AREA, "125"),
        Item("frame_height", "Frame, for height (enclosed volume)", Kind.VOLUME, "5"),
        Item("frame_span", "Frame, for span (floor area × span)", Kind.VOLUME, "1.2"),
        Item("columns", "Inner columns", Kind.LENGTH, "300"),
        Item("valley_beams", "Valley beams and gutters", Kind.LENGTH, "600"),
        Item("services", "Lighting, heating and power", Kind.AREA, "60"),
        Item("sprinklers", "Sprinklers", Kind.AREA, "35"),
        Item("high_sprinklers", "Sprinklers, extra for a high roof", Kind.AREA, "30"),
        Item("docks", "Dock doors with levellers", Kind.COUNT, "25000"),
        Item("office", "Office", Kind.AREA, "1200"),
        Item("racks", "Racking, single deep", Kind.POSITIONS, "55"),
        Item("deep_racks", "Racking, double deep", Kind.POSITIONS, "68"),
        Item("guidance", "Superflat floor and truck guidance", Kind.AREA, "55"),
        Item("stacker", "Stackers", Kind.COUNT, "15000"),
        Item("counterbalance", "Counterbalance trucks", Kind.COUNT, "35000"),
        Item("reach", "Reach trucks", Kind.COUNT, "45000"),
        Item("deep_reach", "Deep-reach trucks", Kind.COUNT, "70000"),
        Item("turret", "Turret trucks", Kind.COUNT, "140000"),
        Item("fixed", "Connections and site set-up", Kind.COUNT, "250000"),
    )
    notes = (
        "Aisles run from the docks to the rear, with single rows at the walls and a cross aisle at "
        "each end of every run. Columns stand in widened flues. The floor counts as a level.",
        "Sizes are inside the walls. Every level has the clearance that the highest beam needs.",
    )

    pallet: str = choice(
        "Pallet", "Stored short side to the aisle.", "eur", {k: p.label for k, p in PALLETS.items()}
    )
    load_height: Fraction = detail("Load height", "With the pallet.", "1500 mm", least="100 mm")
    trucks: tuple[str, ...] = choice(
        "Trucks",
        "Those that may be chosen. The deep-reach truck brings double-deep racks.",
        list(TRUCKS),
        {name: truck.label for name, truck in TRUCKS.items()},
    )
    aisles: Span = counts("Aisles", "Each has a rack on both sides.", 1, 40, most=200)
    bays: Span = counts("Bays", "Along one aisle.", 3, 70, most=400)
    levels: Span = counts("Levels", "With the floor.", 2, 10, most=60)
    staging: Fraction = length("Staging depth", "Open floor behind the docks.", "12 m", least="1 m")
    max_span: Fraction = length("Span limit", "The widest roof span.", "40 m", positive=True)
    area_per_dock: Fraction = quantity(
        Kind.AREA, "Floor area for each dock", "Sets the number of docks.", "929 m2", least="10"
    )
    office_share: Fraction = share("Office", "As a share of the floor area.", "5%")
    sprinkler_clearance: Fraction = detail(
        "Sprinkler clearance", "Above the top load: 457 mm, or 914 mm for ESFR heads.", "914 mm"
    )
    sprinklers_above: Fraction = quantity(
        Kind.AREA, "Sprinklers due above", "The floor area from which they are needed.", "2000 m2"
    )
    high_roof: Fraction = length("High roof", "Sprinklers cost more above this height.", "12.2 m")
    double_deep_use: Fraction = share(
        "Use of double-deep racks", "Rear pallets are blocked, so less can be let.", "85%"
    )

    load_width: Fraction | None = detail(
        "Load width", "In place of the pallet's.", least="100 mm", advanced=True
    )
    load_depth: Fraction | None = detail(
        "Load depth", "In place of the pallet's.", least="300 mm", advanced=True
    )
    per_beam: int | None = whole(
        "Pallets on a beam", "If empty, 3 EUR or 2 others.", None, 1, 6, advanced=True
    )
    beam_height: Fraction = detail("Beam height", "Of the beam itself.", "120 mm", advanced=True)
    top_clearance: Fraction | None = detail(
        "Top clearance", "If empty, by truck and height.", positive=True, advanced=True
    )
    upright: Fraction = detail(
        "Upright width", "Between two beams.", "100 mm", positive=True, advanced=True
    )
    flue: Fraction = detail("Flue", "Between back-to-back loads.", "150 mm", advanced=True)
    wall_clearance: Fraction = detail(
        "Wall clearance", "From load to wall.", "500 mm", advanced=True
    )
    longest_run: int = whole(
        "Longest run, bays", "Between cross aisles.", 20, 2, 1000, advanced=True
    )
    cross_aisle: Fraction = length(
        "Cross aisle", "At least the truck's aisle.", "3.5 m", most="10 m", advanced=True
    )
    transfer_aisle: Fraction = length(
        "Turret's cross aisle", "Room to change aisles.", "4.5 m", most="10 m", advanced=True
    )
    column: Fraction = detail("Column size", "Square.", "350 mm", positive=True, advanced=True)
    column_spacing: Fraction = length(
        "Column spacing", "Along a line of inner columns.", "16 m", least="6 m", advanced=True
    )
    roof_depth: Fraction = detail(
        "Roof depth", "From clear height to the top.", "1.5 m", advanced=True
    )
    dock_spacing: Fraction = length(
        "Dock spacing", "Frontage taken by one dock.", "4.5 m", least="2 m", advanced=True
    )
    office_storeys: int = whole(
        "Office storeys", "Where the height allows.", 2, 1, 6, advanced=True
    )
    positions_per_truck: int = whole(
        "Positions for each truck", "Sets the fleet.", 2500, 1, 10**7, advanced=True
    )
    stacker_aisle: Fraction = _aisle("Stacker", "2.3 m")
    stacker_lift: Fraction = _lift("Stacker", "5.2 m")
    counterbalance_aisle: Fraction = _aisle("Counterbalance", "3.5 m")
    counterbalance_lift: Fraction = _lift("Counterbalance", "7 m")
    reach_aisle: Fraction = _aisle("Reach truck", "2.9 m")
    reach_lift: Fraction = _lift("Reach truck", "12 m")
    deep_reach_aisle: Fraction = _aisle("Deep-reach truck", "3.1 m")
    deep_reach_lift: Fraction = _lift("Deep-reach truck", "10 m")
    turret_aisle: Fraction = _aisle("Turret truck", "1.8 m")
    turret_lift: Fraction = _lift("Turret truck", "14 m")

    @property
    def capacity_kind(self) -> Kind:
        return Kind.POSITIONS

    def formulate(self, draft: Draft) -> None:
        draft.choose("truck", "Truck", {name: self._truck(name) for name in self.trucks})
        draft.vary("aisles", "Aisles", Kind.COUNT, self.aisles)
        draft.vary("bays", "Bays along an aisle", Kind.COUNT, self.bays, minor=True)
        draft.vary("levels", "Levels", Kind.COUNT, self.levels)
        self._racks(draft)
        self._building(draft)
        self._bill(draft)

    def describe(self, sizes: Sizes, show: Display) -> str:
        aisles, bays, levels = (counted(sizes.count(f"{n}s"), n) for n in ("aisle", "bay", "level"))
        deep = ", double deep," if sizes.count("deep") == 2 else ""
        return (
            f"a warehouse of {by(show, sizes['frontage'], sizes['depth'])}, "
            f"{by(show, sizes['height'])} high, with {aisles} of {bays} on {levels}{deep} "
            f"for {TRUCKS[sizes.option('truck')].label.lower()}s"
        )

    def lay_out(self, sizes: Sizes) -> Geometry:
        pallet = self._pallet()
        load = float(pallet.depth), float(pallet.width), float(self.load_height)
        names = (
            "staging",
            "flue",
            "wall_clearance",
            "upright",
            "beam_height",
            "column",
            "dock_spacing",
        )
        return RackPlan(
            sizes, load, pallet.per_beam, **{n: float(getattr(self, n)) for n in names}
        ).geometry()

    def _pallet(self) -> racking.Pallet:
        label, width, depth, per_beam = PALLETS[self.pallet]
        return racking.Pallet(
            label, self.load_width or width, self.load_depth or depth, self.per_beam or per_beam
        )

    def _truck(self, name: str) -> Option:
        truck, aisle = TRUCKS[name], getattr(self, f"{name}_aisle")
        row = truck.deep * (self._pallet().depth + self.flue) - self.flue
        fields = {
            "aisle": aisle,
            "lift": getattr(self, f"{name}_lift"),
            "crossing": max(aisle, self.transfer_aisle if truck.guided else self.cross_aisle),
            "deep": truck.deep,
            "row": row,
            "module": 2 * row + aisle,
            "guided": int(truck.guided),
            "lettable": truck.deep * (self.double_deep_use if truck.deep > 1 else 1),
        }
        return Option(
            truck.label, fields | {f"is_{other}": int(other == name) for other in self.trucks}
        )

    def _racks(self, draft: Draft) -> None:
        pallet, load, beam = self._pallet(), self.load_height, self.beam_height
        close_pitch = racking.level_pitch(load, beam, self.top_clearance or racking.CLOSE.top)
        close_beam = racking.beam_length(pallet.per_beam, pallet.width, racking.CLOSE.side)
        firsts = racking.clearance_classes(load, beam, self.top_clearance)
        draft.tables["extra_pitch"] = [
            (Fraction(n), racking.level_pitch(load, beam, c.top) - close_pitch)
            for c, n in firsts.items()
        ]
        draft.tables["extra_beam"] = [
            (Fraction(n), racking.beam_length(pallet.per_beam, pallet.width, c.side) - close_beam)
            for c, n in firsts.items()
        ]
        draft.give(per_beam=pallet.per_beam, close_pitch=close_pitch, close_beam=close_beam)
        draft.show("deep", "Pallets deep", Kind.COUNT, "truck.deep")
        draft.show("aisle_width", "Aisle width", Kind.LENGTH, "truck.aisle")
        draft.show(
            "beam_length",
            "Beam length",
            Kind.DETAIL,
            "close_beam + (1 - truck.guided) * step(extra_beam, levels)",
        )
        draft.show(
            "level_pitch",
            "Level pitch",
            Kind.DETAIL,
            "close_pitch + (1 - truck.guided) * step(extra_pitch, levels)",
        )
        draft.show("top_beam", "Top beam", Kind.LENGTH, "(levels - 1) * level_pitch")
        draft.define(
            faces="2 * per_beam * aisles * bays * levels",
            positions="faces * deep",
            capacity="positions",
            lettable="faces * truck.lettable",
            row_depth="truck.row",
            module="truck.module",
            crossing="truck.crossing",
            runs="ceil(bays / longest_run)",
        )
        draft.limit("lift", "Truck's lift", Kind.LENGTH, "top_beam", "truck.lift")

    def _building(self, draft: Draft) -> None:
        one, shortest = Fraction(1), min(_SHORTEST_SPAN, self.max_span / 3)
        gap = max(self.flue, self.column + 2 * racking.CLOSE.side)
        widest = max(Fraction(self._truck(name).fields["module"]) for name in self.trucks) + gap
        most = min(
            self.aisles.high,
            (self.aisles.high * widest + 2 * self.wall_clearance) // shortest + one,
        )
        draft.vary(
            "spans", "Roof spans", Kind.COUNT, Span(one, most, one), minor=True, open_ended=False
        )
        draft.give(shortest_span=shortest)
        draft.define(
            column_gap=literal(gap),
            column_rows="ceil(depth / column_spacing) - 1",
            office_floors="max(1, min(office_storeys, floor(clear_height / 3)))",
            office_width="office_area / (office_floors * staging)",
            volume="floor_area * height",
        )
        draft.show(
            "frontage",
            "Frontage",
            Kind.LENGTH,
            "aisles * (module + flue) + (spans - 1) * (column_gap - flue)"
            " + 2 * wall_clearance - flue",
        )
        draft.show(
            "depth",
            "Depth",
            Kind.LENGTH,
            "staging + crossing + runs * (crossing + upright) + bays * (beam_length + upright)",
        )
        draft.show(
            "clear_height",
            "Clear height",
            Kind.LENGTH,
            "top_beam + load_height + sprinkler_clearance",
        )
        draft.show("height", "Overall height", Kind.LENGTH, "clear_height + roof_depth")
        draft.show(
            "widest_span",
            "Widest span",
            Kind.LENGTH,
            "ceil(aisles / spans) * (module + flue) - flue + max(wall_clearance, column_gap / 2)"
            " + wall_clearance + min(1, spans - 1) * (column_gap / 2 - wall_clearance)",
        )
        draft.show("floor_area", "Floor area", Kind.AREA, "frontage * depth")
        draft.show("office_area", "Office area", Kind.AREA, "office_share * floor_area")
        draft.show("docks", "Dock doors", Kind.COUNT, "ceil(floor_area / area_per_dock)")
        draft.show("fleet", "Trucks", Kind.COUNT, "ceil(positions / positions_per_truck)")

        draft.occupy("frontage", "depth", "height", footprint="floor_area")
        draft.require("whole_aisles_in_a_span", "spans", "aisles")
        draft.require("no_tiny_spans", "shortest_span * (spans - 1)", "frontage")
        draft.limit("max_span", "Span limit", Kind.LENGTH, "widest_span", "max_span")
        draft.limit(
            "dock_wall",
            "Room for docks and office",
            Kind.LENGTH,
            "docks * dock_spacing + office_width",
            "frontage",
        )

    def _bill(self, draft: Draft) -> None:
        draft.define(sprinkled="floor_area * (1 if floor_area > sprinklers_above else 0)")
        draft.buy(
            floor="floor_area",
            roof="floor_area",
            walls="2 * (frontage + depth) * height",
            frame_height="volume",
            frame_span="floor_area * widest_span",
            columns="(spans - 1) * column_rows * clear_height",
            valley_beams="(spans - 1) * depth",
            services="floor_area",
            sprinklers="sprinkled",
            high_sprinklers="sprinkled * (1 if height > high_roof else 0)",
            docks="docks",
            office="office_area",
            fixed="1",
            **{name: f"truck.is_{name} * fleet" for name in self.trucks},
        )
        if any(TRUCKS[name].deep == 1 for name in self.trucks):
            draft.buy(racks="(2 - deep) * faces")
        if "deep_reach" in self.trucks:
            draft.buy(deep_racks="2 * truck.is_deep_reach * faces")
        if "turret" in self.trucks:
            draft.buy(guidance="truck.guided * floor_area")


STRUCTURE = PalletWarehouse
