within LocalEnergy.Fluid;
model Pump "Sets the flow of the closed circuit that it is in; its own heat does not enter the liquid"
  extends TwoPort;
  parameter Units.MassFlowRate m_flow_nominal(min=0) "Highest flow";
  parameter Units.Power P_nominal(min=0) = 0 "Electric power at the highest flow";
  Interfaces.RealInput m_flow_set(unit="kg/s") "Wanted flow; held between zero and the highest"
    annotation (Placement(transformation(origin={0,120}, extent={{-20,-20},{20,20}}, rotation=270)));
  Interfaces.RealOutput P(unit="W") "Electric power, by the affinity laws"
    annotation (Placement(transformation(extent={{100,-70},{120,-50}})));
equation
  outlet.m_flow = min(max(m_flow_set, 0), m_flow_nominal);
  outlet.T = inlet.T;
  P = P_nominal*(outlet.m_flow/max(m_flow_nominal, 1e-9))^3;
  annotation (Icon(graphics={
    Ellipse(extent={{-90,-90},{90,90}}, lineColor={64,64,64}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
    Polygon(points={{-45,75},{90,0},{-45,-75},{-45,75}}, lineColor={64,64,64}, fillColor={0,127,255}, fillPattern=FillPattern.Solid)}));
end Pump;
