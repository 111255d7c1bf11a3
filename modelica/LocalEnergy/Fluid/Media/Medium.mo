within LocalEnergy.Fluid.Media;
record Medium "Properties of a liquid"
  extends Icons.Record;
  parameter Units.SpecificHeatCapacity cp "Specific heat capacity";
  parameter Units.Density rho "Density";
  parameter Units.ThermalConductivity k "Thermal conductivity";
end Medium;
