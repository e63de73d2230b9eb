"""PyFluids: a compression, a mixture, water's transport properties, a brine and humid air."""

from pyfluids import Fluid, FluidsList, HumidAir, Input, InputHumidAir, Mixture

suction = Fluid(FluidsList.R32).dew_point_at_temperature(0).heating_to_temperature(5)
discharge = suction.compression_to_pressure(2.8e6, 70)
ambient = Input.pressure(101325), Input.temperature(20)
water = Fluid(FluidsList.Water).with_state(*ambient)
air = InputHumidAir.pressure(101325), InputHumidAir.temperature(20), InputHumidAir.relative_humidity(50)
results = {
    "enthalpy": discharge.enthalpy,
    "temperature": discharge.temperature,
    "viscosity": water.dynamic_viscosity,
    "prandtl": water.prandtl,
    "properties": sum(value is not None for value in water.as_dict().values()),
    "mixture": Mixture([FluidsList.R32, FluidsList.R125], [50, 50]).with_state(*ambient).density,
    "brine": Fluid(FluidsList.MPG, 40).with_state(*ambient).density,
    "humid air": HumidAir().with_state(*air).enthalpy,
}
