within LocalEnergy.Icons;
partial model Plant "A whole plant"
  annotation (Icon(graphics={
    Polygon(points={{-90,-80},{-90,20},{-40,-10},{-40,20},{10,-10},{10,20},{60,-10},{60,80},{90,80},{90,-80},{-90,-80}},
      lineColor={64,64,64}, fillColor={200,210,220}, fillPattern=FillPattern.Solid),
    Text(extent={{-150,145},{150,105}}, textString="%name", textColor={0,0,255})}));
end Plant;
