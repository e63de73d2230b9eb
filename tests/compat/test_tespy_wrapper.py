import copy
import pickle

import pytest

import frigeos

pytest.importorskip("tespy")
from tespy.components import Compressor, CycleCloser, HeatExchanger, SimpleHeatExchanger, Sink, Source, Valve
from tespy.connections import Connection
from tespy.networks import Network
from tespy.tools.fluid_properties import CoolPropWrapper

from frigeos.compat.tespy import FrigeosWrapper

pytestmark = pytest.mark.filterwarnings("error::frigeos.ExtrapolationWarning")
T_EVAP, T_COND = 273.15, 318.15


def heat_pump(name, engine=FrigeosWrapper, superheat=5.0, subcooling=3.0, **settings):
    """A network in SI units, with no starting values."""
    closer, compressor, valve = CycleCloser("closer"), Compressor("compressor"), Valve("valve")
    evaporator, condenser = SimpleHeatExchanger("evaporator"), SimpleHeatExchanger("condenser")
    loop = [closer, evaporator, compressor, condenser, valve, closer]
    lines = [Connection(loop[i], "out1", loop[i + 1], "in1", label=str(i)) for i in range(5)]
    network = Network(iterinfo=False)
    network.add_conns(*lines)
    compressor.set_attr(eta_s=0.7)
    evaporator.set_attr(pr=1)
    condenser.set_attr(pr=1, Q=-1e4)
    lines[1].set_attr(fluid={name: 1}, fluid_engines={name.split("::")[-1]: engine}, **settings)
    lines[1].set_attr(T_dew=T_EVAP, **({"td_dew": superheat} if superheat else {"x": 1}))
    lines[2].set_attr(T_dew=T_COND)
    lines[3].set_attr(**({"td_bubble": subcooling} if subcooling else {"x": 0}))
    return network


def heating_cop(network):
    network.solve("design")
    network.assert_convergence()
    return -network.get_comp("condenser").Q.val_SI / network.get_comp("compressor").P.val_SI


def rated(fluid, superheat=5.0, subcooling=3.0):
    return frigeos.cycle(fluid, T_evap=T_EVAP, T_cond=T_COND, superheat=superheat, subcooling=subcooling)


@pytest.mark.parametrize("name", ["R290", "R410A", "R454C"])
@pytest.mark.parametrize(("superheat", "subcooling"), [(5.0, 3.0), (0.0, 0.0)])
def test_a_heat_pump_gives_the_cop_of_cycle(name, superheat, subcooling):
    network, cycle = heat_pump(name, FrigeosWrapper, superheat, subcooling), rated(name, superheat, subcooling)
    assert heating_cop(network) == pytest.approx(cycle.cop_heating, rel=1e-6)
    assert network.get_conn("2").T.val_SI == pytest.approx(cycle.T_discharge, abs=1e-3)
    suction = network.get_conn("1")
    assert suction.T_dew.val_SI - suction.T_bubble.val_SI == pytest.approx(cycle.glide, abs=1e-4)
    assert network.get_conn("0").phase.val == "tp"


@pytest.mark.parametrize("name", ["R290", "R410A"])
def test_a_network_written_for_coolprop_keeps_its_numbers(name):
    ours, theirs = heat_pump(name), heat_pump(name, CoolPropWrapper)
    assert heating_cop(ours) == pytest.approx(heating_cop(theirs), rel=0.01)
    for label in "0123":
        assert ours.get_conn(label).h.val_SI == pytest.approx(theirs.get_conn(label).h.val_SI, abs=3e3)


def test_every_way_to_name_a_fluid():
    blend = frigeos.Fluid("R454C")
    z = blend.mole_fractions
    for name in ("R32[0.215]&R1234yf[0.785]|mass", f"R32[{z[0]}]&R1234yf[{z[1]}]|molar", "HEOS::R454C.mix"):
        assert heating_cop(heat_pump(name)) == pytest.approx(rated(blend).cop_heating, rel=1e-6)
    assert heating_cop(heat_pump("PR::R290")) == pytest.approx(rated(frigeos.Fluid("R290", "PR")).cop_heating, rel=1e-6)
    own = frigeos.Fluid("R454C", "PR", mixing=frigeos.VanDerWaals(0.06))
    network = heat_pump("mine", fluid_wrapper_kwargs={"mine": {"model": own}})
    assert heating_cop(network) == pytest.approx(rated(own).cop_heating, rel=1e-6)


