within LocalEnergy.Blocks;
block PI "PI controller with output limits and back-calculation against wind-up"
  extends Icons.Block;
  parameter Real k = 1 "Gain; negative if the output must rise with the measurement";
  parameter Units.Time Ti = 300 "Integral time";
  parameter Real yMin = 0 "Lowest output";
  parameter Real yMax = 1 "Highest output";
  parameter Real y_start = yMin "Integral part at the start";
  Interfaces.RealInput u_s "Set point" annotation (Placement(transformation(extent={{-140,-20},{-100,20}})));
  Interfaces.RealInput u_m "Measurement"
    annotation (Placement(transformation(origin={0,-120}, extent={{-20,-20},{20,20}}, rotation=90)));
  Interfaces.RealOutput y "Actuator signal" annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  Real integral(start=y_start, fixed=true) "Integral part of the output";
equation
  y = Math.smoothLimit(k*(u_s - u_m) + integral, yMin, yMax, 0.01*(yMax - yMin));
  // Within the limits this is k*error/Ti. At a limit the integral settles on that limit.
  der(integral) = (y - integral)/Ti;
  annotation (Icon(graphics={Text(extent={{-70,-50},{70,50}}, textString="PI")}));
end PI;
