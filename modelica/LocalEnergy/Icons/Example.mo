within LocalEnergy.Icons;
partial model Example "A model that runs as it is"
  annotation (Icon(graphics={
    Ellipse(extent={{-90,-90},{90,90}}, lineColor={40,130,80}, fillColor={230,245,235}, fillPattern=FillPattern.Solid),
    Polygon(points={{-30,50},{55,0},{-30,-50},{-30,50}}, lineColor={40,130,80}, fillColor={40,130,80}, fillPattern=FillPattern.Solid)}));
end Example;
