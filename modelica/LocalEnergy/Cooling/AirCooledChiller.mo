within LocalEnergy.Cooling;
model AirCooledChiller "Electric chiller with the three quadratic curves of EnergyPlus's EIR model"
  extends Icons.Component;
  parameter Fluid.Media.Medium medium = Fluid.Media.Water() "Chilled liquid";
  parameter Units.HeatFlowRate capacity(min=1) = 1e6 "Rated cooling, which is also the most that it gives";
  parameter Real EER(unit="1", min=0.1) = 3.07 "Rated cooling per electricity";
  // The mean of two variable-speed screw chillers in PNNL's Copper library (179 and 182), whose mean EER is
  // 3.07. The terms are 1, x, x^2, y, y^2 and x*y, with x the leaving water and y the air in degC.
  parameter Real capacityCurve[6](each unit="1") = {1.086, 0.03959, 3.812e-4, -5.485e-3, -7.635e-5, -4.032e-4}
    "Capacity over its rating";
  parameter Real inputCurve[6](each unit="1") = {0.5638, -2.807e-3, 1.591e-4, 3.637e-3, 3.993e-4, -5.694e-4}
    "Electricity per cooling at full load, over its rating";
  parameter Real partLoadCurve[3](each unit="1") = {0.06021, 0.5759, 0.3522}
    "Electricity over that at full load, in powers of the part load";
  parameter Real minPartLoad(unit="1", min=0.01, max=1) = 0.2 "Below this the compressors cycle on and off";
  Interfaces.Inlet inlet "Water to be cooled"
    annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Interfaces.Outlet outlet "Chilled water"
    annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  Interfaces.RealInput TSet(unit="K") "Set point of the leaving water"
    annotation (Placement(transformation(origin={-60,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.RealInput TAir(unit="K") "Air entering the condenser"
    annotation (Placement(transformation(origin={0,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.RealInput QStore_flow(unit="W") "Cooling sent to a store, at most QSpare_flow"
    annotation (Placement(transformation(extent={{-120,-70},{-100,-50}})));
  Interfaces.RealOutput P(unit="W") "Electricity drawn"
    annotation (Placement(transformation(origin={60,-110}, extent={{-10,-10},{10,10}}, rotation=270)));
  input Real availability(unit="1") = 1 "Share of the capacity that may be used";
  Units.Temperature TLeaving "Set point, held within the range of the curves";
  Units.HeatFlowRate QMax_flow "Most cooling in the present conditions";
  Units.HeatFlowRate QSpare_flow "Capacity that the network leaves free";
  Units.HeatFlowRate Q_flow "Cooling made, for the network and the store";
  Real EIR(unit="1") "Electricity per cooling at full load in the present conditions";
  Units.Energy ECooling(start=0, fixed=true, nominal=1e9) "Cooling made";
  Units.Energy EElectric(start=0, fixed=true, nominal=1e9) "Electricity drawn";
  Units.Energy ERejected(start=0, fixed=true, nominal=1e9) "Heat given to the air";
protected
  Real x = TLeaving - 273.15 "Leaving water in degC";
  Real y = min(max(TAir - 273.15, -1.1), 51.7) "Air in degC, held within the range of the curves";
  Real terms[6] = {1, x, x*x, y, y*y, x*y} "Terms of the temperature curves";
  Units.HeatFlowRate QFull_flow = capacity*(capacityCurve*terms) "Cooling at a part load of 1";
  Units.HeatFlowRate QNetwork_flow "Cooling of the water that passes through";
  Real partLoad(unit="1") "Part load while the compressors run";
equation
  TLeaving = min(max(TSet, 277.55), 283.15);
  QMax_flow = min(QFull_flow, capacity)*min(max(availability, 0), 1);
  QNetwork_flow = min(max(inlet.m_flow*medium.cp*(inlet.T - TLeaving), 0), QMax_flow);
  QSpare_flow = QMax_flow - QNetwork_flow;
  Q_flow = QNetwork_flow + QStore_flow;
  outlet.m_flow = inlet.m_flow;
  outlet.T = inlet.T - QNetwork_flow/(max(inlet.m_flow, 1e-9)*medium.cp);

  EIR = (inputCurve*terms)/EER;
  partLoad = max(Q_flow/QFull_flow, minPartLoad);
  P = Q_flow*EIR*(partLoadCurve[1]/partLoad + partLoadCurve[2] + partLoadCurve[3]*partLoad);
  der(ECooling) = Q_flow;
  der(EElectric) = P;
  der(ERejected) = Q_flow + P;
  annotation (Icon(graphics={
    Rectangle(extent={{-90,-90},{90,90}}, fillColor={225,240,255}, fillPattern=FillPattern.Solid),
    Line(points={{0,-60},{0,60}}, color={0,127,255}, thickness=1),
    Line(points={{-52,-30},{52,30}}, color={0,127,255}, thickness=1),
    Line(points={{-52,30},{52,-30}}, color={0,127,255}, thickness=1)}));
end AirCooledChiller;
