within LocalEnergy.Blocks.Examples;
model Signals "A sine wave, metered and put through each limiter"
  extends Icons.Example;
  Sine wave(amplitude=1000, offset=500, period=3600) "Power" annotation (Placement(transformation(extent={{-50,10},{-30,30}})));
  Constant level(k=800) "Upper limit" annotation (Placement(transformation(extent={{-50,-40},{-30,-20}})));
  Meter meter "Integrates the wave" annotation (Placement(transformation(extent={{10,10},{30,30}})));
  output Units.Energy energy = meter.E "Meter reading";
  output Real larger = Math.smoothMax(wave.y, level.y, 100) "Larger of wave and level";
  output Real smaller = Math.smoothMin(wave.y, level.y, 100) "Smaller of wave and level";
  output Real limited = Math.smoothLimit(wave.y, 0, level.y, 100) "Wave between zero and level";
  output Real switched = Math.smoothStep(wave.y, 0, level.y) "0 below zero and 1 above level";
equation
  connect(wave.y, meter.P) annotation (Line(points={{-29,20},{8,20}}, color={0,0,127}));
  annotation (experiment(StopTime=3600, Interval=30, Tolerance=1e-6));
end Signals;
