within LocalEnergy.Conversion.Validation;
model ChillerRating "Boiler, chiller and tower settle on the chiller's rating (Table 6 of the Xanthi study)"
  extends Icons.Example;
  Blocks.Constant on(k=100) "More than any pump or fire can give"
    annotation (Placement(transformation(extent={{-140,100},{-120,120}})));
  Blocks.Constant hot(k=362.55) "Set point that holds 90 degC at this load"
    annotation (Placement(transformation(extent={{0,120},{-20,140}})));
  Blocks.Constant wetBulb(k=297.15) "Temperature in K"
    annotation (Placement(transformation(extent={{140,-30},{120,-10}})));
  Blocks.Constant chilledFlow(k=15.1) "Flow in kg/s"
    annotation (Placement(transformation(extent={{-100,10},{-80,30}})));
  Blocks.Constant chilledReturn(k=285.15) "Temperature in K"
    annotation (Placement(transformation(extent={{-100,-20},{-80,0}})));
  Fluid.Pump hotPump(m_flow_nominal=10.1) "Hot water"
    annotation (Placement(transformation(extent={{-100,60},{-80,80}})));
  Boiler boiler(Q_flow_nominal=1.15e6, eta=0.87, V=4.2, mass=5000) "Heat source"
    annotation (Placement(transformation(extent={{-60,60},{-40,80}})));
  Fluid.Source building "Chilled water" annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
  AbsorptionChiller chiller "Under test" annotation (Placement(transformation(extent={{-10,-20},{30,20}})));
  Fluid.Sink sink "Chilled water" annotation (Placement(transformation(extent={{50,-10},{70,10}})));
  CoolingTower tower "Heat sink" annotation (Placement(transformation(extent={{70,-70},{50,-50}})));
  Fluid.Pump coolingPump(m_flow_nominal=25) "Cooling water"
    annotation (Placement(transformation(extent={{-10,-70},{-30,-50}})));
  output Units.HeatFlowRate cooling = chiller.QCooling_flow "Cooling";
  output Units.Power fuel = boiler.PFuel "Fuel burnt";
  output Units.Temperature THotOut = chiller.hotOut.T "Hot water leaving";
  output Units.Temperature TCoolingOut = chiller.coolingOut.T "Cooling water leaving";
equation
  connect(on.y, hotPump.m_flow_set) annotation (Line(points={{-119,110},{-90,110},{-90,82}}, color={0,0,127}));
  connect(on.y, boiler.firing) annotation (Line(points={{-119,110},{-56,110},{-56,82}}, color={0,0,127}));
  connect(on.y, coolingPump.m_flow_set)
    annotation (Line(points={{-119,110},{-110,110},{-110,-42},{-20,-42},{-20,-48}}, color={0,0,127}));
  connect(hot.y, boiler.TSet) annotation (Line(points={{-21,130},{-50,130},{-50,82}}, color={0,0,127}));
  connect(wetBulb.y, boiler.TAmbient)
    annotation (Line(points={{119,-20},{113,-20},{113,88},{-44,88},{-44,82}}, color={0,0,127}));
  connect(wetBulb.y, tower.TWetBulb) annotation (Line(points={{119,-20},{60,-20},{60,-48}}, color={0,0,127}));
  connect(chilledFlow.y, building.m_flow)
    annotation (Line(points={{-79,20},{-71,20},{-71,5},{-62,5}}, color={0,0,127}));
  connect(chilledReturn.y, building.T)
    annotation (Line(points={{-79,-10},{-71,-10},{-71,-5},{-62,-5}}, color={0,0,127}));
  connect(hotPump.outlet, boiler.inlet) annotation (Line(points={{-80,70},{-60,70}}, color={0,127,255}));
  connect(boiler.outlet, chiller.hotIn)
    annotation (Line(points={{-40,70},{-25,70},{-25,12},{-10,12}}, color={0,127,255}));
  connect(chiller.hotOut, hotPump.inlet)
    annotation (Line(points={{30,12},{36,12},{36,44},{-106,44},{-106,70},{-100,70}}, color={0,127,255}));
  connect(building.outlet, chiller.chilledIn) annotation (Line(points={{-40,0},{-10,0}}, color={0,127,255}));
  connect(chiller.chilledOut, sink.inlet) annotation (Line(points={{30,0},{50,0}}, color={0,127,255}));
  connect(chiller.coolingOut, tower.inlet)
    annotation (Line(points={{30,-12},{76,-12},{76,-60},{70,-60}}, color={0,127,255}));
  connect(tower.outlet, coolingPump.inlet) annotation (Line(points={{50,-60},{-10,-60}}, color={0,127,255}));
  connect(coolingPump.outlet, chiller.coolingIn)
    annotation (Line(points={{-30,-60},{-36,-60},{-36,-12},{-10,-12}}, color={0,127,255}));
  annotation (Diagram(coordinateSystem(extent={{-150,-90},{150,150}})), experiment(StopTime=3600, Interval=30, Tolerance=1e-6));
end ChillerRating;
