import io
import json
import zipfile

import ezdxf
import pytest
import shapely
from pyproj import Geod, Transformer

from cubage.errors import InputError
from cubage.study import load, solve
from tests.study.plots import L_SHAPE, floor_area, land_area, shapes

GRID = [(x + 389_000.25, y + 5_819_000.5) for x, y in L_SHAPE]
AREA = shapely.Polygon(L_SHAPE).area
STUDY = """
structure = "cuboid"
sample_prices = true
[building]
frontage = {min = 10, max = 160}
depth = {min = 10, max = 160}
height = 10
[plot]
side_setback = 0.25
"""


def in_degrees(corners):
    """By a projection that the product does not use."""
    local = "+proj=tmerc +lat_0=59.9 +lon_0=10.7 +ellps=WGS84"
    convert = Transformer.from_crs(local, "OGC:CRS84", always_xy=True)
    return [convert.transform(*corner) for corner in [*corners, corners[0]]]


def feature(name, kind, coordinates):
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": {"Name": name}, "geometry": geometry}


def geojson(*features, **more):
    return json.dumps({"type": "FeatureCollection", "features": features, **more})


def kml(corners):
    text = "\n".join(f"{x},{y},0" for x, y in in_degrees(corners))
    ring = f"<outerBoundaryIs><LinearRing><coordinates>{text}</coordinates></LinearRing>"
    mark = f"<Placemark><name>Plot</name><Polygon>{ring}</outerBoundaryIs></Polygon></Placemark>"
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{mark}</Document></kml>'


def kmz(corners):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("doc.kml", kml(corners))
    return packed.getvalue()


def dxf(unit, scale, *layers, close=True):
    drawing = ezdxf.new(units=unit)
    for layer in layers or ["BOUNDARY"]:
        corners = [(x * scale, y * scale) for x, y in GRID]
        drawing.modelspace().add_lwpolyline(corners, close=close, dxfattribs={"layer": layer})
    drawing.write(text := io.StringIO())
    return text.getvalue()


def drawn(draw):
    drawing = ezdxf.new(units=6)
    draw(drawing.modelspace(), drawing.blocks.new("LOT"))
    drawing.write(text := io.StringIO())
    return text.getvalue()


def as_lines(space, _):
    """Out of order, either way round, and with ends that miss by a hair."""
    for n in (0, 3, 5, 1, 4, 2):
        (x, y), end = GRID[n], GRID[(n + 1) % 6]
        space.add_line(*[(x + 1e-4, y), end][:: -1 if n % 2 else 1])


def in_a_block(space, block):
    block.add_lwpolyline([(x / 2, y / 2) for x, y in L_SHAPE], close=True)
    space.add_blockref("LOT", GRID[0], {"xscale": 2, "yscale": 2, "layer": "LOT"})
    space.add_polyface().append_face([(0, 0, 0), (1, 0, 0), (1, 1, 0)])


def from_below(space, _):
    mirrored = [(-x, y) for x, y in GRID]
    space.add_lwpolyline(mirrored, close=True, dxfattribs={"extrusion": (0, 0, -1)})


def with_a_shed(draw):
    def both(space, block):
        draw(space, block)
        shed = [(GRID[0][0] + x, GRID[0][1] + y) for x, y in ((9, 9), (39, 9), (39, 39), (9, 39))]
        space.add_lwpolyline(shed, close=True, dxfattribs={"layer": "SHED"})

    return drawn(both)


def table(header, rows, separator=","):
    lines = (separator.join(map(str, (n, *row))) for n, row in enumerate(rows, 1))
    return "\n".join([header, *lines])


def opened(folder, name, content, more=""):
    data = content.encode() if isinstance(content, str) else content
    (folder / name.partition("#")[0]).write_bytes(data)
    (folder / "site.toml").write_text(f'{STUDY}outline = "{name}"\n{more}')
    return load(folder / "site.toml")


PLOT = feature("Plot", "Polygon", [in_degrees(L_SHAPE)])
UTM = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::25833"}}
CODED = table("No,E,N,Code", [*((*at, "BDY") for at in GRID), (388_990, 5_819_050, "TREE")])
FILES = {
    "lines.dxf": drawn(as_lines),
    "block.dxf#lot": with_a_shed(in_a_block),
    "below.dxf": drawn(from_below),
    "numbered.csv": table("N,X,Y", GRID),
    "summed.csv": table("No,X,Y", L_SHAPE) + "\nTotal,400,300",
    "coded.csv#bdy": CODED,
    "feet.csv": table("No,E (US ft),N (US ft)", [(x / 0.3048006, y / 0.3048006) for x, y in GRID]),
    "plot.geojson": geojson(PLOT),
    "backwards.JSON": geojson(feature("", "MultiPolygon", [[in_degrees(L_SHAPE)]])),
    "grid.geojson": geojson(feature("", "Polygon", [[*GRID, GRID[0]]]), crs=UTM),
    "several.geojson#plot": geojson(feature("Shed", "Polygon", [in_degrees(L_SHAPE[:3])]), PLOT),
    "plot.kml": kml(L_SHAPE),
    "plot.kmz": kmz(L_SHAPE),
    "metres.dxf": dxf(6, 1),
    "millimetres.dxf": dxf(4, 1000),
    "layers.dxf#boundary": dxf(2, 1 / 0.3048, "FENCE", "BOUNDARY"),
    "survey.csv": table("Point,Easting,Northing", GRID),
    "north-first.csv": table("No,N (ft),E (ft)", [(y / 0.3048, x / 0.3048) for x, y in GRID]),
    "german.csv": table("Nr;X;Y", GRID, ";").replace(".", ",").encode("utf-16"),
    "gps.csv": table("id,lat,lon", [(y, x) for x, y in in_degrees(L_SHAPE)]),
}


