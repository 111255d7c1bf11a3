within LocalEnergy.Blocks;
block Sine "A sine wave"
  extends Icons.Block;
  parameter Real amplitude = 1 "Amplitude";
  parameter Units.Time period = 86400 "Period";
  parameter Units.Angle phase = 0 "Phase at time zero";
  parameter Real offset = 0 "Mean value";
  Interfaces.RealOutput y "Signal" annotation (Placement(transformation(extent={{100,-10},{120,10}})));
equation
  y = offset + amplitude*sin(2*Math.pi*time/period + phase);
  annotation (Icon(graphics={Line(points={{-80,0},{-40,100},{0,0},{40,-100},{80,0}}, smooth=Smooth.Bezier)}));
end Sine;