def test_a_transcritical_heat_pump_warms_coolprops_water():
    closer, compressor, valve = CycleCloser("closer"), Compressor("compressor"), Valve("valve")
    evaporator, cooler = SimpleHeatExchanger("evaporator"), HeatExchanger("condenser")
    loop = [closer, evaporator, compressor, cooler, valve, closer]
    lines = [Connection(loop[i], "out1", loop[i + 1], "in1") for i in range(5)]
    cold, hot = Connection(Source("cold"), "out1", cooler, "in2"), Connection(cooler, "out2", Sink("hot"), "in1")
    network = Network(iterinfo=False)
    network.add_conns(*lines, cold, hot)
    compressor.set_attr(eta_s=0.7)
    evaporator.set_attr(pr=1)
    cooler.set_attr(pr1=1, pr2=1, ttd_l=10)
    lines[1].set_attr(fluid={"R744": 1}, fluid_engines={"R744": FrigeosWrapper}, T_dew=T_EVAP, td_dew=5)
    lines[2].set_attr(p=1e7)
    cold.set_attr(fluid={"water": 1}, m=0.1, p=2e5, T=288.15)
    hot.set_attr(T=333.15)
    cycle = frigeos.cycle("R744", T_evap=T_EVAP, p_high=1e7, T_out=298.15)
    assert heating_cop(network) == pytest.approx(cycle.cop_heating, rel=1e-6)


def test_an_exported_network_loads_with_its_engine(tmp_path):
    network = heat_pump("R454C")
    cop = heating_cop(network)
    network.export(str(tmp_path / "network.json"))
    assert heating_cop(Network.from_json(str(tmp_path / "network.json"))) == pytest.approx(cop, rel=1e-6)


@pytest.mark.parametrize("name", ["mine", "R454C"])
@pytest.mark.parametrize("eos", ["PR", "HEOS"])
def test_an_exported_network_keeps_a_model_of_ones_own(tmp_path, name, eos):
    mixing = frigeos.VanDerWaals(0.06) if eos == "PR" else None
    own = frigeos.Fluid({"R32": 0.3, "R1234yf": 0.7}, eos, mixing=mixing, basis="mass", reference="ASHRAE")
    network = heat_pump(name, fluid_wrapper_kwargs={name: {"model": own}})
    cop, h = heating_cop(network), network.get_conn("1").h.val_SI
    assert cop != pytest.approx(rated("R454C").cop_heating, rel=1e-4)
    for path in (str(tmp_path / "first.json"), str(tmp_path / "second.json")):
        network.export(path)
        network = Network.from_json(path)
        assert (heating_cop(network), network.get_conn("1").h.val_SI) == pytest.approx((cop, h), rel=1e-8)


def test_a_saved_models_path_serves_as_the_name(tmp_path):
    own, path = frigeos.Fluid("R454C", "PR", mixing=frigeos.VanDerWaals(0.06)), tmp_path / "fit.json"
    own.mixture.save(path)
    network = heat_pump(f"{path}[0.215,0.785]|mass")
    assert heating_cop(network) == pytest.approx(rated(own).cop_heating, rel=1e-6)
    network.export(str(tmp_path / "network.json"))
    loaded = Network.from_json(str(tmp_path / "network.json"))
    assert heating_cop(loaded) == pytest.approx(rated(own).cop_heating, rel=1e-6)
    for name, cause in (
        (path, "give its fractions"),
        (f"{path}[a,b]|mass", "must be numbers"),
        ("no.json", "cannot read"),
    ):
        with pytest.raises(ValueError, match=cause):
            FrigeosWrapper(str(name))
    frigeos.Fluid("R290", "SRK").mixture.save(path)
    assert FrigeosWrapper(str(path)).p_sat(280.0) == pytest.approx(frigeos.Fluid("R290", "SRK").state(T=280, q=0).p)