@pytest.mark.parametrize("name", FILES)
def test_each_kind_of_file_gives_the_same_plot(tmp_path, name):
    outcome = solve(opened(tmp_path, name, FILES[name]))
    assert shapes(outcome, "plot")[0].area == pytest.approx(AREA, rel=1e-3)
    assert 69 * 109 <= floor_area(outcome) <= 69 * 110


def test_a_map_is_measured_on_the_ellipsoid_with_its_holes_and_lines(tmp_path):
    hole = in_degrees([[10, 10], [20, 10], [20, 20], [10, 20]])
    line = feature("Cable", "LineString", in_degrees([[-5, 80], [100, 80]])[:2])
    text = geojson(feature("Plot", "Polygon", [in_degrees(L_SHAPE), hole]), line)
    more = '[plot.keep_out.cable]\nline = "plot.geojson#cable"\nwidth = 10'
    outcome = solve(opened(tmp_path, "plot.geojson", text, more))
    on_the_globe, _ = Geod(ellps="WGS84").polygon_area_perimeter(
        *zip(*in_degrees(L_SHAPE), strict=True)
    )
    assert land_area(outcome) == pytest.approx(on_the_globe - 100, abs=0.2)
    assert shapes(outcome, "building")[0].distance(shapely.LineString([(-5, 80), (100, 80)])) > 4.99


@pytest.mark.parametrize("name", ["lines.dxf", "block.dxf#lot", "below.dxf"])
def test_a_drawing_keeps_its_place_and_its_first_edge(tmp_path, name):
    corners = opened(tmp_path, name, FILES[name]).to_dict()["plot"]["outline"]
    assert [(float(x), float(y)) for x, y in corners] == GRID


def test_a_typed_zone_is_in_the_unit_of_the_outline_s_file(tmp_path):
    x = (GRID[0][0] + 100) / 0.3048
    line = [[x, (GRID[0][1] + y) / 0.3048] for y in (-10, 50)]
    more = f"[plot.keep_out.cable]\nline = {line}\nwidth = 10"
    (zone,) = shapes(solve(opened(tmp_path, "a.dxf", dxf(2, 1 / 0.3048), more)), "keep_out")
    assert zone.bounds[0] == pytest.approx(GRID[0][0] + 95, abs=1e-3)


def test_a_zone_s_file_does_not_settle_the_unit_of_a_typed_outline(tmp_path):
    opened(tmp_path, "a.dxf", dxf(6, 1))
    changes = {"units": "us", "plot.outline": GRID, "plot.keep_out.a.outline": "a.dxf"}
    changes |= {"plot.side_setback": None, "building": None}
    with pytest.raises(InputError, match="feet or metres"):
        load(tmp_path / "site.toml", changes)


def test_a_map_keeps_the_study_s_own_point_0_0(tmp_path):
    text = geojson(feature("", "Polygon", [in_degrees(L_SHAPE[2:] + L_SHAPE[:2])]))
    study = opened(tmp_path, "a.geojson", text, "longitude = 10.7\nlatitude = 59.9")
    assert study.to_dict()["plot"]["outline"][0] == [130, 40]


def test_a_drawing_without_a_unit_takes_the_study_s(tmp_path):
    outcome = solve(opened(tmp_path, "a.dxf", dxf(0, 1 / 0.3048), 'coordinates = "ft"'))
    assert land_area(outcome) == pytest.approx(AREA, abs=0.1)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.dxf", dxf(0, 1), "does not state its unit"),
        ("a.dxf", dxf(6, 1, close=False), "is open between 389000.25, 5819000.5 and 389000.25, 58"),
        ("a.dxf", dxf(6, 1, "FENCE", "LOT"), "2 shapes could be meant .1: 'FENCE' from 389000.25"),
        ("a.dxf", dxf(6, 1).replace("Layout1", "Other", 1), "or a damaged one"),
        ("a.dxf", "not a drawing", "not a DXF|no polygon"),
        ("a.geojson", geojson(feature("", "Polygon", [GRID])), "no longitude and latitude"),
        ("a.geojson", "{", "line 1"),
        ("a.geojson", "[1]", "not GeoJSON"),
        ("a.geojson#barn", geojson(PLOT), "it has no 'barn'"),
        ("a.kml", "<kml>", "not KML"),
        ("a.csv", "a,b\n1,2", "easting and northing"),
        ("a.csv", "x,y\n0,0\n100,?\n0,100", "3"),
        ("a.dxf", with_a_shed(as_lines), "2 shapes could be meant .2: '0'"),
        ("a.dxf", with_a_shed(in_a_block), "2 shapes could be meant .1: 'LOT'"),
        ("a.dxf", with_a_shed(lambda space, _: space.add_lwpolyline(GRID)), "2 shapes"),
        ("a.dxf", dxf(4, 1), "states its unit as mm, which makes the plot 0.14 m across"),
        ("a.dxf", dxf(10, 1), "not one for plots"),
        ("a.csv", CODED, "2: 'all'.*1: 'BDY'"),
        ("a.csv", table("Nr,Y,X", GRID), "y stands before x"),
        ("a.csv", table("id,lon,lat", GRID), "no longitude and latitude"),
        ("a.shp", "", "GeoJSON, KML, DXF or CSV"),
    ],
    ids=lambda value: value[:30],
)
def test_a_faulty_file_is_refused_by_name(tmp_path, name, content, message):
    with pytest.raises(InputError, match=message) as refusal:
        opened(tmp_path, name, content)
    assert name.partition("#")[0] in str(refusal.value)
