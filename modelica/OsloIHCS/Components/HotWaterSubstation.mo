within OsloIHCS.Components;
model HotWaterSubstation "Preheats mains water as far as the plant's supply allows; district heat does the rest"
  import LocalEnergy.{Fluid,HeatExchangers,Interfaces,Math,Units};
  extends Fluid.TwoPort;
  parameter Fluid.Media.Medium medium = Fluid.Media.Water() "Liquid on both sides";
  parameter Units.Temperature THot = 343.15 "Hot water at the taps";
  parameter Units.Temperature TMains = 283.15 "Mains water (assumed: the usual design value)";
  parameter Real circulation(unit="1", min=0, max=1) = 0.2
    "Share of the demand that keeps the hot pipes hot, which preheating cannot supply (assumed: usual in large buildings)";
  parameter Units.MassFlowRate m_flow_nominal(min=0) = 1 "Design flow (assumed: the busiest hour of the default demand)";
  parameter Units.ThermalConductance UA_nominal(min=0) = m_flow_nominal*medium.cp*43/2
    "Conductance that preheats by 43 K, to 2 K below a supply of 55 degC";
  parameter Real q(unit="1") = 0.63 "Exponent of the flow in the heat transfer";
  parameter Real areaFactor(unit="1", min=0) = 1 "Area over the design area";
  Interfaces.RealInput QSet(unit="W") "Heat that the hot water needs in all"
    annotation (Placement(transformation(extent={{-120,50},{-100,70}})));
  Interfaces.RealInput share(unit="1") "The plant's flow over that of the mains water, from 0 to 1"
    annotation (Placement(transformation(extent={{-120,-70},{-100,-50}})));
  Interfaces.RealOutput Q_flow(unit="W") "Preheating delivered, metered on the buildings' side"
    annotation (Placement(transformation(extent={{100,50},{120,70}})));
  Fluid.Pump pump(m_flow_nominal=3*m_flow_nominal,
    m_flow_set=min(max(share, 0), 1)*mains.outlet.m_flow*Math.smoothStep(inlet.T - TMains, 0, 1)) "The plant's side"
    annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
  HeatExchangers.Counterflow exchanger(
    hot=medium, cold=medium, UA_nominal=areaFactor*UA_nominal, mHot_flow_nominal=m_flow_nominal, q=q)
    "All buildings' exchangers as one" annotation (Placement(transformation(extent={{-10,-16},{10,4}})));
  Fluid.Source mains(T=TMains, m_flow=(1 - circulation)*QSet/(medium.cp*(THot - TMains))) "Water drawn at the taps"
    annotation (Placement(transformation(extent={{60,-50},{40,-30}})));
  Fluid.Sink preheated "On to the district heat exchanger"
    annotation (Placement(transformation(extent={{-40,-50},{-60,-30}})));
equation
  Q_flow = preheated.inlet.m_flow*medium.cp*(preheated.inlet.T - TMains);
  connect(inlet, pump.inlet) annotation (Line(points={{-100,0},{-60,0}}, color={0,127,255}));
  connect(pump.outlet, exchanger.hotIn) annotation (Line(points={{-40,0},{-10,0}}, color={0,127,255}));
  connect(exchanger.hotOut, outlet) annotation (Line(points={{10,0},{100,0}}, color={0,127,255}));
  connect(mains.outlet, exchanger.coldIn)
    annotation (Line(points={{40,-40},{25,-40},{25,-12},{10,-12}}, color={0,127,255}));
  connect(exchanger.coldOut, preheated.inlet)
    annotation (Line(points={{-10,-12},{-25,-12},{-25,-40},{-40,-40}}, color={0,127,255}));
  annotation (Icon(graphics={
    Polygon(points={{-80,-80},{-80,30},{0,90},{80,30},{80,-80},{-80,-80}}, fillColor={215,215,215}, fillPattern=FillPattern.Solid),
    Polygon(points={{0,50},{-35,-30},{0,-60},{35,-30},{0,50}}, fillColor={238,46,47}, fillPattern=FillPattern.Solid, smooth=Smooth.Bezier)}));
end HotWaterSubstation;