CALLS = [
    *((name, (p, h)) for name in ("T_ph", "s_ph", "d_ph", "Q_ph", "phase_ph") for p in (5e5, 2e6) for h in (2e5, 7e5)),
    *((name, (5e5, 4e5)) for name in ("T_ph", "s_ph", "d_ph", "Q_ph", "phase_ph")),
    *((name, (6e6, h)) for name in ("Q_ph", "phase_ph") for h in (2e5, 9e5)),
    *((name, (5e5, 300.0)) for name in ("h_pT", "s_pT", "d_pT")),
    *((name, (0.3, 280.0)) for name in ("h_QT", "s_QT", "d_QT")),
    *((name, (5e5,)) for name in ("T_sat", "T_dew", "T_bubble")),
    *((name, (280.0,)) for name in ("p_sat", "p_dew", "p_bubble", "_is_below_T_critical")),
    ("T_ps", (5e5, 2500.0)),
    ("h_ps", (5e5, 2500.0)),
    ("h_pQ", (5e5, 0.3)),
    ("p_sat_TQ", (280.0, 0.3)),
    ("isentropic", (5e5, 6e5, 15e5)),
]


@pytest.mark.parametrize(("method", "arguments"), CALLS)
def test_each_method_means_what_it_does_in_tespys_own_engine(method, arguments):
    ours, theirs = (getattr(engine("R290"), method)(*arguments) for engine in (FrigeosWrapper, CoolPropWrapper))
    assert ours == (theirs if isinstance(theirs, str) else pytest.approx(theirs, rel=0.005))


@pytest.mark.parametrize(
    ("method", "arguments"),
    [
        *((f"{name}_ph", (2e5, 1e5)) for name in ("viscosity", "conductivity")),
        *((f"{name}_pT", (2e5, 450.0)) for name in ("viscosity", "conductivity")),
        ("viscosity_pQ", (2e5, 1.0)),
    ],
)
def test_transport_properties_are_those_of_tespys_own_engine(method, arguments):
    ours, theirs = (getattr(engine("water"), method)(*arguments) for engine in (FrigeosWrapper, CoolPropWrapper))
    assert ours == pytest.approx(theirs, rel=1e-3)


def test_two_phases_flow_with_a_mean_viscosity_and_have_no_conductivity():
    engine = FrigeosWrapper("R290")
    liquid, wet, vapor = (engine.viscosity_pQ(5e5, q) for q in (0.0, 0.25, 1.0))
    assert 1 / wet == pytest.approx(0.75 / liquid + 0.25 / vapor)
    with pytest.raises(ValueError, match="inside the two-phase region"):
        engine.conductivity_ph(5e5, engine.h_pQ(5e5, 0.25))


def test_the_limits_that_tespy_reads():
    ours, theirs = FrigeosWrapper("R290"), CoolPropWrapper("R290")
    for name in ("_T_min", "_T_crit", "_p_crit", "_molar_mass"):
        assert getattr(ours, name) == pytest.approx(getattr(theirs, name), rel=1e-4)
    assert ours.T_dew(ours._p_min) == pytest.approx(ours._T_min)


def test_q_is_by_mass():
    engine, state = FrigeosWrapper("R454C"), frigeos.Fluid("R454C").state(p=1e6, q=0.4)
    h = engine.h_pQ(1e6, 0.4)
    assert (engine.T_ph(1e6, h), engine.Q_ph(1e6, h)) == pytest.approx((state.T, 0.4))


def test_copies_keep_the_zero_of_enthalpy():
    engine = FrigeosWrapper("water")
    for twin in (copy.deepcopy(engine), pickle.loads(pickle.dumps(engine))):
        assert twin.h_pT(1e5, 300.0) == engine.h_pT(1e5, 300.0)


def test_mistakes_name_their_cause():
    with pytest.raises(ValueError, match="need a basis"):
        FrigeosWrapper("R32[0.5]&R125[0.5]")
    with pytest.raises(ValueError, match="unknown equation of state"):
        FrigeosWrapper("R32", "REFPROP")
    with pytest.raises(ValueError, match=r"frigeos\.Fluid"):
        FrigeosWrapper("mine", model="R32")
