within LocalEnergy.Batteries;
partial model PartialCell "A voltage source, a resistor and one RC branch (equations 15 and 18 to 21 of the Xanthi study)"
  extends Icons.Component;
  parameter Units.ElectricCharge capacity(min=1) "Charge from empty to full";
  parameter Units.Capacitance C1(min=1e-3) "Capacitor of the branch";
  parameter Units.HeatCapacity CThermal(min=1e-3) "Heat capacity";
  parameter Units.ThermalConductance UA(min=0) "Conductance to the room";
  parameter Units.Temperature TRoom = 298.15 "Temperature of the room, and of the cell at the start";
  parameter Units.DimensionlessRatio SoC_start(min=0, max=1) = 0.95 "State of charge at the start";
  Interfaces.RealInput I(unit="A") "Current, positive when discharging"
    annotation (Placement(transformation(extent={{-140,-20},{-100,20}})));
  Interfaces.RealOutput V(unit="V") "Terminal voltage"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  Units.DimensionlessRatio SoC(start=SoC_start, fixed=true) "State of charge";
  Units.Voltage V1(start=0, fixed=true, nominal=0.01) "Voltage over the branch";
  Units.Temperature T(start=TRoom, fixed=true) "Temperature";
  Units.Voltage OCV "Open-circuit voltage";
  Units.Voltage VMean "Its mean from empty to the present charge, times the state of charge";
  Units.Resistance R0 "Series resistor";
  Units.Resistance R1 "Resistor of the branch";
  Units.DimensionlessRatio SoCLow "Lowest charge that can be reached at this temperature";
  Units.DimensionlessRatio SoCHigh "Highest charge that can be reached at this temperature";
  Units.HeatFlowRate QLoss_flow = UA*(T - TRoom) "Heat to the room";
  Units.Energy U = capacity*VMean + C1*V1^2/2 + CThermal*(T - TRoom) "Chemical, electric and thermal energy held";
equation
  der(SoC) = -I/capacity;
  C1*der(V1) = I - V1/R1;
  V = OCV - V1 - I*R0;
  CThermal*der(T) = I^2*R0 + V1^2/R1 - QLoss_flow;
  annotation (Icon(graphics={
    Line(points={{-100,0},{-15,0}}),
    Line(points={{15,0},{100,0}}),
    Rectangle(extent={{-25,-35},{-10,35}}, lineColor={64,64,64}, fillColor={64,64,64}, fillPattern=FillPattern.Solid),
    Line(points={{15,-80},{15,80}}, thickness=0.5)}));
end PartialCell;
