within OsloIHCS.Components;
model GroundExchanger "Heat exchanger to the boreholes, whose pumps hold a temperature by PI control"
  import LocalEnergy.{Fluid,HeatExchangers,Icons,Interfaces,Units};
  extends Icons.Component;
  parameter Units.MassFlowRate m_flow_max(min=0) "Highest flow on either side";
  parameter Units.MassFlowRate m_flow_nominal(min=0) = m_flow_max "Design flow on either side";
  parameter Units.ThermalConductance UA_nominal(min=0) "Conductance at the design flow";
  parameter Real q(unit="1") = 0.63 "Exponent of the flow in the heat transfer";
  Interfaces.Inlet inlet "From the plant" annotation (Placement(transformation(extent={{-110,50},{-90,70}})));
  Interfaces.Outlet outlet "Back to the plant" annotation (Placement(transformation(extent={{90,50},{110,70}})));
  Interfaces.Inlet groundIn "From the boreholes" annotation (Placement(transformation(extent={{90,-70},{110,-50}})));
  Interfaces.Outlet groundOut "To the boreholes" annotation (Placement(transformation(extent={{-110,-70},{-90,-50}})));
  Interfaces.RealInput TSet(unit="K", displayUnit="degC") "Temperature to hold"
    annotation (Placement(transformation(extent={{-120,10},{-100,30}})));
  Interfaces.RealInput TMeasured(unit="K", displayUnit="degC") "Its measurement"
    annotation (Placement(transformation(extent={{-120,-30},{-100,-10}})));
  PumpControl control "Sets both pumps" annotation (Placement(transformation(extent={{-80,10},{-60,30}})));
  Fluid.Pump plantPump(m_flow_nominal=m_flow_max, m_flow_set=m_flow_max*control.share) "The plant's side"
    annotation (Placement(transformation(extent={{-50,50},{-30,70}})));
  Fluid.Pump groundPump(m_flow_nominal=m_flow_max, m_flow_set=m_flow_max*control.share) "The boreholes' side"
    annotation (Placement(transformation(extent={{70,-70},{50,-50}})));
  HeatExchangers.Counterflow exchanger(UA_nominal=UA_nominal, mHot_flow_nominal=m_flow_nominal, q=q)
    "Carries heat either way" annotation (Placement(transformation(extent={{0,-10},{20,10}})));
equation
  connect(TSet, control.TSet) annotation (Line(points={{-110,20},{-81,20}}, color={0,0,127}));
  connect(TMeasured, control.TMeasured)
    annotation (Line(points={{-110,-20},{-96,-20},{-96,14},{-81,14}}, color={0,0,127}));
  connect(inlet, plantPump.inlet) annotation (Line(points={{-100,60},{-50,60}}, color={0,127,255}));
  connect(plantPump.outlet, exchanger.hotIn)
    annotation (Line(points={{-30,60},{-15,60},{-15,6},{0,6}}, color={0,127,255}));
  connect(exchanger.hotOut, outlet) annotation (Line(points={{20,6},{60,6},{60,60},{100,60}}, color={0,127,255}));
  connect(groundIn, groundPump.inlet) annotation (Line(points={{100,-60},{70,-60}}, color={0,127,255}));
  connect(groundPump.outlet, exchanger.coldIn)
    annotation (Line(points={{50,-60},{35,-60},{35,-6},{20,-6}}, color={0,127,255}));
  connect(exchanger.coldOut, groundOut)
    annotation (Line(points={{0,-6},{-50,-6},{-50,-60},{-100,-60}}, color={0,127,255}));
  annotation (Icon(graphics={
    Rectangle(extent={{-90,80},{90,-80}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
    Line(points={{-90,60},{-50,60},{-25,10},{0,60},{25,10},{50,60},{90,60}}, color={0,127,255}, thickness=0.5),
    Line(points={{-90,-60},{-50,-60},{-25,-10},{0,-60},{25,-10},{50,-60},{90,-60}}, color={140,90,40}, thickness=0.5)}));
end GroundExchanger;
