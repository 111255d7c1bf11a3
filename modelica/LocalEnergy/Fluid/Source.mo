within LocalEnergy.Fluid;
model Source "A stream of given flow and temperature"
  extends Icons.Component;
  Interfaces.RealInput m_flow(unit="kg/s") "Flow; a negative one counts as none"
    annotation (Placement(transformation(extent={{-140,30},{-100,70}})));
  Interfaces.RealInput T(unit="K") "Temperature" annotation (Placement(transformation(extent={{-140,-70},{-100,-30}})));
  Interfaces.Outlet outlet "The stream" annotation (Placement(transformation(extent={{90,-10},{110,10}})));
equation
  outlet.m_flow = max(m_flow, 0);
  outlet.T = T;
  annotation (Icon(graphics={Ellipse(extent={{-90,-90},{90,90}}, lineColor={64,64,64}, fillColor={0,127,255}, fillPattern=FillPattern.Solid)}));
end Source;
