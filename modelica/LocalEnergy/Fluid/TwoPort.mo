within LocalEnergy.Fluid;
partial model TwoPort "A component that one stream passes through"
  extends Icons.Component;
  Interfaces.Inlet inlet "Entering liquid" annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Interfaces.Outlet outlet "Leaving liquid" annotation (Placement(transformation(extent={{90,-10},{110,10}})));
end TwoPort;
