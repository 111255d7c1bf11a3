within Xanthi.Components;
model CoolingPlant "The absorption chiller with its pumps, its cooling tower, and the amphitheatre"
  extends Fluid.TwoPort;
  parameter Units.MassFlowRate mChilled_flow(min=0) = 15.1 "Most chilled water";
  parameter Units.TemperatureDifference dTChilled(min=0.1) = 5 "Rise of the chilled water in the building";
  Interfaces.RealInput QDemand(unit="W") "Cooling asked for"
    annotation (Placement(transformation(origin={-50,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.RealInput TOutdoor(unit="K") "Outdoor air"
    annotation (Placement(transformation(origin={10,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.RealInput on(unit="1") "Pumps, from 0 to 1"
    annotation (Placement(transformation(origin={70,110}, extent={{-10,-10},{10,10}}, rotation=270)));

  Fluid.Pump hotPump(m_flow_nominal=10.1) "Hot water; its power is counted with the network's"
    annotation (Placement(transformation(extent={{-70,30},{-50,50}})));
  Conversion.AbsorptionChiller chiller "Single-effect"
    annotation (Placement(transformation(extent={{-10,-20},{30,20}})));
  Fluid.Source building "Chilled water from the amphitheatre"
    annotation (Placement(transformation(extent={{-50,-10},{-30,10}})));
  Fluid.Sink sink "Chilled water to it" annotation (Placement(transformation(extent={{48,-7},{62,7}})));
  Conversion.CoolingTower tower "Rejects the heat" annotation (Placement(transformation(extent={{55,-75},{25,-45}})));
  // Its power is assumed: 1 bar at 65 %.
  Fluid.Pump pump(m_flow_nominal=25, P_nominal=3.8e3) "Cooling water"
    annotation (Placement(transformation(extent={{-10,-70},{-30,-50}})));

  Units.HeatFlowRate Q_flow = chiller.QCooling_flow "Cooling served";
  Units.HeatFlowRate QDriving_flow = chiller.QDriving_flow "Heat from the supply";
  Units.Power P = chiller.P + tower.P + pump.P "Pumps and fan";
  Units.Energy E(start=0, fixed=true, nominal=1e9) "Cooling served";
  Units.Energy EUnmet(start=0, fixed=true, nominal=1e9) "Cooling not served";
  Units.Energy EDriving(start=0, fixed=true, nominal=1e9) "Heat from the supply";
  Units.Energy EAbsorbed(start=0, fixed=true, nominal=1e9) "Electricity of the chiller's own pumps, which ends as heat";
  Units.Energy ERejected(start=0, fixed=true, nominal=1e9) "Heat to the air";
  Units.Energy U = tower.U "Heat held, above 0 degC";
equation
  hotPump.m_flow_set = on*hotPump.m_flow_nominal;
  pump.m_flow_set = on*pump.m_flow_nominal;
  building.m_flow = min(QDemand/(chiller.medium.cp*dTChilled), mChilled_flow);
  building.T = chiller.TSet + dTChilled;
  // Assumed: the wet bulb at 55 % humidity, a summer day's mean, as a line from 20 to 35 degC.
  tower.TWetBulb = 270.65 + 0.85*(TOutdoor - 273.15);
  der(E) = Q_flow;
  der(EUnmet) = max(QDemand - Q_flow, 0);
  der(EDriving) = QDriving_flow;
  der(EAbsorbed) = chiller.P;
  der(ERejected) = tower.Q_flow;
  connect(inlet, hotPump.inlet) annotation (Line(points={{-100,0},{-85,0},{-85,40},{-70,40}}, color={0,127,255}));
  connect(hotPump.outlet, chiller.hotIn)
    annotation (Line(points={{-50,40},{-30,40},{-30,12},{-10,12}}, color={0,127,255}));
  connect(chiller.hotOut, outlet) annotation (Line(points={{30,12},{80,12},{80,0},{100,0}}, color={0,127,255}));
  connect(building.outlet, chiller.chilledIn) annotation (Line(points={{-30,0},{-10,0}}, color={0,127,255}));
  connect(chiller.chilledOut, sink.inlet) annotation (Line(points={{30,0},{48,0}}, color={0,127,255}));
  connect(chiller.coolingOut, tower.inlet)
    annotation (Line(points={{30,-12},{61,-12},{61,-60},{55,-60}}, color={0,127,255}));
  connect(tower.outlet, pump.inlet) annotation (Line(points={{25,-60},{-10,-60}}, color={0,127,255}));
  connect(pump.outlet, chiller.coolingIn)
    annotation (Line(points={{-30,-60},{-36,-60},{-36,-12},{-10,-12}}, color={0,127,255}));
  annotation (Icon(graphics={
    Rectangle(extent={{-90,-90},{90,90}}, lineColor={64,64,64}, fillColor={170,213,255}, fillPattern=FillPattern.Solid),
    Line(points={{0,-65},{0,65}}, color={255,255,255}, thickness=1),
    Line(points={{-56,-32},{56,32}}, color={255,255,255}, thickness=1),
    Line(points={{-56,32},{56,-32}}, color={255,255,255}, thickness=1)}));
end CoolingPlant;
