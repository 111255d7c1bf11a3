within LocalEnergy.Fluid;
model Sink "Takes any stream"
  extends Icons.Component;
  Interfaces.Inlet inlet "The stream" annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  annotation (Icon(graphics={Ellipse(extent={{-90,-90},{90,90}}, lineColor={64,64,64}, fillColor={215,215,215}, fillPattern=FillPattern.Solid)}));
end Sink;
