within LocalEnergy;
package Units "SI quantities, named as in the Modelica Standard Library"
  type Angle = Real(final quantity="Angle", final unit="rad", displayUnit="deg");
  type Area = Real(final quantity="Area", final unit="m2");
  type Capacitance = Real(final quantity="Capacitance", final unit="F");
  type CoefficientOfHeatTransfer = Real(final quantity="CoefficientOfHeatTransfer", final unit="W/(m2.K)");
  type Current = Real(final quantity="ElectricCurrent", final unit="A");
  type Density = Real(final quantity="Density", final unit="kg/m3");
  type DimensionlessRatio = Real(final unit="1");
  type DynamicViscosity = Real(final quantity="DynamicViscosity", final unit="Pa.s");
  type Efficiency = Real(final quantity="Efficiency", final unit="1", min=0);
  type ElectricCharge = Real(final quantity="ElectricCharge", final unit="C");
  type Energy = Real(final quantity="Energy", final unit="J");
  type Frequency = Real(final quantity="Frequency", final unit="Hz");
  type HeatCapacity = Real(final quantity="HeatCapacity", final unit="J/K");
  type HeatFlowRate = Real(final quantity="Power", final unit="W");
  type HeatFlux = Real(final quantity="HeatFlux", final unit="W/m2");
  type Irradiance = Real(final quantity="Irradiance", final unit="W/m2");
  type Length = Real(final quantity="Length", final unit="m");
  type LinearTemperatureCoefficient = Real(final quantity="LinearTemperatureCoefficient", final unit="1/K");
  type Mass = Real(final quantity="Mass", final unit="kg");
  type MassFlowRate = Real(final quantity="MassFlowRate", final unit="kg/s");
  type Power = Real(final quantity="Power", final unit="W");
  type Pressure = Real(final quantity="Pressure", final unit="Pa");
  type PressureDifference = Real(final quantity="Pressure", final unit="Pa");
  type Resistance = Real(final quantity="Resistance", final unit="Ohm");
  type SpecificEnergy = Real(final quantity="SpecificEnergy", final unit="J/kg");
  type SpecificEnthalpy = Real(final quantity="SpecificEnergy", final unit="J/kg");
  type SpecificHeatCapacity = Real(final quantity="SpecificHeatCapacity", final unit="J/(kg.K)");
  type Temperature = Real(
    final quantity="ThermodynamicTemperature",
    final unit="K",
    min=0,
    start=288.15,
    nominal=300,
    displayUnit="degC");
  type TemperatureDifference = Real(final quantity="ThermodynamicTemperature", final unit="K");
  type ThermalConductance = Real(final quantity="ThermalConductance", final unit="W/K");
  type ThermalConductivity = Real(final quantity="ThermalConductivity", final unit="W/(m.K)");
  type ThermalDiffusivity = Real(final quantity="ThermalDiffusivity", final unit="m2/s");
  type ThermalResistance = Real(final quantity="ThermalResistance", final unit="K/W");
  type Time = Real(final quantity="Time", final unit="s");
  type Velocity = Real(final quantity="Velocity", final unit="m/s");
  type Voltage = Real(final quantity="ElectricPotential", final unit="V");
  type Volume = Real(final quantity="Volume", final unit="m3");
  type VolumeFlowRate = Real(final quantity="VolumeFlowRate", final unit="m3/s");
  type VolumetricHeatCapacity = Real(final unit="J/(m3.K)");
end Units;
