within LocalEnergy.HeatPumps;
model Lorentz "Heat pump at a fixed share of the Lorentz COP, which holds an outlet temperature within its capacity"
  extends Icons.Component;
  parameter Fluid.Media.Medium condenser = Fluid.Media.Water() "Liquid that is heated";
  parameter Fluid.Media.Medium evaporator = Fluid.Media.Water() "Liquid that is cooled";
  parameter Units.Efficiency eta(max=1) = 0.45 "Cooling COP over that of the Lorentz cycle, above zero";
  parameter Units.Power PMax(min=0) = 25e3 "Most power that the compressor takes";
  parameter Units.HeatFlowRate QEvaporatorMax(min=0) = 100e3 "Most heat that the evaporator takes up";
  parameter Units.Temperature TCondenserMax = 338.15 "The heat pump unloads rather than heat beyond this";
  parameter Units.Temperature TEvaporatorMin = 273.15 "The heat pump unloads rather than cool beyond this";
  parameter Units.TemperatureDifference liftMin(min=1) = 10
    "Smallest lift that the COP is credited with (assumed: the expansion valve needs some pressure difference)";
  Interfaces.Inlet condenserIn "Liquid to be heated" annotation (Placement(transformation(extent={{-110,50},{-90,70}})));
  Interfaces.Outlet condenserOut "Heated liquid" annotation (Placement(transformation(extent={{90,50},{110,70}})));
  Interfaces.Inlet evaporatorIn "Liquid to be cooled" annotation (Placement(transformation(extent={{-110,-70},{-90,-50}})));
  Interfaces.Outlet evaporatorOut "Cooled liquid" annotation (Placement(transformation(extent={{90,-70},{110,-50}})));
  Interfaces.RealInput TCondenserSet(unit="K", displayUnit="degC") "Heat to at least this temperature"
    annotation (Placement(transformation(extent={{-130,5},{-100,35}})));
  Interfaces.RealInput TEvaporatorSet(unit="K", displayUnit="degC") "Cool to at least this temperature"
    annotation (Placement(transformation(extent={{-130,-35},{-100,-5}})));
  Interfaces.RealOutput P(unit="W") "Compressor power" annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  Units.HeatFlowRate QCondenser_flow "Heat given off";
  Units.HeatFlowRate QEvaporator_flow "Heat taken up";
  Real COPCooling(unit="1") "Heat taken up over compressor power; the heating COP is one more";
protected
  constant Integer passes = 4 "Estimates of the operating point, each about ten times closer than the one before";
  Units.ThermalConductance CCondenser "Capacity rate through the condenser";
  Units.ThermalConductance CEvaporator "Capacity rate through the evaporator";
  Units.Temperature TCondenser[passes + 1] "Estimates of the condenser's outlet temperature";
  Units.Temperature TEvaporator[passes + 1] "Estimates of the evaporator's outlet temperature";
  Units.Temperature TCold[passes] "Estimates of the evaporator's Lorentz temperature";
  Real COP[passes](each unit="1") "Estimates of the cooling COP";
  Units.HeatFlowRate QWanted[passes] "Estimates of the heat to take up, so that both set points are met";
  Units.HeatFlowRate QAllowed[passes] "Estimates of the most heat that the limits allow";
  Units.HeatFlowRate Q[passes] "Estimates of the heat taken up";
equation
  CCondenser = condenserIn.m_flow*condenser.cp;
  CEvaporator = evaporatorIn.m_flow*evaporator.cp;
  TCondenser[1] = max(condenserIn.T, min(TCondenserSet, TCondenserMax));
  TEvaporator[1] = min(evaporatorIn.T, max(TEvaporatorSet, TEvaporatorMin));
  // The COP depends on the outlet temperatures, and they on the COP. A fixed number of passes settles that
  // with no nonlinear system to solve, and every pass conserves energy.
  for i in 1:passes loop
    TCold[i] = logMean(evaporatorIn.T, TEvaporator[i]);
    COP[i] = eta*TCold[i]/Math.smoothMax(logMean(condenserIn.T, TCondenser[i]) - TCold[i], liftMin, 1);
    QWanted[i] = max(CCondenser*(TCondenserSet - condenserIn.T)*COP[i]/(1 + COP[i]),
      CEvaporator*(evaporatorIn.T - TEvaporatorSet));
    QAllowed[i] = min(min(QEvaporatorMax, PMax*COP[i]),
      min(CCondenser*(TCondenserMax - condenserIn.T)*COP[i]/(1 + COP[i]), CEvaporator*(evaporatorIn.T - TEvaporatorMin)));
    Q[i] = max(min(QWanted[i], QAllowed[i]), 0);
    TCondenser[i + 1] = condenserIn.T + Q[i]*(1 + 1/COP[i])/max(CCondenser, 1e-6);
    TEvaporator[i + 1] = evaporatorIn.T - Q[i]/max(CEvaporator, 1e-6);
  end for;
  COPCooling = COP[passes];
  QEvaporator_flow = Q[passes];
  P = QEvaporator_flow/COPCooling;
  QCondenser_flow = QEvaporator_flow + P;
  condenserOut.m_flow = condenserIn.m_flow;
  condenserOut.T = TCondenser[passes + 1];
  evaporatorOut.m_flow = evaporatorIn.m_flow;
  evaporatorOut.T = TEvaporator[passes + 1];
  annotation (
    Icon(graphics={
      Rectangle(extent={{-90,85},{90,-85}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Rectangle(extent={{-45,50},{45,-50}}),
      Rectangle(extent={{-90,70},{90,50}}, fillColor={238,46,47}, fillPattern=FillPattern.Solid),
      Rectangle(extent={{-90,-50},{90,-70}}, fillColor={0,127,255}, fillPattern=FillPattern.Solid),
      Ellipse(extent={{22,23},{68,-23}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Line(points={{27,-14},{45,23},{63,-14}}),
      Polygon(points={{-57,18},{-33,18},{-57,-18},{-33,-18},{-57,18}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>Equations 8 to 13 of Rohde, Andresen and Nord (Applied Thermal Engineering, 2018,
doi:10.1016/j.applthermaleng.2018.09.044). The heat pump runs just hard enough to meet both set points, so one
outlet is at its set point and the other beyond it. To follow one side only, give the other a set point that its
inlet already meets. It stops when either flow does.</p>
</html>"));
end Lorentz;
