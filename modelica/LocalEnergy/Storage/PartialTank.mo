within LocalEnergy.Storage;
partial model PartialTank "Equal, well-mixed layers of liquid, numbered from the top"
  extends Icons.Component;
  parameter Fluid.Media.Medium medium = Fluid.Media.Water() "Liquid in the tank";
  parameter Units.Volume V(min=0) = 1 "Volume, above zero";
  parameter Integer n(min=2) = 5 "Number of layers";
  parameter Units.Temperature T_start = 293.15 "Temperature of the top layer at the start";
  parameter Units.Temperature TBottom_start = T_start "Temperature of the bottom layer at the start";
  Units.Temperature T[n](start={T_start + (TBottom_start - T_start)*(i - 1)/(n - 1) for i in 1:n}, each fixed=true)
    "Temperature of each layer";
  Interfaces.RealOutput TTop(unit="K", displayUnit="degC") "Temperature of the top layer"
    annotation (Placement(transformation(extent={{100,30},{120,50}})));
  Interfaces.RealOutput TMean(unit="K", displayUnit="degC") "Mean temperature"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  Interfaces.RealOutput TBottom(unit="K", displayUnit="degC") "Temperature of the bottom layer"
    annotation (Placement(transformation(extent={{100,-50},{120,-30}})));
  Interfaces.RealOutput U(unit="J") "Heat stored above 0 degC"
    annotation (Placement(transformation(origin={40,-110}, extent={{-10,-10},{10,10}}, rotation=270)));
protected
  parameter Units.HeatCapacity CLayer = medium.rho*medium.cp*V/n "Heat capacity of one layer";
  Units.HeatFlowRate QLayer_flow[n] "Net heat into each layer";
equation
  for i in 1:n loop
    der(T[i]) = QLayer_flow[i]/CLayer;
  end for;
  TTop = T[1];
  TMean = sum(T)/n;
  TBottom = T[n];
  U = n*CLayer*(TMean - 273.15);
  annotation (Icon(graphics={
    Rectangle(extent={{-60,90},{60,30}}, fillColor={238,46,47}, fillPattern=FillPattern.Solid),
    Rectangle(extent={{-60,30},{60,-30}}, fillColor={255,213,170}, fillPattern=FillPattern.Solid),
    Rectangle(extent={{-60,-30},{60,-90}}, fillColor={0,127,255}, fillPattern=FillPattern.Solid)}));
end PartialTank;
