within LocalEnergy.Fluid;
model Mixer "Joins streams of one liquid"
  extends Icons.Component;
  parameter Integer n(min=1) = 2 "Number of streams";
  Interfaces.Inlet inlet[n] "Entering streams" annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Interfaces.Outlet outlet "Mixed stream" annotation (Placement(transformation(extent={{90,-10},{110,10}})));
protected
  constant Units.MassFlowRate m_flow_small = 1e-9 "Added to each weight, so that still streams mix to their mean";
equation
  outlet.m_flow = sum(inlet[i].m_flow for i in 1:n);
  outlet.T = sum((inlet[i].m_flow + m_flow_small)*inlet[i].T for i in 1:n)/(outlet.m_flow + n*m_flow_small);
  annotation (Icon(graphics={Polygon(points={{-90,70},{90,0},{-90,-70},{-90,70}}, lineColor={64,64,64}, fillColor={170,213,255}, fillPattern=FillPattern.Solid)}));
end Mixer;
