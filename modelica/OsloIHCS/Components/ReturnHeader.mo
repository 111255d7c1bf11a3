within OsloIHCS.Components;
model ReturnHeader "Joins the returns of parallel branches, with a bypass that keeps the heat pump's flow from stopping"
  import LocalEnergy.{Fluid,Icons,Interfaces,Units};
  extends Icons.Component;
  parameter Integer n(min=1) = 2 "Number of branches";
  parameter Units.MassFlowRate m_flow_min(min=0) "Least flow";
  Interfaces.Inlet branch[n] "Returns of the branches"
    annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Interfaces.Inlet supply "The supply that the branches draw from, for the bypass"
    annotation (Placement(transformation(extent={{-110,70},{-90,90}})));
  Interfaces.Outlet outlet "To the heat pump" annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  Fluid.Pump bypass(m_flow_nominal=m_flow_min, m_flow_set(start=m_flow_min)=m_flow_min - sum(branch[i].m_flow for i in 1:n))
    "Makes up the least flow" annotation (Placement(transformation(extent={{-50,70},{-30,90}})));
  Fluid.Mixer mixer(n=n + 1) "The header" annotation (Placement(transformation(extent={{20,-10},{40,10}})));
equation
  for i in 1:n loop
    connect(branch[i], mixer.inlet[i]) annotation (Line(points={{-100,0},{20,0}}, color={0,127,255}));
  end for;
  connect(supply, bypass.inlet) annotation (Line(points={{-100,80},{-50,80}}, color={0,127,255}));
  connect(bypass.outlet, mixer.inlet[n + 1])
    annotation (Line(points={{-30,80},{-5,80},{-5,0},{20,0}}, color={0,127,255}));
  connect(mixer.outlet, outlet) annotation (Line(points={{40,0},{100,0}}, color={0,127,255}));
  annotation (Icon(graphics={
    Line(points={{-90,80},{0,80},{0,0}}, color={0,127,255}, pattern=LinePattern.Dash),
    Polygon(points={{-90,50},{90,0},{-90,-50},{-90,50}}, fillColor={170,213,255}, fillPattern=FillPattern.Solid)}));
end ReturnHeader;
