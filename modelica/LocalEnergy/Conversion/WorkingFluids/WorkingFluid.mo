within LocalEnergy.Conversion.WorkingFluids;
record WorkingFluid "Constants of a pure fluid"
  extends Icons.Record;
  parameter Units.Temperature TCritical "Critical temperature";
  parameter Units.Pressure pCritical "Critical pressure";
  parameter Real omega(unit="1") "Acentric factor";
  parameter Units.SpecificHeatCapacity R "Gas constant";
  parameter Units.SpecificHeatCapacity cp300 "Specific heat of the ideal gas at 300 K";
  parameter Real cpSlope(unit="J/(kg.K2)") "Its rise with temperature";
end WorkingFluid;
