within LocalEnergy.Conversion.Validation;
model RankineCycles "The R245fa and R134a cycles of the Xanthi study (Tables 4 and 5), one after the other in a stream"
  extends Icons.Example;
  Blocks.Constant flowRate(k=20) "Flow in kg/s" annotation (Placement(transformation(extent={{-100,10},{-80,30}})));
  Blocks.Constant hot(k=363.15) "Temperature in K"
    annotation (Placement(transformation(extent={{-100,-30},{-80,-10}})));
  Blocks.Constant full(k=1e5) "More power than either has"
    annotation (Placement(transformation(extent={{-60,40},{-40,60}})));
  Fluid.Source source "Hot water" annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
  RankineCycle r245fa "Table 4" annotation (Placement(transformation(extent={{-20,-10},{0,10}})));
  RankineCycle r134a(fluid=WorkingFluids.R134a(), P_nominal=1e4, pHigh_nominal=20e5, pLow=10.5e5, TVapour_nominal=350.65, superheat=10)
    "Table 5" annotation (Placement(transformation(extent={{20,-10},{40,10}})));
  Fluid.Sink sink "Drain" annotation (Placement(transformation(extent={{60,-10},{80,10}})));
  output Units.Power P245fa = r245fa.P "Net power";
  output Units.HeatFlowRate Q245fa = r245fa.Q_flow "Heat taken";
  output Units.Power P134a = r134a.P "Net power";
  output Units.HeatFlowRate Q134a = r134a.Q_flow "Heat taken";
equation
  connect(flowRate.y, source.m_flow) annotation (Line(points={{-79,20},{-71,20},{-71,5},{-62,5}}, color={0,0,127}));
  connect(hot.y, source.T) annotation (Line(points={{-79,-20},{-71,-20},{-71,-5},{-62,-5}}, color={0,0,127}));
  connect(full.y, r245fa.PSet) annotation (Line(points={{-39,50},{-10,50},{-10,12}}, color={0,0,127}));
  connect(full.y, r134a.PSet) annotation (Line(points={{-39,50},{30,50},{30,12}}, color={0,0,127}));
  connect(source.outlet, r245fa.inlet) annotation (Line(points={{-40,0},{-20,0}}, color={0,127,255}));
  connect(r245fa.outlet, r134a.inlet) annotation (Line(points={{0,0},{20,0}}, color={0,127,255}));
  connect(r134a.outlet, sink.inlet) annotation (Line(points={{40,0},{60,0}}, color={0,127,255}));
  annotation (experiment(StopTime=900, Interval=10, Tolerance=1e-6));
end RankineCycles;
