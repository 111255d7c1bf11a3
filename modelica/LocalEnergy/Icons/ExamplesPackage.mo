within LocalEnergy.Icons;
partial package ExamplesPackage "A package of examples or validation models"
  annotation (Icon(graphics={
    Rectangle(extent={{-90,-90},{90,90}}, radius=20, lineColor={40,130,80}, fillColor={230,245,235}, fillPattern=FillPattern.Solid),
    Polygon(points={{-30,50},{55,0},{-30,-50},{-30,50}}, lineColor={40,130,80}, fillColor={40,130,80}, fillPattern=FillPattern.Solid)}));
end ExamplesPackage;
