within LocalEnergy.Blocks;
block Constant "A fixed value"
  extends Icons.Block;
  parameter Real k = 0 "Value";
  Interfaces.RealOutput y "Signal" annotation (Placement(transformation(extent={{100,-10},{120,10}})));
equation
  y = k;
  annotation (Icon(graphics={Text(extent={{-90,-30},{90,30}}, textString="%k")}));
end Constant;
