within Xanthi.Components;
model SolarLoop "Two arrays of collectors on glycol, a plate heat exchanger, and a pump on either side of it"
  extends Icons.Component;
  parameter Real nParallel(unit="1") "Strings in each array";
  parameter Units.Area area "Aperture of a collector";
  parameter Units.Efficiency eta0 "Optical efficiency";
  parameter Units.CoefficientOfHeatTransfer a1 "Linear loss coefficient";
  parameter Real a2(unit="W/(m2.K2)") "Quadratic loss coefficient";
  parameter Real b0(unit="1") "Incidence-angle coefficient";
  parameter Units.MassFlowRate mPrimary_flow "Full flow of glycol";
  parameter Units.MassFlowRate mSecondary_flow "Full flow of water";
  parameter Units.ThermalConductance UA "Heat exchanger, at the existing flows";
  parameter Units.Temperature TStoreMax "The water pump has stopped when the tanks' top is this hot";
  parameter Units.Temperature TCollectorMax "The glycol pump has stopped when the collectors are this hot";
  parameter Units.Temperature T_start "Collectors at the start";
  // Assumed: 6 kJ/K for a square metre of filled collector, and pumps working against 1.5 bar at 60 %.
  final parameter Units.HeatCapacity CCollector = 6000*area "Heat capacity of a collector";
  final parameter Units.SpecificEnergy pumping = 250 "Electricity for each kilogram pumped";

  Interfaces.Inlet inlet "Water from the tanks" annotation (Placement(transformation(extent={{90,-70},{110,-50}})));
  Interfaces.Outlet outlet "Water to the tanks" annotation (Placement(transformation(extent={{90,50},{110,70}})));
  Interfaces.RealInput G(unit="W/m2") "Irradiance on the collectors"
    annotation (Placement(transformation(origin={-60,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.RealInput GBeam(unit="W/m2") "Its direct part"
    annotation (Placement(transformation(origin={-20,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.RealInput incidence(unit="rad") "Angle of incidence"
    annotation (Placement(transformation(origin={20,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.RealInput TOutdoor(unit="K") "Outdoor air"
    annotation (Placement(transformation(origin={60,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.RealInput primary(unit="1") "Glycol pump, from 0 to 1"
    annotation (Placement(transformation(extent={{-120,30},{-100,50}})));
  Interfaces.RealInput secondary(unit="1") "Water pump, from 0 to 1"
    annotation (Placement(transformation(extent={{-120,-50},{-100,-30}})));
  Interfaces.RealInput TStore(unit="K") "Top of the tanks"
    annotation (Placement(transformation(origin={0,-110}, extent={{-10,-10},{10,10}}, rotation=90)));

  LocalEnergy.Solar.CollectorField first(
    nSeries=4, nParallel=nParallel, area=area, eta0=eta0, a1=a1, a2=a2, b0=b0, CCollector=CCollector, T_start=T_start)
    "Four in series" annotation (Placement(transformation(extent={{-65,15},{-35,45}})));
  LocalEnergy.Solar.CollectorField second(
    nSeries=5, nParallel=nParallel, area=area, eta0=eta0, a1=a1, a2=a2, b0=b0, CCollector=CCollector, T_start=T_start)
    "Five in series" annotation (Placement(transformation(extent={{-15,15},{15,45}})));
  LocalEnergy.HeatExchangers.Counterflow exchanger(
    hot=Fluid.Media.PropyleneGlycol20(), UA_nominal=UA, mHot_flow_nominal=11000/3600, mCold_flow_nominal=5500/3600)
    "Glycol to water" annotation (Placement(transformation(origin={45,0}, extent={{-15,-15},{15,15}}, rotation=270)));
  Fluid.Pump primaryPump(m_flow_nominal=mPrimary_flow, P_nominal=pumping*mPrimary_flow) "Glycol"
    annotation (Placement(transformation(extent={{-20,-40},{-40,-20}})));
  Fluid.Pump secondaryPump(m_flow_nominal=mSecondary_flow, P_nominal=pumping*mSecondary_flow) "Water"
    annotation (Placement(transformation(extent={{80,-70},{60,-50}})));
  Units.HeatFlowRate QGain_flow = first.QGain_flow + second.QGain_flow "Heat absorbed less heat lost";
  Units.Energy U = first.U + second.U "Heat held, above 0 degC";
equation
  primaryPump.m_flow_set = min(primary, Math.smoothStep(second.TOut, TCollectorMax, TCollectorMax - 10))*mPrimary_flow;
  secondaryPump.m_flow_set = min(secondary, Math.smoothStep(TStore, TStoreMax, TStoreMax - 2))*mSecondary_flow;
  connect(primaryPump.outlet, first.inlet)
    annotation (Line(points={{-40,-30},{-71,-30},{-71,30},{-65,30}}, color={0,127,255}));
  connect(first.outlet, second.inlet) annotation (Line(points={{-35,30},{-15,30}}, color={0,127,255}));
  connect(second.outlet, exchanger.hotIn) annotation (Line(points={{15,30},{54,30},{54,15}}, color={0,127,255}));
  connect(exchanger.hotOut, primaryPump.inlet)
    annotation (Line(points={{54,-15},{54,-30},{-20,-30}}, color={0,127,255}));
  connect(inlet, secondaryPump.inlet) annotation (Line(points={{100,-60},{80,-60}}, color={0,127,255}));
  connect(secondaryPump.outlet, exchanger.coldIn)
    annotation (Line(points={{60,-60},{36,-60},{36,-15}}, color={0,127,255}));
  connect(exchanger.coldOut, outlet) annotation (Line(points={{36,15},{36,60},{100,60}}, color={0,127,255}));
  connect(G, first.G) annotation (Line(points={{-60,110},{-60,62},{-59,62},{-59,48}}, color={0,0,127}));
  connect(G, second.G) annotation (Line(points={{-60,110},{-60,62},{-9,62},{-9,48}}, color={0,0,127}));
  connect(GBeam, first.GBeam) annotation (Line(points={{-20,110},{-20,70},{-53,70},{-53,48}}, color={0,0,127}));
  connect(GBeam, second.GBeam) annotation (Line(points={{-20,110},{-20,70},{-3,70},{-3,48}}, color={0,0,127}));
  connect(incidence, first.incidence) annotation (Line(points={{20,110},{20,78},{-47,78},{-47,48}}, color={0,0,127}));
  connect(incidence, second.incidence) annotation (Line(points={{20,110},{20,78},{3,78},{3,48}}, color={0,0,127}));
  connect(TOutdoor, first.TAmbient) annotation (Line(points={{60,110},{60,86},{-41,86},{-41,48}}, color={0,0,127}));
  connect(TOutdoor, second.TAmbient) annotation (Line(points={{60,110},{60,86},{9,86},{9,48}}, color={0,0,127}));
  annotation (Icon(graphics={
    Polygon(points={{-90,-60},{20,-60},{60,60},{-50,60},{-90,-60}}, lineColor={64,64,64}, fillColor={30,50,110}, fillPattern=FillPattern.Solid),
    Rectangle(extent={{65,-70},{90,70}}, lineColor={64,64,64}, fillColor={215,215,215}, fillPattern=FillPattern.Solid)}));
end SolarLoop;
