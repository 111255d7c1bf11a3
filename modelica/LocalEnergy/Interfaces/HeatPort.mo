within LocalEnergy.Interfaces;
connector HeatPort "Heat transfer, as in the Modelica Standard Library"
  Units.Temperature T "Temperature at the port";
  flow Units.HeatFlowRate Q_flow "Heat into the component";
  annotation (
    Icon(graphics={Rectangle(extent={{-100,-100},{100,100}}, lineColor={191,0,0}, fillColor={191,0,0}, fillPattern=FillPattern.Solid)}),
    Diagram(graphics={Rectangle(extent={{-50,-50},{50,50}}, lineColor={191,0,0}, fillColor={191,0,0}, fillPattern=FillPattern.Solid)}));
end HeatPort;
