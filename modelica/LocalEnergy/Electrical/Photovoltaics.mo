within LocalEnergy.Electrical;
model Photovoltaics "A PV plant of any size, from the output of one watt-peak"
  extends Icons.Component;
  parameter Units.Power PPeak(min=0) = 1e6 "Peak power";
  Interfaces.RealInput specificPower(unit="1") "AC power per peak power"
    annotation (Placement(transformation(extent={{-120,-10},{-100,10}})));
  Interfaces.RealOutput P(unit="W") "Power before curtailment"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  Units.Energy E(start=0, fixed=true, nominal=1e9) "Energy before curtailment";
equation
  P = PPeak*max(specificPower, 0);
  der(E) = P;
  annotation (Icon(graphics={
    Polygon(points={{-90,-60},{-50,60},{90,60},{50,-60},{-90,-60}}, fillColor={40,70,140}, fillPattern=FillPattern.Solid),
    Line(points={{-70,0},{70,0}}, color={255,255,255}),
    Line(points={{-20,-60},{20,60}}, color={255,255,255})}));
end Photovoltaics;
