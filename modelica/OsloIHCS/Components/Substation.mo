within OsloIHCS.Components;
model Substation "Heat exchanger to the buildings, whose pumps run just fast enough to meet the demand"
  import LocalEnergy.{Fluid,HeatExchangers,Interfaces,Math,Units};
  extends Fluid.TwoPort;
  parameter Fluid.Media.Medium medium = Fluid.Media.Water() "Liquid on both sides";
  parameter Boolean cooling = false "Whether it takes heat from the buildings";
  parameter Units.Temperature TReturn "Return from the buildings";
  parameter Units.HeatFlowRate Q_flow_nominal(min=0) "Design load";
  parameter Units.TemperatureDifference glide_nominal(min=0) "Change of temperature along either side at the design load";
  parameter Units.TemperatureDifference approach_nominal(min=0) = 2 "Difference between the sides at the design load";
  parameter Real q(unit="1") = 0.63 "Exponent of the flow in the heat transfer";
  parameter Real areaFactor(unit="1", min=0) = 1 "Area over the design area";
  final parameter Units.MassFlowRate m_flow_nominal = Q_flow_nominal/(medium.cp*glide_nominal) "Design flow";
  Interfaces.RealInput QSet(unit="W") "Heating or cooling asked for"
    annotation (Placement(transformation(extent={{-120,50},{-100,70}})));
  Interfaces.RealOutput Q_flow(unit="W") "Heating or cooling delivered, metered on the buildings' side"
    annotation (Placement(transformation(extent={{100,50},{120,70}})));
  Fluid.Pump pump(m_flow_nominal=1.3*m_flow_nominal, m_flow_set=mIdeal*ratio[3])
    "The plant's side; a reserve of 30 % is assumed"
    annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
  HeatExchangers.Counterflow exchanger(
    hot=medium, cold=medium, UA_nominal=UA, mHot_flow_nominal=m_flow_nominal, q=q) "All buildings' exchangers as one"
    annotation (Placement(transformation(extent={{-10,-16},{10,4}})));
  Fluid.Source fromBuildings(T=TReturn, m_flow=pump.outlet.m_flow*Math.smoothStep(head, 0, 1))
    "The buildings' side, which stops rather than carry heat the wrong way"
    annotation (Placement(transformation(extent={{60,-50},{40,-30}})));
  Fluid.Sink toBuildings "Supply to the buildings" annotation (Placement(transformation(extent={{-40,-50},{-60,-30}})));
protected
  parameter Real direction(unit="1") = if cooling then -1 else 1 "Sign of the heat into the buildings";
  parameter Units.ThermalConductance UA = areaFactor*Q_flow_nominal/approach_nominal "Conductance at the design flow";
  Units.TemperatureDifference head "How far the supply is from the buildings' return, in the useful direction";
  Units.MassFlowRate mIdeal "Flow that would meet the demand through an endless exchanger";
  Real ratio[3](each unit="1") "Estimates of the flow needed over that flow: one over the effectiveness";
  Real excess[2](each unit="1") "One over the number of transfer units, at each estimate";
equation
  head = direction*(inlet.T - TReturn);
  mIdeal = min(max(QSet, 0)/(medium.cp*max(head, 1)), pump.m_flow_nominal);
  // At equal flows 1/effectiveness = 1 + 1/NTU. NTU depends only weakly on the flow, so two Newton steps solve it.
  ratio[1] = 1 + m_flow_nominal*medium.cp/UA;
  for i in 1:2 loop
    excess[i] = m_flow_nominal*medium.cp/UA*((mIdeal*ratio[i]/m_flow_nominal)^2 + 1e-8)^((1 - q)/2);
    ratio[i + 1] = ratio[i] - (ratio[i] - 1 - excess[i])/max(1 - (1 - q)*excess[i]/ratio[i], 0.1);
  end for;
  Q_flow = direction*toBuildings.inlet.m_flow*medium.cp*(toBuildings.inlet.T - TReturn);
  connect(inlet, pump.inlet) annotation (Line(points={{-100,0},{-60,0}}, color={0,127,255}));
  connect(pump.outlet, exchanger.hotIn) annotation (Line(points={{-40,0},{-10,0}}, color={0,127,255}));
  connect(exchanger.hotOut, outlet) annotation (Line(points={{10,0},{100,0}}, color={0,127,255}));
  connect(fromBuildings.outlet, exchanger.coldIn)
    annotation (Line(points={{40,-40},{25,-40},{25,-12},{10,-12}}, color={0,127,255}));
  connect(exchanger.coldOut, toBuildings.inlet)
    annotation (Line(points={{-10,-12},{-25,-12},{-25,-40},{-40,-40}}, color={0,127,255}));
  annotation (Icon(graphics={Polygon(points={{-80,-80},{-80,30},{0,90},{80,30},{80,-80},{-80,-80}}, fillColor={215,215,215}, fillPattern=FillPattern.Solid)}));
end Substation;
