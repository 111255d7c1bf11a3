within LocalEnergy.Conversion;
model Inverter "Grid-following converter: gives the power that the grid takes, up to what its source has"
  extends Icons.Component;
  parameter Units.Power P_nominal(min=0) "Most AC power";
  parameter Units.Efficiency eta(min=0.01, max=1) = 0.96 "Efficiency (assumed: typical)";
  Interfaces.RealInput PAvailable(unit="W") "What the source could give"
    annotation (Placement(transformation(extent={{-140,-20},{-100,20}})));
  Interfaces.RealOutput PMax(unit="W") "AC power on offer"
    annotation (Placement(transformation(extent={{100,30},{120,50}})));
  Interfaces.RealInput P(unit="W") "AC power taken, at most the offer"
    annotation (Placement(transformation(extent={{140,-60},{100,-20}})));
  Units.Power PSource "Power drawn from the source";
  Units.Energy E(start=0, fixed=true, nominal=1e9) "AC energy";
  Units.Energy ECurtailed(start=0, fixed=true, nominal=1e9) "Energy of the source left unused";
  Units.Energy ELoss(start=0, fixed=true, nominal=1e9) "Conversion loss";
equation
  PMax = min(eta*max(PAvailable, 0), P_nominal);
  PSource = P/eta;
  der(E) = P;
  der(ECurtailed) = max(PAvailable, 0) - PSource;
  der(ELoss) = (1 - eta)*PSource;
  annotation (Icon(graphics={
    Rectangle(extent={{-90,-90},{90,90}}, lineColor={64,64,64}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
    Line(points={{-90,-90},{90,90}}),
    Text(extent={{-80,10},{0,80}}, textString="="),
    Text(extent={{0,-80},{80,-10}}, textString="~")}));
end Inverter;
