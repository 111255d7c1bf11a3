within LocalEnergy.Conversion;
model BatteryInverter "Grid-forming converter: passes whatever balances the grid, and tells it the limits"
  extends Icons.Component;
  parameter Units.Power P_nominal(min=0) "Most AC power, either way";
  parameter Units.Efficiency eta(min=0.01, max=1) = 0.96 "Efficiency each way (assumed: typical)";
  Interfaces.RealInput PDischargeMax(unit="W") "Most that the battery can give"
    annotation (Placement(transformation(extent={{-140,40},{-100,80}})));
  Interfaces.RealInput PChargeMax(unit="W") "Most that the battery can take"
    annotation (Placement(transformation(extent={{-140,-20},{-100,20}})));
  Interfaces.RealOutput PBattery(unit="W") "DC power, positive when discharging"
    annotation (Placement(transformation(extent={{-100,-70},{-120,-50}})));
  Interfaces.RealOutput PGiveMax(unit="W") "Most AC power into the grid"
    annotation (Placement(transformation(extent={{100,50},{120,70}})));
  Interfaces.RealOutput PTakeMax(unit="W") "Most AC power from the grid"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  Interfaces.RealInput P(unit="W") "AC power into the grid, within those limits"
    annotation (Placement(transformation(extent={{140,-80},{100,-40}})));
  Units.Energy ELoss(start=0, fixed=true, nominal=1e9) "Conversion loss";
equation
  PGiveMax = min(eta*PDischargeMax, P_nominal);
  PTakeMax = min(PChargeMax/eta, P_nominal);
  PBattery = max(P, 0)/eta + min(P, 0)*eta;
  der(ELoss) = (1 - eta)*(max(PBattery, 0) + max(-P, 0));
  annotation (Icon(graphics={
    Rectangle(extent={{-90,-90},{90,90}}, lineColor={64,64,64}, fillColor={255,235,150}, fillPattern=FillPattern.Solid),
    Line(points={{-90,-90},{90,90}}),
    Text(extent={{-80,10},{0,80}}, textString="="),
    Text(extent={{0,-80},{80,-10}}, textString="V, f")}));
end BatteryInverter;
