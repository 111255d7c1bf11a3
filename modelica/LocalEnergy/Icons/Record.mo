within LocalEnergy.Icons;
partial record Record "A set of data"
  annotation (Icon(graphics={
    Rectangle(extent={{-90,-70},{90,70}}, lineColor={64,64,64}, fillColor={255,240,190}, fillPattern=FillPattern.Solid),
    Line(points={{-90,25},{90,25}}, color={64,64,64}),
    Line(points={{-20,70},{-20,-70}}, color={64,64,64}),
    Text(extent={{-150,120},{150,80}}, textString="%name", textColor={0,0,255})}));
end Record;
