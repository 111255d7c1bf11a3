within LocalEnergy.Conversion;
model Boiler "Solid-fuel boiler; its shunt pump keeps the steel and the buffer tank at one temperature"
  extends Fluid.TwoPort;
  parameter Fluid.Media.Medium medium = Fluid.Media.Water() "Liquid";
  parameter Units.HeatFlowRate Q_flow_nominal(min=0) "Heat output at full fire";
  parameter Units.Efficiency eta(min=0.01, max=1) "Heat output over fuel burnt";
  parameter Units.Volume V(min=0.001) "Water in the buffer tank";
  parameter Units.Mass mass(min=0) "Mass of the boiler";
  parameter Units.SpecificHeatCapacity cMass(min=0) = 490 "Its specific heat, that of steel";
  parameter Units.ThermalConductance UA(min=0) = 0 "Loss through the jacket";
  parameter Units.Temperature TMax = 368.15 "The safety thermostat has put the fire out here";
  parameter Units.TemperatureDifference band(min=0.01) = 1 "The fire dies down over this range above the set point";
  parameter Units.Temperature T_start = 353.15 "Temperature at the start";
  final parameter Units.HeatCapacity C = medium.rho*medium.cp*V + mass*cMass "Heat capacity in all";
  Interfaces.RealInput firing(unit="1") "Most fire allowed, from 0 to 1"
    annotation (Placement(transformation(origin={-60,120}, extent={{-20,-20},{20,20}}, rotation=270)));
  Interfaces.RealInput TSet(unit="K") "Set point of the boiler's own thermostat"
    annotation (Placement(transformation(origin={0,120}, extent={{-20,-20},{20,20}}, rotation=270)));
  Interfaces.RealInput TAmbient(unit="K") "Temperature of the surroundings"
    annotation (Placement(transformation(origin={60,120}, extent={{-20,-20},{20,20}}, rotation=270)));
  Interfaces.RealOutput T(unit="K", displayUnit="degC", nominal=300, start=T_start, fixed=true) "Temperature"
    annotation (Placement(transformation(extent={{100,50},{120,70}})));
  Interfaces.RealOutput Q_flow(unit="W") "Heat from the fire"
    annotation (Placement(transformation(extent={{100,-60},{120,-40}})));
  Units.Power PFuel "Fuel burnt";
  Units.Energy E(start=0, fixed=true, nominal=1e9) "Heat from the fire";
  Units.Energy EFuel(start=0, fixed=true, nominal=1e9) "Fuel burnt";
  Units.Energy ELoss(start=0, fixed=true, nominal=1e9) "Heat lost up the flue and through the jacket";
  Units.Energy U = C*(T - 273.15) "Heat held, above 0 degC";
protected
  Units.Temperature TOut "Where the fire is out";
equation
  TOut = min(TSet + band, TMax);
  PFuel = Q_flow_nominal/eta*min(max(firing, 0), 1)*Math.smoothStep(T, TOut, TOut - band);
  Q_flow = eta*PFuel;
  C*der(T) = inlet.m_flow*medium.cp*(inlet.T - T) + Q_flow - UA*(T - TAmbient);
  outlet.m_flow = inlet.m_flow;
  outlet.T = T;
  der(E) = Q_flow;
  der(EFuel) = PFuel;
  der(ELoss) = (1 - eta)*PFuel + UA*(T - TAmbient);
  annotation (Icon(graphics={
    Rectangle(extent={{-90,-90},{90,90}}, lineColor={64,64,64}, fillColor={215,215,215}, fillPattern=FillPattern.Solid),
    Polygon(points={{-45,-70},{-55,-15},{-20,20},{-10,-5},{10,70},{55,-15},{45,-70},{-45,-70}}, lineColor={64,64,64}, fillColor={238,110,30}, fillPattern=FillPattern.Solid)}));
end Boiler;
