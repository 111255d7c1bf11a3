within LocalEnergy.Interfaces;
connector Outlet "Liquid leaving a component"
  output Units.MassFlowRate m_flow "Mass flow, never negative";
  output Units.Temperature T "Temperature";
  annotation (
    Icon(graphics={Ellipse(extent={{-100,-100},{100,100}}, lineColor={0,127,255}, fillColor={255,255,255}, fillPattern=FillPattern.Solid)}),
    Diagram(graphics={Ellipse(extent={{-50,-50},{50,50}}, lineColor={0,127,255}, fillColor={255,255,255}, fillPattern=FillPattern.Solid)}));
end Outlet;
