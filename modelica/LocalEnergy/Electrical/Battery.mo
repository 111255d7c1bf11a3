within LocalEnergy.Electrical;
model Battery "A battery with its converter, as a store of energy with constant efficiencies"
  extends Icons.Component;
  extends Blocks.EnergyStore;
  Interfaces.RealInput PSet(unit="W") "Power asked for, positive to charge"
    annotation (Placement(transformation(extent={{-120,-10},{-100,10}})));
  Interfaces.RealOutput P(unit="W") "Power drawn, negative when discharging"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  input Units.Power PAccepted = rate "Most power that the site and the grid can take from the battery";
equation
  chargeWanted = PSet;
  dischargeWanted = min(-PSet, PAccepted);
  P = charge - discharge;
  annotation (Icon(graphics={
    Rectangle(extent={{-80,-50},{70,50}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
    Rectangle(extent={{70,-20},{85,20}}, fillColor={0,0,0}, fillPattern=FillPattern.Solid),
    Rectangle(extent={{-70,-40},{20,40}}, lineColor={0,158,115}, fillColor={0,158,115}, fillPattern=FillPattern.Solid)}));
end Battery;
