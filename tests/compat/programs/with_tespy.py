"""A network on TESPy's stock engine: a heat pump cools a brine, and warms water that flows through a rough pipe."""

from tespy.components import Compressor, CycleCloser, HeatExchanger, Pipe, Sink, Source, Valve
from tespy.connections import Connection
from tespy.networks import Network

closer, compressor, valve, pipe = CycleCloser("closer"), Compressor("compressor"), Valve("valve"), Pipe("pipe")
evaporator, condenser = HeatExchanger("evaporator"), HeatExchanger("condenser")
wet, suction = Connection(closer, "out1", evaporator, "in2"), Connection(evaporator, "out2", compressor, "in1")
discharge, liquid = Connection(compressor, "out1", condenser, "in1"), Connection(condenser, "out1", valve, "in1")
cold, warm = Connection(Source("return"), "out1", condenser, "in2"), Connection(condenser, "out2", pipe, "in1")
supply = Connection(pipe, "out1", Sink("supply"), "in1")
brine = Connection(Source("ground"), "out1", evaporator, "in1")
cooled = Connection(evaporator, "out1", Sink("well"), "in1")
network = Network(iterinfo=False)
network.add_conns(wet, suction, discharge, liquid, Connection(valve, "out1", closer, "in1"))
network.add_conns(cold, warm, supply, brine, cooled)

compressor.set_attr(eta_s=0.7)
evaporator.set_attr(pr1=1, pr2=1)
condenser.set_attr(pr1=1, pr2=1, Q=-1e4)
pipe.set_attr(L=50, D=0.02, ks=1e-4, Q=0)
suction.set_attr(fluid={"R290": 1}, T_dew=270.15, td_dew=5)
liquid.set_attr(T_bubble=318.15, td_bubble=3)
cold.set_attr(fluid={"water": 1}, p=3e5, T=303.15)
warm.set_attr(T=311.15)
brine.set_attr(fluid={"INCOMP::MEG[0.3]|mass": 1}, p=2e5, T=281.15)
cooled.set_attr(T=277.15)
network.solve("design")
network.assert_convergence()
results = {
    "power": compressor.P.val_SI,
    "discharge": discharge.T.val_SI,
    "water": cold.m.val_SI,
    "brine": brine.m.val_SI,
    "pressure drop": warm.p.val_SI - supply.p.val_SI,
}
