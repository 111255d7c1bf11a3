within LocalEnergy.Conversion;
model RankineCycle "Organic Rankine cycle with a volumetric expander, heated by a stream of water"
  extends Fluid.TwoPort;
  parameter Fluid.Media.Medium medium = Fluid.Media.Water() "Heating liquid";
  parameter WorkingFluids.WorkingFluid fluid = WorkingFluids.R245fa() "Working fluid";
  parameter Units.Power P_nominal(min=0) = 7e3 "Most net power";
  parameter Units.VolumeFlowRate VSwept_flow(min=0) = 47/3600 "Displacement of the expander";
  parameter Units.DimensionlessRatio fillingMax(min=0) = 1.2 "Highest filling factor (assumed: screws leak, and so pass 1)";
  parameter Units.Pressure pHigh_nominal(min=1e4) = 7.7e5 "Before the expander";
  parameter Units.Pressure pLow(min=1e3) = 3.103e5 "After the expander";
  parameter Units.Temperature TVapour_nominal = 357.15 "Before the expander";
  parameter Units.Temperature TLiquid = 308.75 "After the pump";
  parameter Units.TemperatureDifference approach(min=0) = 6 "Entering water above the vapour";
  parameter Units.TemperatureDifference superheat(min=0) = 5 "Vapour above its boiling point";
  parameter Units.TemperatureDifference range(min=0) = 15 "Most that the water is cooled";
  parameter Units.Efficiency etaExpander(max=1) = 0.754 "Isentropic efficiency, as the published states imply";
  parameter Units.Efficiency etaPump(min=0.01, max=1) = 0.39 "Pump efficiency, as the published states imply";
  parameter Units.Efficiency etaGenerator(max=1) = 0.95 "Electromechanical efficiency (assumed: typical)";
  parameter Units.Time tau(min=0.1) = 60 "Response time of the filling factor (assumed: a small evaporator)";
  Interfaces.RealInput PSet(unit="W") "Net power wanted"
    annotation (Placement(transformation(origin={0,120}, extent={{-20,-20},{20,20}}, rotation=270)));
  Interfaces.RealOutput P(unit="W") "Net power"
    annotation (Placement(transformation(origin={0,-110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Units.DimensionlessRatio filling(start=0, fixed=true) "Filling factor";
  Units.Temperature TVapour "Before the expander";
  Units.Pressure pHigh "Before the expander";
  Units.MassFlowRate m_flow "Flow of the working fluid";
  Units.Power PShaft "Expander power";
  Units.HeatFlowRate Q_flow "Heat from the water";
  Units.Energy E(start=0, fixed=true, nominal=1e9) "Net electricity";
  Units.Energy EHeat(start=0, fixed=true, nominal=1e9) "Heat from the water";
  Units.Energy ERejected(start=0, fixed=true, nominal=1e9) "Heat from the condenser and the generator";
protected
  parameter Real liquid[3] = WorkingFluids.state(fluid, pHigh_nominal, TLiquid, true) "Density, enthalpy, entropy after the pump";
  Real vapour[3] "Density, enthalpy, entropy before the expander";
  Units.SpecificEnthalpy expansion "Enthalpy drop in the expander";
  Units.SpecificEnthalpy pumping "Enthalpy rise in the pump";
  Units.SpecificEnergy net "Net work on each kilogram";
  Units.MassFlowRate mFull_flow "Flow at a filling factor of one";
  Units.MassFlowRate mMost_flow "Most flow that the water can evaporate and the generator can take";
equation
  // Cooler water lowers the boiling point, and the pressure with it along Wilson's vapour-pressure line.
  TVapour = min(max(inlet.T - approach, TVapour_nominal - 20), TVapour_nominal);
  pHigh = pHigh_nominal*exp(5.373*(1 + fluid.omega)*fluid.TCritical*(1/(TVapour_nominal - superheat) - 1/(TVapour - superheat)));
  vapour = WorkingFluids.state(fluid, pHigh, TVapour, false);
  expansion = etaExpander*WorkingFluids.isentropicDrop(fluid, pHigh, TVapour, vapour[2], vapour[3], pLow);
  pumping = (pHigh - pLow)/(liquid[1]*etaPump);
  net = max(etaGenerator*expansion - pumping, 1);

  // The cycle trips between 15 and 20 K below its nominal temperature.
  mFull_flow = vapour[1]*VSwept_flow*Math.smoothStep(TVapour, TVapour_nominal - 20, TVapour_nominal - 15);
  mMost_flow = min(inlet.m_flow*medium.cp*range/(vapour[2] - liquid[2]), P_nominal/net);
  tau*der(filling) = min(min(max(PSet, 0), P_nominal)/(net*max(mFull_flow, 1e-6)), fillingMax) - filling;
  m_flow = min(max(filling, 0)*mFull_flow, mMost_flow);

  PShaft = m_flow*expansion;
  P = etaGenerator*PShaft - m_flow*pumping;
  Q_flow = m_flow*(vapour[2] - liquid[2]);
  outlet.m_flow = inlet.m_flow;
  outlet.T = inlet.T - Q_flow/(max(inlet.m_flow, 1e-9)*medium.cp);
  der(E) = P;
  der(EHeat) = Q_flow;
  der(ERejected) = m_flow*((vapour[2] - expansion) - (liquid[2] - pumping)) + (1 - etaGenerator)*PShaft;
  annotation (
    Icon(graphics={
      Rectangle(extent={{-90,-90},{90,90}}, lineColor={64,64,64}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Polygon(points={{-65,20},{5,55},{5,-55},{-65,-20},{-65,20}}, lineColor={64,64,64}, fillColor={215,215,215}, fillPattern=FillPattern.Solid),
      Line(points={{5,0},{25,0}}),
      Ellipse(extent={{25,-28},{81,28}}, lineColor={64,64,64}, fillColor={255,210,0}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>Equations 3 to 5 of the Xanthi study (Energies 2022, 15, 3688). The defaults are its Tables 3 and 4.
The condenser is taken to hold its pressure whatever the weather.</p>
</html>"));
end RankineCycle;
