within UIBDHC.Examples;
model SummerDay "Both stores fill from the surplus and carry the evening, steered by the interlocks alone"
  extends LocalEnergy.Icons.Example;
  import LocalEnergy.Blocks.Sine;
  import LocalEnergy.Math.pi;
  Sine sun(amplitude=0.8, phase=-pi/2) "Highest at noon"
    annotation (Placement(transformation(extent={{-80,50},{-60,70}})));
  Sine air(offset=299, amplitude=6, phase=-3*pi/4) "Warmest at 15:00"
    annotation (Placement(transformation(extent={{-80,10},{-60,30}})));
  Sine demand(offset=1.4e6, amplitude=1.2e6, phase=-3*pi/4) "Follows the air"
    annotation (Placement(transformation(extent={{-80,-30},{-60,-10}})));
  Plant plant(
    price=100/3.6e9,
    PCampus=1e6,
    PBatteryCharge=1e6,
    PBatteryDischarge=1e6,
    QStoreCharge=5e5,
    QStoreDischarge=5e5,
    TSupplySet=280.15,
    surplusOnly=1,
    coolingOnly=1,
    chillerAvailability=1) "The campus plant"
    annotation (Placement(transformation(extent={{20,0},{60,40}})));
  output Real socBattery(unit="1") = plant.socBattery "Usable charge of the battery";
  output Real socStore(unit="1") = plant.socStore "Usable charge of the cold store";
  output LocalEnergy.Units.Temperature TReturn = plant.TReturn "Water reaching the plant";
  output Real coolingCost(unit="EUR") = plant.coolingCost "Cost of cooling";
equation
  connect(sun.y, plant.pvSpecificPower)
    annotation (Line(points={{-59,60},{0,60},{0,35},{19,35}}, color={0,0,127}));
  connect(air.y, plant.TOutdoor)
    annotation (Line(points={{-59,20},{0,20},{0,23},{19,23}}, color={0,0,127}));
  connect(demand.y, plant.QDemand)
    annotation (Line(points={{-59,-20},{0,-20},{0,10},{19,10}}, color={0,0,127}));
  annotation (experiment(StopTime=86400, Interval=900, Tolerance=1e-6));
end SummerDay;
