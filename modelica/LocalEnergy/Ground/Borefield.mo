within LocalEnergy.Ground;
model Borefield "Single U-tubes in parallel, each in its own insulated cylinder of ground"
  extends Icons.Component;
  parameter Fluid.Media.Medium medium = Fluid.Media.Water() "Liquid in the tubes";
  parameter Real nBoreholes(unit="1", min=1) = 1 "Number of boreholes";
  parameter Integer nSegments(min=1) = 4 "Cross sections along the depth";
  parameter Integer nShells(min=2) = 30 "Shells of ground in each cross section";
  parameter Units.Length depth(min=0) = 300 "Depth of a borehole";
  parameter Units.Length dBorehole(min=0) = 0.14 "Diameter of a borehole";
  parameter Units.Length dGround(min=0) = 9 "Diameter of the ground that belongs to a borehole";
  parameter Units.Length dTube(min=0) = 0.04 "Outer diameter of the tube";
  parameter Units.Length wall(min=0) = 0.0024 "Wall of the tube (assumed: the usual 40 mm SDR 17 pipe)";
  parameter Units.Length spacing(min=0) = 0.07
    "Between the centres of the two legs (assumed: midway between touching each other and touching the rock)";
  parameter Units.ThermalConductivity kTube(min=0) = 0.42 "Conductivity of the tube";
  parameter Units.ThermalConductivity kFilling(min=0) = 2.9
    "Conductivity of the grout; for groundwater, its conductivity times the Nusselt number of its convection";
  parameter Units.VolumetricHeatCapacity cFilling(min=0) = 4.19e6 "Heat capacity of the filling";
  parameter Units.ThermalConductivity kGround(min=0) = 2.75 "Conductivity of the ground";
  parameter Units.VolumetricHeatCapacity cGround(min=0) = 2600*850 "Heat capacity of the ground";
  parameter Real Nu_nominal(unit="1", min=0) = 160 "Nusselt number in the tube at the nominal flow";
  parameter Units.MassFlowRate mTube_flow_nominal(min=0) = 0.8 "Nominal flow through one borehole";
  parameter Units.Temperature TNear_start = 283.15 "Temperature of the borehole at the start";
  parameter Units.Temperature TFar_start = TNear_start
    "Temperature at the rim of the ground at the start, with a straight profile between the two";
  Interfaces.Inlet inlet "Into all boreholes" annotation (Placement(transformation(extent={{-110,70},{-90,90}})));
  Interfaces.Outlet outlet "From all boreholes" annotation (Placement(transformation(extent={{90,70},{110,90}})));
  Interfaces.RealOutput Q_flow(unit="W") "Heat that the liquid leaves behind; negative when it extracts heat"
    annotation (Placement(transformation(extent={{100,10},{120,30}})));
  Interfaces.RealOutput TMean(unit="K", displayUnit="degC") "Mean temperature of the ground"
    annotation (Placement(transformation(extent={{100,-30},{120,-10}})));
  Interfaces.RealOutput U(unit="J") "Heat above 0 degC in the ground, the filling and the liquid"
    annotation (Placement(transformation(extent={{100,-70},{120,-50}})));
  Units.Temperature TLiquid[2*nSegments](each start=TNear_start, each fixed=true)
    "Liquid along its way, down one leg and up the other";
  Units.Temperature TFilling[2*nSegments](each start=TNear_start, each fixed=true) "Filling around each length of tube";
  Units.Temperature TGround[nSegments, nShells](
    start={{TNear_start + (TFar_start - TNear_start)*(rCentre[j] - r[1])/(r[nShells + 1] - r[1]) for j in 1:nShells}
      for i in 1:nSegments},
    each fixed=true) "Ground, from the top down and from the borehole outward";
  Units.Temperature TWall[nSegments] "Wall of the borehole";
  Real RBorehole(unit="m.K/W") "Resistance between the liquid and the wall, for a metre of borehole";
