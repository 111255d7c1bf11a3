within ;
package LocalEnergy "Components for local heating, cooling and electricity systems"
  annotation (Documentation(info="<html>
<p>The components that the built-in plants share. They need no other library. The signal and heat connectors
match those of the Modelica Standard Library, so the two can be connected.</p>
<p>Pumps set the flows, there are no pressures, and fluid properties are constant. Limits are written as
continuous equations, so a plant has no events.</p>
</html>"));
end LocalEnergy;
