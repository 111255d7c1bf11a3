within OsloIHCS.Components;
block SetPoints "Shares the two supply temperatures between heat pumps 1 and 2 and the borehole pumps, by the mode"
  import LocalEnergy.{Icons,Interfaces,Units};
  extends Icons.Block;
  parameter Units.Temperature THeatingMin = 318.15 "Lowest heating supply (assumed: 5 K above the buildings' return)";
  parameter Units.Temperature THeatingMax = 331.15 "Highest heating supply: the most that the paper studies";
  parameter Units.Temperature TCoolingMin = 274.15 "Lowest cooling supply (assumed: 1 K above the frost limit)";
  parameter Units.Temperature TCoolingMax = 283.15 "Highest cooling supply (assumed: 5 K below the buildings' return)";
  parameter Units.TemperatureDifference drift(min=0) = 5
    "How far the other supply may stray before the heat pumps hold it too (assumed: just beyond the 4 K that switches the mode)";
  parameter Units.TemperatureDifference margin(min=0) = 2
    "Keeps the idle borehole pump clear of the temperature that the heat pumps hold (assumed)";
  Interfaces.RealInput coolingMode(unit="1") "0 for heating mode, 1 for cooling mode"
    annotation (Placement(transformation(extent={{-120,50},{-100,70}})));
  Interfaces.RealInput THeating(unit="K", displayUnit="degC") "Heating supply"
    annotation (Placement(transformation(extent={{-120,-10},{-100,10}})));
  Interfaces.RealInput TCooling(unit="K", displayUnit="degC") "Space cooling supply"
    annotation (Placement(transformation(extent={{-120,-70},{-100,-50}})));
  Interfaces.RealOutput TReject(unit="K", displayUnit="degC") "Heat goes into the ground above this"
    annotation (Placement(transformation(extent={{100,65},{120,85}})));
  Interfaces.RealOutput TCondenser(unit="K", displayUnit="degC") "The heat pumps heat to at least this"
    annotation (Placement(transformation(extent={{100,15},{120,35}})));
  Interfaces.RealOutput TEvaporator(unit="K", displayUnit="degC") "The heat pumps cool to at least this"
    annotation (Placement(transformation(extent={{100,-35},{120,-15}})));
  Interfaces.RealOutput TExtract(unit="K", displayUnit="degC") "Heat comes from the ground below this"
    annotation (Placement(transformation(extent={{100,-85},{120,-65}})));
  Real mode(unit="1") "The mode, within its range";
protected
  Units.Temperature THot "The heating supply, within its range";
  Units.Temperature TCold "The cooling supply, within its range";
equation
  mode = min(max(coolingMode, 0), 1);
  THot = min(max(THeating, THeatingMin), THeatingMax);
  TCold = min(max(TCooling, TCoolingMin), TCoolingMax);
  TCondenser = max(THot - mode*drift, THeatingMin - margin);
  TReject = THot + (1 - mode)*margin;
  TEvaporator = min(TCold + (1 - mode)*drift, TCoolingMax + margin);
  // Below its lowest set point the pump would never start, as the heat pumps unload at the frost limit first.
  TExtract = max(TCold - mode*margin, TCoolingMin - 0.5);
  annotation (
    Icon(graphics={Text(extent={{-80,-50},{80,50}}, textString="mode")}),
    Documentation(info="<html>
<p>In heating mode the heat pumps hold the heating supply, and heat from the ground holds the cooling supply. In cooling
mode the heat pumps hold the cooling supply, and heat into the ground holds the heating supply. In the wrong mode the
other supply strays by <code>drift</code> and is held there. So the buildings stay supplied until the controller's next
call, however long its period.</p>
</html>"));
end SetPoints;
