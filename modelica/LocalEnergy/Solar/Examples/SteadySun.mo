within LocalEnergy.Solar.Examples;
model SteadySun "Two strings of collectors settle under steady sun"
  extends Icons.Example;
  Blocks.Constant flowRate(k=0.4) "Flow in kg/s" annotation (Placement(transformation(extent={{-90,-30},{-70,-10}})));
  Blocks.Constant entering(k=323.15) "Temperature in K"
    annotation (Placement(transformation(extent={{-90,-70},{-70,-50}})));
  Blocks.Constant total(k=900) "Irradiance in W/m2" annotation (Placement(transformation(extent={{-90,10},{-70,30}})));
  Blocks.Constant direct(k=700) "Its direct part" annotation (Placement(transformation(extent={{-90,50},{-70,70}})));
  Blocks.Constant angle(k=0.7) "Incidence in rad" annotation (Placement(transformation(extent={{80,50},{60,70}})));
  Blocks.Constant air(k=293.15) "Temperature in K" annotation (Placement(transformation(extent={{80,10},{60,30}})));
  Fluid.Source source "Feed" annotation (Placement(transformation(extent={{-50,-50},{-30,-30}})));
  CollectorField field(nSeries=5, nParallel=2, area=2.3, eta0=0.77, a1=3.7, b0=-0.1, CCollector=15000) "Ten collectors"
    annotation (Placement(transformation(extent={{-10,-60},{30,-20}})));
  Fluid.Sink sink "Drain" annotation (Placement(transformation(extent={{60,-50},{80,-30}})));
  output Units.Temperature TOut = field.TOut "Outlet";
  output Units.HeatFlowRate gain = field.QGain_flow "Net gain";
equation
  connect(flowRate.y, source.m_flow)
    annotation (Line(points={{-69,-20},{-61,-20},{-61,-35},{-52,-35}}, color={0,0,127}));
  connect(entering.y, source.T) annotation (Line(points={{-69,-60},{-61,-60},{-61,-45},{-52,-45}}, color={0,0,127}));
  connect(total.y, field.G) annotation (Line(points={{-69,20},{-2,20},{-2,-16}}, color={0,0,127}));
  connect(direct.y, field.GBeam) annotation (Line(points={{-69,60},{6,60},{6,-16}}, color={0,0,127}));
  connect(angle.y, field.incidence) annotation (Line(points={{59,60},{14,60},{14,-16}}, color={0,0,127}));
  connect(air.y, field.TAmbient) annotation (Line(points={{59,20},{22,20},{22,-16}}, color={0,0,127}));
  connect(source.outlet, field.inlet) annotation (Line(points={{-30,-40},{-10,-40}}, color={0,127,255}));
  connect(field.outlet, sink.inlet) annotation (Line(points={{30,-40},{60,-40}}, color={0,127,255}));
  annotation (experiment(StopTime=900, Interval=10, Tolerance=1e-6));
end SteadySun;
