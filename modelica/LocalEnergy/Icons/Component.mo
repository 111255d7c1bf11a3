within LocalEnergy.Icons;
partial model Component "The instance's name, above whatever the component draws"
  annotation (Icon(graphics={Text(extent={{-150,145},{150,105}}, textString="%name", textColor={0,0,255})}));
end Component;
