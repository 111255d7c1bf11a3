within LocalEnergy.HeatPumps.Validation;
model DesignPoints "The six design points in Table 2 of Rohde, Andresen and Nord (2018), and a load beyond the compressor"
  extends Icons.Example;
  DesignPoint hp1Cooling(eta=0.461, TEvaporator=277.65, TCondenser=321.15, QEvaporator=595e3, QCondenser=772e3) "COP 4.36"
    annotation (Placement(transformation(extent={{-70,50},{-50,70}})));
  DesignPoint hp2Cooling(eta=0.461, TEvaporator=277.65, TCondenser=321.15, QEvaporator=334e3, QCondenser=436e3) "COP 4.27"
    annotation (Placement(transformation(extent={{-10,50},{10,70}})));
  DesignPoint hp1Heating(eta=0.461, TEvaporator=273.15, TCondenser=323.15, QEvaporator=473e3, QCondenser=652e3) "COP 3.64"
    annotation (Placement(transformation(extent={{-70,0},{-50,20}})));
  DesignPoint hp2Heating(eta=0.461, TEvaporator=273.15, TCondenser=323.15, QEvaporator=264e3, QCondenser=365e3) "COP 3.61"
    annotation (Placement(transformation(extent={{-10,0},{10,20}})));
  DesignPoint hp3(eta=0.384, TEvaporator=293.15, TCondenser=328.15, QEvaporator=224e3, QCondenser=283e3) "COP 4.80"
    annotation (Placement(transformation(extent={{50,50},{70,70}})));
  DesignPoint hp45(eta=0.413, TEvaporator=265.15, TCondenser=298.15, QEvaporator=87e3, QCondenser=110e3) "COP 4.78"
    annotation (Placement(transformation(extent={{50,0},{70,20}})));
  Blocks.Ramp load(height=2, duration=100) "From no flow to twice the design flows"
    annotation (Placement(transformation(extent={{-70,-60},{-50,-40}})));
  DesignPoint limited(PMax=25e3, load=load.y) "Meets its limit near the design flows"
    annotation (Placement(transformation(extent={{-10,-60},{10,-40}})));
  output Real COP[6](each unit="1") = {1 + hp1Cooling.heatPump.COPCooling, 1 + hp2Cooling.heatPump.COPCooling,
    1 + hp1Heating.heatPump.COPCooling, 1 + hp2Heating.heatPump.COPCooling, 1 + hp3.heatPump.COPCooling,
    1 + hp45.heatPump.COPCooling} "Heating COPs";
  output Units.Power PLimited = limited.heatPump.P "Power as the load rises";
  output Units.Temperature TLimited = limited.heatPump.evaporatorOut.T "Evaporator outlet as the load rises";
  annotation (experiment(StopTime=100, Interval=1, Tolerance=1e-6));
end DesignPoints;
