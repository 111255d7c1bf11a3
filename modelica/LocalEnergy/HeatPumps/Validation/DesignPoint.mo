within LocalEnergy.HeatPumps.Validation;
model DesignPoint "A heat pump with the flows and the inlet temperatures of one line of a data sheet"
  extends Icons.Block;
  parameter Units.Efficiency eta = 0.45 "Lorentz efficiency";
  parameter Units.Temperature TEvaporator = 278.15 "Evaporator outlet";
  parameter Units.Temperature TCondenser = 318.15 "Condenser outlet";
  parameter Units.HeatFlowRate QEvaporator = 75e3 "Heat taken up";
  parameter Units.HeatFlowRate QCondenser = 100e3 "Heat given off";
  parameter Units.TemperatureDifference glide = 5 "Across both sides (assumed: as heat pumps are rated)";
  parameter Units.Power PMax = QCondenser "Most power; by default out of reach";
  input Real load(unit="1") = 1 "Flows over the design flows";
  Fluid.Source sink(T=TCondenser - glide, m_flow=load*QCondenser/(glide*heatPump.condenser.cp)) "To be heated"
    annotation (Placement(transformation(extent={{-70,20},{-50,40}})));
  Fluid.Source source(T=TEvaporator + glide, m_flow=load*QEvaporator/(glide*heatPump.evaporator.cp)) "To be cooled"
    annotation (Placement(transformation(extent={{-70,-40},{-50,-20}})));
  Lorentz heatPump(eta=eta, PMax=PMax, QEvaporatorMax=10*QEvaporator, TEvaporatorMin=253.15,
    TCondenserSet=273.15, TEvaporatorSet=TEvaporator) "Holds the evaporator outlet"
    annotation (Placement(transformation(extent={{-20,-20},{20,20}})));
equation
  connect(sink.outlet, heatPump.condenserIn)
    annotation (Line(points={{-50,30},{-35,30},{-35,12},{-20,12}}, color={0,127,255}));
  connect(source.outlet, heatPump.evaporatorIn)
    annotation (Line(points={{-50,-30},{-35,-30},{-35,-12},{-20,-12}}, color={0,127,255}));
end DesignPoint;
