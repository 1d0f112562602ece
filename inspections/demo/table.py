"""The demo fleet. The bearing types are real; sites, machines, manuals and all history are synthetic."""

from fleet.catalogue.makers import CHENGHUI, DV_B, LIEBHERR, ROTHE_ERDE
from fleet.catalogue.wear_limits import AXIAL, METHODS
from inspections.demo.scenario import Place, Rig, Ring
from inspections.upkeep.rules.intervals import (
    BOLT_CHECK,
    GEAR_LUBRICATION,
    RACEWAY_LUBRICATION,
    SEAL_CHECK,
    WEAR_MEASUREMENT,
)

_TURBINE_GREASING = (6, "Turbine service manual, section 8 (synthetic)")

# fmt: off
PORT = Place("North Quay Terminal (synthetic)", "Europe/Amsterdam", "Example Port Authority (synthetic)",
             "Boom at full radius, 10 t test weight", [
    Rig("MHC-01", "Mobile harbour crane, 100 t", 4.2, [
        Ring(LIEBHERR, "KUD02130-050VA15-900-000", 6.2, 0.93, accelerating=True, points=8),
    ], nameplate={"make": "Example Cranes", "model": "HC 100 (synthetic)", "serial": "DEMO-0001", "year_built": 2016}),
    Rig("MHC-02", "Mobile harbour crane, 124 t", 3.8, [
        Ring(LIEBHERR, "ROD03150-050DA15-900-000", 4.1, 0.41, clearance_mm=0.12, methods=METHODS),
    ]),
    Rig("GC-03", "Grab crane, bulk berth", 4.5, [
        Ring(ROTHE_ERDE, "011.35.2220.001.41.1503", 7.0, 1.04, duty="severe", accelerating=True,
             overdue=(BOLT_CHECK,)),
    ]),
    Rig("GC-04", "Grab crane, scrap berth", 3.6, [
        Ring(ROTHE_ERDE, "012.40.2622.401.41.1502", 7.5, 0.97, accelerating=True, retired_years_ago=2.1),
        Ring(ROTHE_ERDE, "012.40.2622.401.41.1502", 2.1, 0.19),
    ]),
    Rig("SL-01", "Ship loader", 3.2, [
        Ring(ROTHE_ERDE, "192.50.5000.990.41.1501", 5.4, 0.36, position="Boom slew", clearance_mm=0.15, points=8),
        Ring(ROTHE_ERDE, "061.25.0855.500.11.1503", 5.4, 0.80, position="Chute rotator", accelerating=True),
    ]),
    Rig("SR-01", "Stacker-reclaimer", 4.0, [
        Ring(LIEBHERR, "RKD04000-032ZA15-900-000", 4.6, 0.30, clearance_mm=0.20),
    ]),
    Rig("LLC-05", "Level-luffing crane, 40 t", 2.8, [
        Ring(DV_B, "K22.40.2300", 5.0, 0.47, mishap="voided_typo", due_soon=(BOLT_CHECK,)),
    ]),
    Rig("LLC-06", "Level-luffing crane, 25 t", 2.6, [
        Ring(DV_B, "K11.50.2645", 6.0, 0.52, baseline="accepted"),
    ], new_meter_days_ago=410),
    Rig("PC-07", "Pedestal crane, workboat jetty", 1.5, [
        Ring(CHENGHUI, "011.45.1250.001", 4.4, 0.58, overdue=(GEAR_LUBRICATION,)),
    ]),
    Rig("MH-08", "Material handler", 3.9, [
        Ring(LIEBHERR, "KUD01600-030VJ15-900-000", 3.5, 0.44, preloaded=True, clearance_mm=0.10,
             entered_limit=("absolute", "2.2", "Machine manual, section 7.4 (synthetic)")),
    ]),
    Rig("GW-09", "Passenger gangway", 1.2, [
        Ring(ROTHE_ERDE, "062.25.1355.575.11.1403", 0.04, None),
    ]),
])

