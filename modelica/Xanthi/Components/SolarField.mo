within Xanthi.Components;
model SolarField "Four equal loops side by side, and the heat meter at their end of the pipes"
  extends Icons.Component;
  parameter Real nParallel(unit="1", min=0) = 20 "Strings of nine collectors in each loop";
  parameter Units.Area area(min=0.01) = 0.9*2.58 "Aperture of a collector (assumed: 90 % of the gross area)";
  // The paper prints no coefficients. These are the flat plates of Rohde et al. (Applied Thermal Engineering, 2018).
  parameter Units.Efficiency eta0(max=1) = 0.773 "Optical efficiency (assumed)";
  parameter Units.CoefficientOfHeatTransfer a1(min=0) = 3.676 "Linear loss coefficient (assumed)";
  parameter Real a2(unit="W/(m2.K2)", min=0) = 0.0143 "Quadratic loss coefficient (assumed)";
  parameter Real b0(unit="1", min=-1, max=0) = -0.1 "Incidence-angle coefficient (assumed: one glass cover)";
  parameter Units.MassFlowRate mPrimary_flow(min=0) = 11000/3600 "Glycol in each loop (assumed: somewhat below measure 2)";
  parameter Units.MassFlowRate mSecondary_flow(min=0) = 5500/3600 "Water in each loop (assumed likewise)";
  parameter Units.ThermalConductance UA(min=1) = 20.5e3 "Each heat exchanger, sized to give the ratio 3.42 of equation 24";
  parameter Units.Temperature TStoreMax = 368.15 "Safety limit of the tanks (assumed: short of boiling)";
  parameter Units.Temperature TCollectorMax = 403.15 "Safety limit of the glycol (assumed: it boils here at 2.5 bar)";
  parameter Units.Temperature T_start = 288.15 "Collectors at the start";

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
  Interfaces.RealInput primaryPump[4](each unit="1") "Glycol pumps, from 0 to 1"
    annotation (Placement(transformation(extent={{-120,30},{-100,50}})));
  Interfaces.RealInput secondaryPump[4](each unit="1") "Water pumps, from 0 to 1"
    annotation (Placement(transformation(extent={{-120,-50},{-100,-30}})));
  Interfaces.RealInput TStore(unit="K") "Top of the tanks"
    annotation (Placement(transformation(origin={0,-110}, extent={{-10,-10},{10,10}}, rotation=90)));

  SolarLoop loops[4](
    each nParallel=nParallel, each area=area, each eta0=eta0, each a1=a1, each a2=a2, each b0=b0,
    each mPrimary_flow=mPrimary_flow, each mSecondary_flow=mSecondary_flow, each UA=UA,
    each TStoreMax=TStoreMax, each TCollectorMax=TCollectorMax, each T_start=T_start)
    "The loops" annotation (Placement(transformation(extent={{-60,-30},{0,30}})));
  Fluid.Mixer header(n=4) "Joins them" annotation (Placement(transformation(extent={{20,8},{40,28}})));
  Fluid.HeatMeter meter "Solar heat" annotation (Placement(transformation(extent={{55,8},{75,28}})));
  Units.Temperature TCollector[4] = {loops[i].second.TOut for i in 1:4} "Outlet of each loop's collectors";
  Units.HeatFlowRate Q_flow = meter.Q_flow "Heat that leaves the field";
  Units.Power P = sum(loops[i].primaryPump.P + loops[i].secondaryPump.P for i in 1:4) "Pump power";
  Units.Energy EGain(start=0, fixed=true, nominal=1e9) "Heat absorbed less heat lost by the collectors";
  Units.Energy U = sum(loops[i].U for i in 1:4) "Heat held, above 0 degC";
equation
  meter.TReturn = inlet.T;
  der(EGain) = sum(loops[i].QGain_flow for i in 1:4);
  for i in 1:4 loop
    connect(inlet, loops[i].inlet) annotation (Line(points={{100,-60},{50,-60},{50,-18},{0,-18}}, color={0,127,255}));
    connect(loops[i].outlet, header.inlet[i]) annotation (Line(points={{0,18},{20,18}}, color={0,127,255}));
    connect(G, loops[i].G) annotation (Line(points={{-60,110},{-60,60},{-48,60},{-48,33}}, color={0,0,127}));
    connect(GBeam, loops[i].GBeam) annotation (Line(points={{-20,110},{-20,70},{-36,70},{-36,33}}, color={0,0,127}));
    connect(incidence, loops[i].incidence)
    annotation (Line(points={{20,110},{20,62},{-24,62},{-24,33}}, color={0,0,127}));
    connect(TOutdoor, loops[i].TOutdoor) annotation (Line(points={{60,110},{60,54},{-12,54},{-12,33}}, color={0,0,127}));
    connect(primaryPump[i], loops[i].primary)
    annotation (Line(points={{-110,40},{-87,40},{-87,12},{-63,12}}, color={0,0,127}));
    connect(secondaryPump[i], loops[i].secondary)
    annotation (Line(points={{-110,-40},{-87,-40},{-87,-12},{-63,-12}}, color={0,0,127}));
    connect(TStore, loops[i].TStore) annotation (Line(points={{0,-110},{0,-104},{-30,-104},{-30,-33}}, color={0,0,127}));
  end for;
  connect(header.outlet, meter.inlet) annotation (Line(points={{40,18},{55,18}}, color={0,127,255}));
  connect(meter.outlet, outlet) annotation (Line(points={{75,18},{87,18},{87,60},{100,60}}, color={0,127,255}));
  annotation (Icon(graphics={
    Polygon(points={{-90,5},{-20,5},{0,70},{-70,70},{-90,5}}, lineColor={64,64,64}, fillColor={30,50,110}, fillPattern=FillPattern.Solid),
    Polygon(points={{0,5},{70,5},{90,70},{20,70},{0,5}}, lineColor={64,64,64}, fillColor={30,50,110}, fillPattern=FillPattern.Solid),
    Polygon(points={{-90,-70},{-20,-70},{0,-5},{-70,-5},{-90,-70}}, lineColor={64,64,64}, fillColor={30,50,110}, fillPattern=FillPattern.Solid),
    Polygon(points={{0,-70},{70,-70},{90,-5},{20,-5},{0,-70}}, lineColor={64,64,64}, fillColor={30,50,110}, fillPattern=FillPattern.Solid)}));
end SolarField;
