within LocalEnergy.Blocks;
block Ramp "A straight rise from one level to another"
  extends Icons.Block;
  parameter Real height = 1 "Size of the rise";
  parameter Units.Time duration = 1 "Length of the rise, above zero";
  parameter Real offset = 0 "Value before the rise";
  parameter Units.Time startTime = 0 "Beginning of the rise";
  Interfaces.RealOutput y "Signal" annotation (Placement(transformation(extent={{100,-10},{120,10}})));
equation
  y = offset + height*min(max((time - startTime)/duration, 0), 1);
  annotation (Icon(graphics={Line(points={{-80,-60},{-30,-60},{30,60},{80,60}})}));
end Ramp;
