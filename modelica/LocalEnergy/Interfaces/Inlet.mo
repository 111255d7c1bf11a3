within LocalEnergy.Interfaces;
connector Inlet "Liquid entering a component"
  input Units.MassFlowRate m_flow "Mass flow, never negative";
  input Units.Temperature T "Temperature";
  annotation (
    Icon(graphics={Ellipse(extent={{-100,-100},{100,100}}, lineColor={0,127,255}, fillColor={0,127,255}, fillPattern=FillPattern.Solid)}),
    Diagram(graphics={Ellipse(extent={{-50,-50},{50,50}}, lineColor={0,127,255}, fillColor={0,127,255}, fillPattern=FillPattern.Solid)}));
end Inlet;
