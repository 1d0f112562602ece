"""A typo in a maker's declaration or tables is refused on load, with its place."""

import subprocess
import sys
from decimal import Decimal
from pathlib import Path
from typing import get_args
from uuid import uuid4

import pytest

from fleet.makers.declaration import Maker
from fleet.makers.designations import DottedDesignations
from fleet.makers.selection import CoefficientFriction, Material, Selection
from fleet.makers.typos import BadMaker, refuse_typos
from fleet.makers.upkeep import Every, Flatness, ShelfLife, Wear, WearFormula
from selection.words.side_labels import SUPPORT_MATERIALS

WEAR = "table,designs,method,raceway_up_to_mm,element_diameter_mm,limit_mm,note\n"
BOLTS = "size,bolt_class,tool,torque_nm,preload_kn\n"
CATALOGUE = "series,designation,design,gear"


@pytest.fixture
def acme(tmp_path, monkeypatch):
    folder = tmp_path / f"acme_{uuid4().hex}"
    folder.mkdir()
    (folder / "__init__.py").touch()
    monkeypatch.syspath_prepend(tmp_path)

    def declare(tables=None, **fields):
        for name, text in (tables or {}).items():
            (folder / f"{name}.csv").write_text(text)
        return Maker(package=folder.name, name="Acme", catalogue_edition="", maintenance_edition="", **fields)

    return declare


def formula(method, design):
    return Wear(formulas=(WearFormula(method, frozenset({design}), Decimal(1), Decimal(0), ""),))


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"wear": formula("tilting", "cross_roller")}, "wear.formulas: “tilting” is not"),
        ({"wear": formula("axial_reduction", "crossroller")}, "Did you mean “cross_roller”"),
        ({"wear": Wear(ratio_sections={"tilt_clearance": "4"})}, "wear.ratio_sections"),
        ({"read_designation": DottedDesignations({"01": "fourpoint"})}, "read_designation"),
        ({"advice": ("no_weld",)}, "Did you mean “no_welding”"),
        ({"intervals": {"bolt_check": Every()}}, "“bolt_check” needs hours, months or days"),
        ({"flatness": Flatness(columns={"cross_roller": "rollers"})}, "flatness.columns: “rollers”"),
        ({"shelf_life": ShelfLife("roof", months=6)}, "shelf_life"),
        ({"selection": Selection(method="rating")}, "selection.method"),
        ({"selection": Selection(life_by_curve="revs")}, "selection.life_by_curve"),
        ({"selection": Selection(pressure_limits={"s253": 260})}, "selection.pressure_limits"),
        ({"selection": Selection(friction=CoefficientFriction({"flange": 0.008}))}, "selection.friction"),
    ],
)
def test_a_typo_in_a_declaration(acme, fields, message):
    with pytest.raises(BadMaker, match=f"The maker Acme .*{message}"):
        refuse_typos(acme(**fields))


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("wear_limits", WEAR, "Did you mean “wear-limits.csv”"),
        ("wear-limits", WEAR + "1,cross_roller,axial,,20,1.5,", "row 2, method: “axial”"),
        ("wear-limits", WEAR + "1,cross_roller flange,axial_reduction,,20,1.5,", "row 2, designs: “flange”"),
        ("wear-limits", WEAR + "1,cross_roller,axial_reduction,,20,1,5,", "row 2: It does not have one cell"),
        ("wear-limits", WEAR + "1,cross_roller,axial_reduction,,20,,", "limit_mm: It is empty"),
        ("bolts", BOLTS + "M20,10.9,any,5,1\nM24,10.8,any,5,1", "row 3, bolt_class"),
        ("bolts", BOLTS + "M20,10.9,any,54O,1", "torque_nm: “54O” is not a number"),
        ("bolts", "size,bolt_class,tool,torque_nm\nM20,10.9,any,5", "“preload_kn” is missing"),
        ("greases", "use,brand,name\ngears,,Slick", "Did you mean “gear”"),
        ("load-factors", "application,fstat\nturntable,1.2", "heading: “fstat”"),
        ("load-factors", "application,f_stat\nturntable,0.12", "not a number of at least 1"),
        ("catalogue", CATALOGUE + "\nA,1,four_point,none", "row 2, design"),
        ("catalogue", CATALOGUE + "\nA,1,flange_ball,none\nB,1,flange_ball,none", "2 rows are for “1”"),
    ],
)
def test_a_typo_in_a_table(acme, name, text, message):
    with pytest.raises(BadMaker, match=message):
        refuse_typos(acme({name: text}))


def test_every_material_can_be_chosen():
    assert set(get_args(Material)) == set(SUPPORT_MATERIALS)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("field", "factors", "message"),
    [
        ("intervals={'bolt_checks': Every(months=1)}", "turntable", "Did you mean “bolt_check”?"),
        ("advice=('no_weld',)", "turntable", "Did you mean “no_welding”?"),
        ("", "turn_table", "Did you mean “turntable”?"),
    ],
)
def test_loading_refuses_the_maker(tmp_path, field, factors, message):
    (tmp_path / "acme").mkdir()
    (tmp_path / "acme/load-factors.csv").write_text(f"application,f_stat\n{factors},1.2\n")
    (tmp_path / "acme/__init__.py").write_text(
        "from fleet.makers.declaration import Every, Maker\n"
        f"MAKER = Maker(package=__name__, name='Acme', catalogue_edition='', maintenance_edition='', {field})"
    )
    program = (
        f"import fleet.makers; fleet.makers.__path__.append({str(tmp_path)!r});"
        "import inspections.upkeep.rules.intervals, selection.rules.applications as module; module.applications()"
    )
    run = subprocess.run([sys.executable, "-c", program], cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert "The maker Acme (fleet/makers/acme) cannot be loaded." in run.stderr
    assert message in run.stderr
