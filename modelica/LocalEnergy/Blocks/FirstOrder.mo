within LocalEnergy.Blocks;
block FirstOrder "A first-order lag, as of a sensor or an actuator"
  extends Icons.Block;
  parameter Units.Time tau = 60 "Time constant";
  parameter Real y_start = 0 "Output at the start";
  Interfaces.RealInput u "Signal" annotation (Placement(transformation(extent={{-140,-20},{-100,20}})));
  Interfaces.RealOutput y(start=y_start, fixed=true) "Lagged signal"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
equation
  der(y) = (u - y)/tau;
  annotation (Icon(graphics={Line(points={{-80,-70},{-50,60},{80,60}}, smooth=Smooth.Bezier)}));
end FirstOrder;