protected
  parameter Units.Length h = depth/nSegments "Length of a segment";
  parameter Units.Length dInner = dTube - 2*wall "Inner diameter of the tube";
  // Shells thicken in proportion to their radius: thin where the gradients are steep, and all equal in resistance.
  parameter Units.Length r[nShells + 1] = {dBorehole/2*(dGround/dBorehole)^((j - 1)/nShells) for j in 1:nShells + 1}
    "Boundaries of the shells";
  parameter Units.Length rCentre[nShells] = {2/3*(r[j + 1]^3 - r[j]^3)/(r[j + 1]^2 - r[j]^2) for j in 1:nShells}
    "Mean radius of each shell";
  parameter Units.HeatCapacity CShell[nShells] = {cGround*Math.pi*(r[j + 1]^2 - r[j]^2)*h for j in 1:nShells}
    "Heat capacity of each shell";
  parameter Units.HeatCapacity CGround = cGround*Math.pi/4*(dGround^2 - dBorehole^2)*depth "Ground of one borehole";
  parameter Units.HeatCapacity CLiquid = medium.rho*medium.cp*Math.pi/4*dInner^2*h "Liquid in one length of tube";
  parameter Units.HeatCapacity CFilling = cFilling*Math.pi/4*(dBorehole^2/2 - dTube^2)*h "Filling around it";
  parameter Units.ThermalConductance GShell = 2*Math.pi*kGround*h*nShells/log(dGround/dBorehole) "From shell to shell";
  parameter Real RFilling(unit="m.K/W") = acosh((dBorehole^2 + dTube^2 - spacing^2)/(2*dBorehole*dTube))
    /(2*Math.pi*kFilling)*(1.601 - 0.888*spacing/dBorehole) "From one leg to the wall";
  parameter Real RLegs(unit="m.K/W") = acosh(2*(spacing/dTube)^2 - 1)/(2*Math.pi*kFilling) "From leg to leg";
  parameter Real RTube(unit="m.K/W") = log(dTube/dInner)/(2*Math.pi*kTube) "Through the wall of the tube";
  parameter Real xCentre(unit="1") = log(sqrt(dBorehole^2 + 2*dTube^2)/(2*dTube))/log(dBorehole/(sqrt(2)*dTube))
    "Share of the filling's resistance that lies before its centre of mass";
  // From RLegs/(2*RFilling) on, the network would pass heat from cold to warm. Bauer then takes two thirds.
  parameter Real x(unit="1") = min(xCentre, 2/3*RLegs/(2*RFilling)) "Share that lies before the filling's capacity";
  parameter Units.ThermalConductance GWall = h/((1 - x)*RFilling) "From the filling to the wall";
  parameter Units.ThermalConductance GAcross = h/(RLegs - 2*x*RFilling) - GWall/2 "From one leg's filling to the other's";
  Units.ThermalConductance CFlow "Capacity rate through one borehole";
  Real Nu(unit="1") "Nusselt number in the tube";
  Units.ThermalConductance GLiquid "From the liquid to the filling";
initial equation
  assert(spacing > dTube and spacing + dTube <= dBorehole and 2*wall < dTube and dGround > dBorehole,
    "The two legs must lie apart inside the borehole, and the borehole inside its ground.");
equation
  CFlow = inlet.m_flow/nBoreholes*medium.cp;
  // The turbulent correlation, levelling off at the laminar value of 3.66 as the flow stops.
  Nu = Nu_nominal*((inlet.m_flow/nBoreholes/mTube_flow_nominal)^2 + (3.66/Nu_nominal)^2.5)^0.4;
  GLiquid = h/(1/(Math.pi*medium.k*Nu) + RTube + x*RFilling);
  RBorehole = h*(1/GLiquid + 1/GWall)/2;
  CLiquid*der(TLiquid[1]) = CFlow*(inlet.T - TLiquid[1]) + GLiquid*(TFilling[1] - TLiquid[1]);
  for i in 2:2*nSegments loop
    CLiquid*der(TLiquid[i]) = CFlow*(TLiquid[i - 1] - TLiquid[i]) + GLiquid*(TFilling[i] - TLiquid[i]);
  end for;
  for i in 1:2*nSegments loop
    CFilling*der(TFilling[i]) = GLiquid*(TLiquid[i] - TFilling[i]) + GAcross*(TFilling[2*nSegments + 1 - i] - TFilling[i])
      + GWall*(TWall[min(i, 2*nSegments + 1 - i)] - TFilling[i]);
  end for;
  for i in 1:nSegments loop
    TWall[i] = (GWall*(TFilling[i] + TFilling[2*nSegments + 1 - i]) + 2*GShell*TGround[i, 1])/(2*GWall + 2*GShell);
    CShell[1]*der(TGround[i, 1]) = GShell*(2*(TWall[i] - TGround[i, 1]) + TGround[i, 2] - TGround[i, 1]);
    for j in 2:nShells - 1 loop
      CShell[j]*der(TGround[i, j]) = GShell*(TGround[i, j - 1] - 2*TGround[i, j] + TGround[i, j + 1]);
    end for;
    CShell[nShells]*der(TGround[i, nShells]) = GShell*(TGround[i, nShells - 1] - TGround[i, nShells]);
  end for;
  outlet.m_flow = inlet.m_flow;
  outlet.T = TLiquid[2*nSegments];
  Q_flow = inlet.m_flow*medium.cp*(inlet.T - outlet.T);
  TMean = sum(TGround*CShell)/CGround;
  U = nBoreholes*(CGround*(TMean - 273.15) + CLiquid*(sum(TLiquid) - 2*nSegments*273.15)
    + CFilling*(sum(TFilling) - 2*nSegments*273.15));
  annotation (
    Icon(graphics={
      Rectangle(extent={{-90,60},{90,-100}}, fillColor={175,150,120}, fillPattern=FillPattern.Solid),
      Line(points={{-90,80},{-60,80},{-60,-85},{-40,-85},{-40,80},{-10,80},{-10,-85},{10,-85},{10,80},{40,80},{40,-85},{60,-85},{60,80},{90,80}},
        color={0,127,255}, thickness=0.5)}),
    Documentation(info="<html>
<p>The borehole store of Rohde, Andresen and Nord (Applied Thermal Engineering, 2018,
doi:10.1016/j.applthermaleng.2018.09.044), whose values are the defaults. The borehole is the resistance and capacity
network of Bauer, Heidemann, M&uuml;ller-Steinhagen and Diersch (International Journal of Energy Research, 2011).</p>
<p>Heat flows radially only, and none crosses the rim of a borehole's cylinder. That suits the inside of a large
field. It leaves out what a field's edge, top and bottom exchange with the ground around, and so overstates the drift of
an unbalanced field over many years. Freezing and groundwater flow are not modelled.</p>
</html>"));
end Borefield;
