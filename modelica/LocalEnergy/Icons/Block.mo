within LocalEnergy.Icons;
partial block Block "White box with the instance's name, for signal blocks"
  annotation (Icon(graphics={
    Rectangle(extent={{-100,-100},{100,100}}, lineColor={0,0,127}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
    Text(extent={{-150,145},{150,105}}, textString="%name", textColor={0,0,255})}));
end Block;
