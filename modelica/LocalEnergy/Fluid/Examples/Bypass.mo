within LocalEnergy.Fluid.Examples;
model Bypass "Hot water is split between a long pipe and a vessel, and mixed again"
  extends Icons.Example;
  Blocks.Constant flowRate(k=0.2) "Flow in kg/s" annotation (Placement(transformation(extent={{-140,10},{-120,30}})));
  Blocks.Constant hot(k=353.15) "Temperature in K"
    annotation (Placement(transformation(extent={{-140,-30},{-120,-10}})));
  Blocks.Constant share(k=0.25) "Share through the pipe"
    annotation (Placement(transformation(extent={{-100,40},{-80,60}})));
  Blocks.Constant air(k=283.15) "Temperature in K" annotation (Placement(transformation(extent={{-50,40},{-30,60}})));
  Source source "Hot water" annotation (Placement(transformation(extent={{-100,-10},{-80,10}})));
  Splitter valve "Divides it" annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
  Pipe pipe(length=100, diameter=0.02, n=20) "Loses heat"
    annotation (Placement(transformation(extent={{-20,-10},{0,10}})));
  MixingVolume vessel(V=0.1) "Delays the rest" annotation (Placement(transformation(extent={{-20,-50},{0,-30}})));
  Mixer mixer "Joins both" annotation (Placement(transformation(extent={{20,-10},{40,10}})));
  Thermometer thermometer "After mixing" annotation (Placement(transformation(extent={{50,-10},{70,10}})));
  Sink sink "Drain" annotation (Placement(transformation(extent={{80,-10},{100,10}})));
  output Units.Temperature TPipe = pipe.outlet.T "End of the pipe";
  output Units.Temperature TVessel = vessel.T "Vessel";
  output Units.Temperature TMixed = thermometer.T "Mixed stream";
equation
  connect(flowRate.y, source.m_flow) annotation (Line(points={{-119,20},{-111,20},{-111,5},{-102,5}}, color={0,0,127}));
  connect(hot.y, source.T) annotation (Line(points={{-119,-20},{-111,-20},{-111,-5},{-102,-5}}, color={0,0,127}));
  connect(share.y, valve.share) annotation (Line(points={{-79,50},{-50,50},{-50,12}}, color={0,0,127}));
  connect(air.y, pipe.TAmbient) annotation (Line(points={{-29,50},{-10,50},{-10,12}}, color={0,0,127}));
  connect(source.outlet, valve.inlet) annotation (Line(points={{-80,0},{-60,0}}, color={0,127,255}));
  connect(valve.outletA, pipe.inlet) annotation (Line(points={{-40,0},{-20,0}}, color={0,127,255}));
  connect(valve.outletB, vessel.inlet) annotation (Line(points={{-50,-10},{-50,-40},{-20,-40}}, color={0,127,255}));
  connect(pipe.outlet, mixer.inlet[1]) annotation (Line(points={{0,0},{20,0}}, color={0,127,255}));
  connect(vessel.outlet, mixer.inlet[2]) annotation (Line(points={{0,-40},{10,-40},{10,0},{20,0}}, color={0,127,255}));
  connect(mixer.outlet, thermometer.inlet) annotation (Line(points={{40,0},{50,0}}, color={0,127,255}));
  connect(thermometer.outlet, sink.inlet) annotation (Line(points={{70,0},{80,0}}, color={0,127,255}));
  annotation (Diagram(coordinateSystem(extent={{-150,-70},{110,70}})), experiment(StopTime=7200, Interval=60, Tolerance=1e-6));
end Bypass;
