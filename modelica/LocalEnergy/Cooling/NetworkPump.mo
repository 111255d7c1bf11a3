within LocalEnergy.Cooling;
model NetworkPump "A pump group that holds a constant head, so that the consumers' valves set the flow"
  extends Icons.Component;
  parameter Fluid.Media.Medium medium = Fluid.Media.Water() "Pumped liquid";
  parameter Units.PressureDifference head(min=0) = 3e5 "Pressure rise";
  parameter Units.Efficiency eta(min=0.01, max=1) = 0.7 "Hydraulic power per electricity";
  Interfaces.Inlet inlet "Suction side"
    annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Interfaces.Outlet outlet "Pressure side"
    annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  Interfaces.RealInput m_flow_set(unit="kg/s") "Flow that the valves let through"
    annotation (Placement(transformation(origin={0,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.RealOutput P(unit="W") "Electricity drawn, all of which ends as heat in the water"
    annotation (Placement(transformation(origin={60,-110}, extent={{-10,-10},{10,10}}, rotation=270)));
  final parameter Units.SpecificEnergy work = head/(medium.rho*eta) "Electricity per mass pumped";
  Units.Energy E(start=0, fixed=true, nominal=1e9) "Electricity drawn";
equation
  outlet.m_flow = max(m_flow_set, 0);
  outlet.T = inlet.T + work/medium.cp;
  P = outlet.m_flow*work;
  der(E) = P;
  annotation (Icon(graphics={
    Ellipse(extent={{-80,-80},{80,80}}, lineColor={0,127,255}, fillColor={225,240,255}, fillPattern=FillPattern.Solid),
    Polygon(points={{-35,60},{75,0},{-35,-60},{-35,60}}, lineColor={0,127,255}, fillColor={0,127,255}, fillPattern=FillPattern.Solid)}));
end NetworkPump;
