within LocalEnergy.Cooling;
model Consumers "Buildings in parallel, each with coils whose valve opens until its demand is met"
  extends Icons.Component;
  parameter Fluid.Media.Medium medium = Fluid.Media.Water() "Chilled liquid";
  parameter Integer n = 1 "Number of buildings";
  parameter Real share[n](each unit="1", each min=0) = fill(1, n) "Weight of each building in the demand";
  parameter Real sizing[n](each unit="1", each min=0) = fill(1, n) "Each building's coils, relative to its share";
  parameter Units.HeatFlowRate capacity(min=0) = 1e6 "Cooling with all valves open, at the design temperatures";
  parameter Units.Temperature TSupplyDesign = 280.15 "Supply water at design";
  parameter Units.Temperature TReturnDesign = 285.15 "Return water at design";
  parameter Units.Temperature TRoom = 297.15 "Air entering the coils";
  parameter Units.MassFlowRate mBypass_flow(min=0.01) = 1 "Flow past the buildings, which keeps the mains cold";
  Interfaces.Inlet inlet "Supply"
    annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Interfaces.Outlet outlet "Return"
    annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  Interfaces.RealInput demand(unit="W") "Cooling that all buildings ask for"
    annotation (Placement(transformation(origin={0,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.RealOutput m_flow(unit="kg/s") "Flow that the valves and the bypass let through"
    annotation (Placement(transformation(origin={0,-110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Units.HeatFlowRate Q_flow[n] "Cooling of each building";
  Units.HeatFlowRate QUnmet_flow[n] "Cooling that each building lacks";
  Units.Energy EDelivered(start=0, fixed=true, nominal=1e9) "Cooling delivered";
  Units.Energy EUnmet(start=0, fixed=true, nominal=1e9) "Cooling not delivered";
protected
  Real approach(unit="1") = max((TRoom - inlet.T)/(TRoom - TSupplyDesign), 1e-9)
    "What a kilogram of supply water can take up, relative to design";
  Real opening(unit="1") = min(10*approach, 1)
    "The valves shut on water too warm to use, or the pumps alone would go on heating it";
  Units.HeatFlowRate wanted[n] = max(demand, 0)*share/sum(share) "Demand of each building";
equation
  assert(noEvent(TSupplyDesign < TReturnDesign and TReturnDesign <= TRoom),
    "TReturnDesign must lie between TSupplyDesign and TRoom");
  for i in 1:n loop
    Q_flow[i] = min(wanted[i], capacity*sizing[i]*share[i]/sum(share)*approach*opening);
  end for;
  QUnmet_flow = wanted - Q_flow;
  m_flow = mBypass_flow + sum(Q_flow)/(medium.cp*(TReturnDesign - TSupplyDesign)*approach);
  outlet.m_flow = inlet.m_flow;
  outlet.T = inlet.T + sum(Q_flow)/(max(inlet.m_flow, 1e-9)*medium.cp);
  der(EDelivered) = sum(Q_flow);
  der(EUnmet) = sum(QUnmet_flow);
  annotation (Icon(graphics={
    Rectangle(extent={{-85,-80},{-10,40}}, fillColor={235,225,205}, fillPattern=FillPattern.Solid),
    Rectangle(extent={{0,-80},{85,80}}, fillColor={235,225,205}, fillPattern=FillPattern.Solid),
    Rectangle(extent={{-65,-10},{-30,20}}, fillColor={170,213,255}, fillPattern=FillPattern.Solid),
    Rectangle(extent={{20,25},{65,60}}, fillColor={170,213,255}, fillPattern=FillPattern.Solid),
    Rectangle(extent={{20,-35},{65,0}}, fillColor={170,213,255}, fillPattern=FillPattern.Solid)}));
end Consumers;
