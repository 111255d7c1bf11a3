within LocalEnergy.Electrical;
model Load "A metered consumer of electricity"
  extends Icons.Component;
  Interfaces.RealInput demand(unit="W") "Power asked for"
    annotation (Placement(transformation(extent={{-120,-10},{-100,10}})));
  Interfaces.RealOutput P(unit="W") "Power drawn"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  Units.Energy E(start=0, fixed=true, nominal=1e9) "Energy drawn";
equation
  P = max(demand, 0);
  der(E) = P;
  annotation (Icon(graphics={
    Ellipse(extent={{-80,-80},{80,80}}, fillColor={255,235,150}, fillPattern=FillPattern.Solid),
    Line(points={{-56,-56},{56,56}}),
    Line(points={{-56,56},{56,-56}})}));
end Load;
