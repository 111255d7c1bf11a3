within Xanthi.Examples;
model SunnyDay "Both grids over a day from midnight, with all pumps and a small ORC load left on"
  extends Icons.Example;
  ThermalGrid thermal(
    G=sun.y, GBeam=0.8*sun.y, incidence=0.5, TOutdoor=293.15, price=100/3.6e9,
    QHeatingDemand=150e3, QHotWaterDemand=50e3, QCoolingDemand=80e3,
    primaryPump=fill(pumps, 4), secondaryPump=fill(pumps, 4), storeShare=1, heatingSpread=10,
    boilerFiring=1, TBoilerSet=353.15, PORCSet=3e3, chiller=1)
    "Heat, cooling and the ORC" annotation (Placement(transformation(extent={{-50,-20},{-10,20}})));
  Microgrid microgrid(pvSpecificPower=sun.y/1200, PORC=thermal.PORC, PDemand=20e3, loadShare=1) "Electricity"
    annotation (Placement(transformation(extent={{30,-20},{70,20}})));
  Blocks.Sine sun(amplitude=900, phase=-Math.pi/2) "Irradiance in W/m2; below zero it is night"
    annotation (Placement(transformation(extent={{-90,-10},{-70,10}})));
  Real pumps(unit="1") = Math.smoothStep(sun.y, 400, 500) "The solar pumps run in strong sun";
  output Units.Temperature TSupply = thermal.TSupply "Supply";
  output Units.Temperature TStore = thermal.TStore "Mean of the tanks";
  output Units.Energy solarHeat = thermal.field.meter.E "Heat from the field";
  output Units.Energy fuel = thermal.boiler.EFuel "Fuel burnt";
  output Units.Power PORC = thermal.PORC "Net power of the ORC";
  output Units.DimensionlessRatio SoC = microgrid.SoC "State of charge";
  annotation (experiment(StopTime=86400, Interval=600, Tolerance=1e-6));
end SunnyDay;