YARD = Place("Prairie Wind Farm and Yard (synthetic)", "America/Chicago", "Example Energy (synthetic)",
             "Balanced backward, then full forward moment", [
    Rig("WT-01", "Wind turbine, 2 MW", 2.4, [
        Ring(ROTHE_ERDE, "012.40.2622.401.41.1502", 5.2, 0.33, position="Yaw", methods=(AXIAL,),
             greasing=_TURBINE_GREASING),
    ]),
    Rig("WT-02", "Wind turbine, 2 MW", 2.4, [
        Ring(ROTHE_ERDE, "012.40.2622.401.41.1502", 5.2, 0.28, position="Yaw", methods=(AXIAL,), baseline="late",
             greasing=_TURBINE_GREASING),
    ]),
    Rig("WT-03", "Wind turbine, 1.5 MW", 2.2, [
        Ring(LIEBHERR, "KUD02206-040WJ15-900-000", 3.1, 0.24, position="Yaw", greasing=_TURBINE_GREASING),
        *(Ring(LIEBHERR, "KUD01506-030WJ15-900-000", 3.1, worn, position=f"Pitch {blade}", clearance_mm=0.15,
               greasing=_TURBINE_GREASING) for blade, worn in zip("ABC", (0.27, 0.35, 0.22), strict=True)),
    ]),
    Rig("TC-11", "Tower crane, component yard", 3.0, [
        Ring(CHENGHUI, "014.45.1400.001", 3.3, 0.31, clearance_mm=0.35, mishap="extra_digit"),
    ]),
    Rig("CC-12", "Crawler crane, bought used", 2.5, [
        Ring(LIEBHERR, "KUD02330-030ZJ15-900-000", 6.5, 0.46, baseline="assumed"),
    ]),
    Rig("EX-13", "Excavator, 22 t", 3.4, [
        Ring("Example Rings (synthetic)", "ER-1180-I", 3.8, 0.39,
             data={"design": "four_point_ball", "gear": "internal", "raceway_diameter_mm": "1180",
                   "element_diameter_mm": "30", "outer_diameter_mm": "1290", "inner_diameter_mm": "1020",
                   "height_mm": "95"},
             entered_limit=("increase", "2.0", "Excavator shop manual, table 3-12 (synthetic)")),
    ]),
    Rig("AP-14", "Aerial platform", 1.6, [
        Ring(DV_B, "K11.25.1255.810", 4.0, 0.38, mishap="gauge_slipped"),
    ]),
    Rig("YC-15", "Yard jib crane", 1.0, [
        Ring(ROTHE_ERDE, "060.20.0844.500.01.1503", 4.8, 0.21, duty="light"),
    ], unread_days=45),
])

PARK = Place("Southbank Amusement Park (synthetic)", "Australia/Brisbane", "Example Leisure (synthetic)",
             "Ballast in the cars of one side", [
    Rig("R-01", "Wave swinger", 3.5, [
        Ring(DV_B, "K11.25.0855.810", 3.6, 0.82, amusement_ride=True, accelerating=True, clearance_mm=0.20,
             due_soon=(WEAR_MEASUREMENT,)),
    ]),
    Rig("R-02", "Carousel", 3.8, [
        Ring(ROTHE_ERDE, "061.30.1320.000.11.1504", 5.8, 0.43, amusement_ride=True, due_soon=(SEAL_CHECK,)),
    ]),
    Rig("R-03", "Observation tower, ring bought used", 3.0, [
        Ring(ROTHE_ERDE, "061.30.1410.000.11.1504", 2.7, 0.16, amusement_ride=True, fitted_new=False, baseline="none"),
    ]),
    Rig("R-04", "Teacups", 3.3, [
        Ring(DV_B, "K11.40.1700", 2.4, 0.29, position="Main platform", amusement_ride=True),
        Ring(DV_B, "K10.25.0755.810", 2.4, 0.37, position="Turntable A", amusement_ride=True, clearance_mm=0.18),
        Ring(DV_B, "K10.25.0755.810", 2.4, 0.33, position="Turntable B", amusement_ride=True, clearance_mm=0.18,
             overdue=(WEAR_MEASUREMENT, RACEWAY_LUBRICATION)),
    ]),
    Rig("R-05", "Pendulum ride", 2.9, [
        Ring(LIEBHERR, "KUD01950-045VA15-900-000", 4.2, 0.61, amusement_ride=True,
             entered_limit=("increase", "1.6", "Ride builder's bulletin 14 (synthetic)")),
    ]),
    Rig("W-06", "Workshop positioner", 1.1, [
        Ring(CHENGHUI, "010.25.1000.001", 3.0, 0.22, duty="light", clearance_mm=0.25),
    ]),
])
# fmt: on

PLACES = (PORT, YARD, PARK)
