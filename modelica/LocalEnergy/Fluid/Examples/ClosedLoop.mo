within LocalEnergy.Fluid.Examples;
model ClosedLoop "A pump, asked for less than nothing and then for too much, levels two vessels"
  extends Icons.Example;
  Blocks.Ramp command(offset=-1, height=3, duration=600) "Flow in kg/s"
    annotation (Placement(transformation(extent={{-100,30},{-80,50}})));
  Pump pump(m_flow_nominal=0.5, P_nominal=100) "Circulates"
    annotation (Placement(transformation(extent={{-70,-10},{-50,10}})));
  MixingVolume hot(V=0.3, T_start=353.15) "Hot vessel"
    annotation (Placement(transformation(extent={{-30,-10},{-10,10}})));
  HeatMeter meter "From hot to cold" annotation (Placement(transformation(extent={{10,-10},{30,10}})));
  MixingVolume cold(V=0.1, T_start=293.15) "Cold vessel"
    annotation (Placement(transformation(extent={{50,-10},{70,10}})));
  output Units.Temperature THot = hot.T "Hot vessel";
  output Units.Temperature TCold = cold.T "Cold vessel";
  output Units.Energy heat = meter.E "Heat carried over";
  output Units.Power P = pump.P "Pump power";
equation
  connect(command.y, pump.m_flow_set) annotation (Line(points={{-79,40},{-60,40},{-60,12}}, color={0,0,127}));
  connect(pump.outlet, hot.inlet) annotation (Line(points={{-50,0},{-30,0}}, color={0,127,255}));
  connect(hot.outlet, meter.inlet) annotation (Line(points={{-10,0},{10,0}}, color={0,127,255}));
  connect(meter.outlet, cold.inlet) annotation (Line(points={{30,0},{50,0}}, color={0,127,255}));
  connect(cold.outlet, pump.inlet)
    annotation (Line(points={{70,0},{76,0},{76,-40},{-76,-40},{-76,0},{-70,0}}, color={0,127,255}));
  connect(cold.T, meter.TReturn) annotation (Line(points={{71,6},{77,6},{77,-18},{20,-18},{20,-12}}, color={0,0,127}));
  annotation (experiment(StopTime=3600, Interval=30, Tolerance=1e-6));
end ClosedLoop;
