within OsloIHCS.Examples;
model ModeChange "The set points while the mode goes from heating to cooling, and the meters of the same two hours"
  import LocalEnergy.{Blocks,Icons,Units};
  extends Icons.Example;
  Blocks.Ramp mode(height=1, duration=3600, startTime=1800) "From heating mode to cooling mode"
    annotation (Placement(transformation(extent={{-70,20},{-50,40}})));
  Components.SetPoints setPoints(coolingMode=mode.y, THeating=328.15, TCooling=279.15) "Supplies of 55 and 6 degC"
    annotation (Placement(transformation(extent={{-10,20},{10,40}})));
  Components.Meters meters(
    QHeatingDemand=1000e3, QSpaceHeating=600e3*(1 - mode.y), QHotWater=100e3, QSnowMelting=50e3,
    QDistrictSpace=200e3, QDistrictHotWater=50e3, QCoolingDemand=500e3, QSpaceCooling=400e3*mode.y,
    QProductCooling=100e3, QSolar=30e3, QGround=700e3*(mode.y - 0.5), PHeatPumps=180e3, PPumps=20e3,
    PGroundPumps=5e3, PElectric=200e3, electricityPrice=1, districtPrice=0.8)
    "Each demand is met in its own mode only" annotation (Placement(transformation(extent={{-10,-40},{10,-20}})));
  output Units.Temperature TCondenser = setPoints.TCondenser "The heat pumps heat to at least this";
  output Units.Temperature TReject = setPoints.TReject "Heat goes into the ground above this";
  output Units.Temperature TEvaporator = setPoints.TEvaporator "The heat pumps cool to at least this";
  output Units.Temperature TExtract = setPoints.TExtract "Heat comes from the ground below this";
  output Units.Energy heatingUnmet = meters.heatingUnmet "Ends at 600 kWh";
  output Units.Energy coolingUnmet = meters.coolingUnmet "Ends at 400 kWh";
  output Units.Energy ground = meters.ground "Ends at zero";
  output Real cost(unit="NOK") = meters.cost "Ends at 800 NOK";
  annotation (experiment(StopTime=7200, Interval=120, Tolerance=1e-6));
end ModeChange;
