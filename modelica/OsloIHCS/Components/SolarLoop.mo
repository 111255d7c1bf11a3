within OsloIHCS.Components;
model SolarLoop "Collectors and their tank, which feeds the heating return or the boreholes; all sized by the collector area"
  import LocalEnergy.{Fluid,HeatExchangers,Icons,Interfaces,Math,Solar,Storage,Units};
  extends Icons.Component;
  parameter Real nCollectors(unit="1", min=0) = 140 "Number of collectors, in strings of five";
  parameter Integer nLayers(min=2) = 5 "Layers of the tank";
  parameter Real q(unit="1") = 0.63 "Exponent of the flow in the heat transfer";
  parameter Real areaFactor(unit="1", min=0) = 1 "Area of the plate exchangers over their design area";
  parameter Units.Temperature TDump = 358.15 "Above this the tank feeds the boreholes whatever is commanded (assumed)";
  Interfaces.Inlet heatingIn "The heating return" annotation (Placement(transformation(extent={{-110,-30},{-90,-10}})));
  Interfaces.Outlet heatingOut "The heating return, preheated"
    annotation (Placement(transformation(extent={{90,-30},{110,-10}})));
  Interfaces.Inlet groundIn "From the boreholes" annotation (Placement(transformation(extent={{90,-90},{110,-70}})));
  Interfaces.Outlet groundOut "To the boreholes" annotation (Placement(transformation(extent={{-110,-90},{-90,-70}})));
  Interfaces.RealInput G(unit="W/m2") "Irradiance"
    annotation (Placement(transformation(extent={{-120,85},{-100,105}})));
  Interfaces.RealInput TAmbient(unit="K", displayUnit="degC") "Air temperature"
    annotation (Placement(transformation(extent={{-120,60},{-100,80}})));
  Interfaces.RealInput toHeating(unit="1") "1 to feed the heating return, 0 to feed the boreholes"
    annotation (Placement(transformation(extent={{-120,35},{-100,55}})));
  Interfaces.RealInput TSet(unit="K", displayUnit="degC") "The tank is discharged when its top is above this"
    annotation (Placement(transformation(extent={{-120,10},{-100,30}})));
  Interfaces.RealOutput U(unit="J") "Heat above 0 degC in the collectors and the tank"
    annotation (Placement(transformation(extent={{100,50},{120,70}})));
  Solar.CollectorField collectors(
    medium=glycol, nSeries=5, nParallel=nCollectors/5, area=1.9, eta0=0.773, a1=3.676, a2=0.0143,
    CCollector=1.2e-3*glycol.rho*glycol.cp, T_start=273.15, GBeam=0, incidence=0) "Flat plates"
    annotation (Placement(transformation(extent={{-60,60},{-40,80}})));
  Storage.CoilTank tank(coilMedium=glycol, V=(15e-3 + 1.5e-3)*area, UACoil=100*area, n=nLayers)
    "15 litres for each square metre, and 1.5 in the exchanger"
    annotation (Placement(transformation(extent={{-10,54},{10,74}})));
  PumpControl control(band=200, TSet=tank.TTop + 10, TMeasured=collectors.TOut)
    "Holds the collectors' outlet 10 K above the top of the tank"
    annotation (Placement(transformation(extent={{-80,20},{-60,40}})));
  Fluid.Pump collectorPump(m_flow_nominal=mMax, m_flow_set=mMax*control.share*Math.smoothStep(tank.TTop, TDump + 10, TDump + 5))
    "Stops before the tank boils" annotation (Placement(transformation(extent={{-30,30},{-50,50}})));
  Fluid.Pump heatingPump(m_flow_nominal=mMax,
    m_flow_set=share*mMax*Math.smoothStep(tank.TTop - max(TSet, heatingIn.T + 3), 0, 10)) "Feeds the heating return"
    annotation (Placement(transformation(extent={{70,10},{50,30}})));
  HeatExchangers.Counterflow preheater(UA_nominal=UA, mHot_flow_nominal=mMax, q=q) "Into the heating return"
    annotation (Placement(transformation(extent={{10,-24},{-10,-4}})));
  GroundExchanger toGround(m_flow_max=mMax, UA_nominal=UA, q=q, control(band=20, Ti=1800), TMeasured=tank.TTop,
    TSet=min(max(TSet + share*(TDump - TSet), groundIn.T + 3), TDump)) "Into the boreholes"
    annotation (Placement(transformation(extent={{-10,-84},{10,-64}})));
  Fluid.Mixer mixer "Back to the tank" annotation (Placement(transformation(extent={{20,20},{40,40}})));
