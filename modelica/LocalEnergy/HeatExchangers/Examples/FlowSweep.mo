within LocalEnergy.HeatExchangers.Examples;
model FlowSweep "The hot flow rises from none, through equal capacity rates, to twice the cold flow"
  extends Icons.Example;
  Blocks.Ramp hotFlow(height=2, duration=2000, startTime=200) "Hot flow"
    annotation (Placement(transformation(extent={{-90,30},{-70,50}})));
  Fluid.Source hot(T=353.15) "Water at 80 degC" annotation (Placement(transformation(extent={{-50,25},{-30,45}})));
  Fluid.Source cold(T=293.15, m_flow=1) "Water at 20 degC"
    annotation (Placement(transformation(extent={{60,-16},{40,4}})));
  Counterflow exchanger(UA_nominal=8000) "About two transfer units"
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
  Fluid.Sink cooled "Takes the hot side" annotation (Placement(transformation(extent={{40,20},{60,40}})));
  Fluid.Sink heated "Takes the cold side" annotation (Placement(transformation(extent={{-30,-40},{-50,-20}})));
  output Units.HeatFlowRate Q_flow = exchanger.Q_flow "Heat passed";
  output Units.Temperature THotOut = cooled.inlet.T "Hot side out";
  output Units.Temperature TColdOut = heated.inlet.T "Cold side out";
equation
  connect(hotFlow.y, hot.m_flow) annotation (Line(points={{-69,40},{-52,40}}, color={0,0,127}));
  connect(hot.outlet, exchanger.hotIn) annotation (Line(points={{-30,35},{-20,35},{-20,6},{-10,6}}, color={0,127,255}));
  connect(cold.outlet, exchanger.coldIn) annotation (Line(points={{40,-6},{10,-6}}, color={0,127,255}));
  connect(exchanger.hotOut, cooled.inlet) annotation (Line(points={{10,6},{25,6},{25,30},{40,30}}, color={0,127,255}));
  connect(exchanger.coldOut, heated.inlet)
    annotation (Line(points={{-10,-6},{-20,-6},{-20,-30},{-30,-30}}, color={0,127,255}));
  annotation (experiment(StopTime=2400, Interval=20, Tolerance=1e-6));
end FlowSweep;
