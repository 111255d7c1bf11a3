within LocalEnergy.Blocks;
block Meter "Energy meter: a state, so that its reading does not depend on the communication step"
  extends Icons.Block;
  Interfaces.RealInput P(unit="W") "Power or heat flow"
    annotation (Placement(transformation(extent={{-140,-20},{-100,20}})));
  Interfaces.RealOutput E(unit="J", start=0, fixed=true, nominal=1e9) "Energy since the start"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
equation
  der(E) = P;
  annotation (Icon(graphics={Rectangle(extent={{-70,-30},{70,30}}), Text(extent={{-60,-25},{60,25}}, textString="kWh")}));
end Meter;