protected
  parameter Fluid.Media.Medium glycol = Fluid.Media.PropyleneGlycol30() "Liquid in the collectors";
  parameter Units.Area area = 1.9*max(nCollectors, 5e-3) "Collector area, kept off zero as the field's is";
  parameter Units.MassFlowRate mMax = 0.02*area "Highest flows (assumed: the usual test flow of collectors)";
  parameter Units.ThermalConductance UA = areaFactor*700*area/2 "Passes 700 W for each square metre across 2 K";
  Real share(unit="1") "The command, within its range";
equation
  share = min(max(toHeating, 0), 1);
  U = collectors.U + tank.U;
  connect(G, collectors.G) annotation (Line(points={{-110,95},{-56,95},{-56,82}}, color={0,0,127}));
  connect(TAmbient, collectors.TAmbient)
    annotation (Line(points={{-110,70},{-90,70},{-90,90},{-44,90},{-44,82}}, color={0,0,127}));
  connect(collectors.outlet, tank.coilIn) annotation (Line(points={{-40,70},{-10,70}}, color={244,125,35}));
  connect(tank.coilOut, collectorPump.inlet)
    annotation (Line(points={{-10,58},{-20,58},{-20,40},{-30,40}}, color={244,125,35}));
  connect(collectorPump.outlet, collectors.inlet)
    annotation (Line(points={{-50,40},{-55,40},{-55,52},{-66,52},{-66,70},{-60,70}}, color={244,125,35}));
  connect(tank.outlet, heatingPump.inlet)
    annotation (Line(points={{10,72},{80,72},{80,20},{70,20}}, color={0,127,255}));
  connect(heatingPump.outlet, preheater.hotIn)
    annotation (Line(points={{50,20},{46,20},{46,-8},{10,-8}}, color={0,127,255}));
  connect(preheater.hotOut, mixer.inlet[1])
    annotation (Line(points={{-10,-8},{-20,-8},{-20,30},{20,30}}, color={0,127,255}));
  connect(tank.outlet, toGround.inlet)
    annotation (Line(points={{10,72},{80,72},{80,-50},{-20,-50},{-20,-68},{-10,-68}}, color={0,127,255}));
  connect(toGround.outlet, mixer.inlet[2])
    annotation (Line(points={{10,-68},{16,-68},{16,30},{20,30}}, color={0,127,255}));
  connect(mixer.outlet, tank.inlet) annotation (Line(points={{40,30},{44,30},{44,56},{10,56}}, color={0,127,255}));
  connect(heatingIn, preheater.coldIn) annotation (Line(points={{-100,-20},{-10,-20}}, color={238,46,47}));
  connect(preheater.coldOut, heatingOut) annotation (Line(points={{10,-20},{100,-20}}, color={238,46,47}));
  connect(groundIn, toGround.groundIn) annotation (Line(points={{100,-80},{10,-80}}, color={140,90,40}));
  connect(toGround.groundOut, groundOut) annotation (Line(points={{-10,-80},{-100,-80}}, color={140,90,40}));
  annotation (Icon(graphics={
    Rectangle(extent={{-90,90},{90,-90}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
    Ellipse(extent={{-70,75},{-20,25}}, fillColor={255,200,0}, fillPattern=FillPattern.Solid),
    Polygon(points={{-60,-50},{30,-50},{70,30},{-20,30},{-60,-50}}, fillColor={30,50,110}, fillPattern=FillPattern.Solid)}));
end SolarLoop;
