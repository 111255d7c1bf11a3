within LocalEnergy.Interfaces;
connector BooleanInput = input Boolean "Boolean signal into a component"
  annotation (
    Icon(graphics={Polygon(points={{-100,100},{100,0},{-100,-100},{-100,100}}, lineColor={255,0,255}, fillColor={255,0,255}, fillPattern=FillPattern.Solid)}),
    Diagram(graphics={
      Polygon(points={{0,50},{100,0},{0,-50},{0,50}}, lineColor={255,0,255}, fillColor={255,0,255}, fillPattern=FillPattern.Solid),
      Text(extent={{-150,110},{150,60}}, textString="%name", textColor={255,0,255})}));
