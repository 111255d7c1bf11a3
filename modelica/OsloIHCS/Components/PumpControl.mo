within OsloIHCS.Components;
block PumpControl "PI control of a temperature by the flow of a pump"
  import LocalEnergy.{Blocks,Icons,Interfaces,Units};
  extends Icons.Block;
  parameter Units.TemperatureDifference band(min=0) "Error that alone would ask for the highest flow, above zero";
  parameter Boolean cools = true "Whether more flow lowers the temperature";
  parameter Units.Time Ti = 600 "Integral time (assumed: a few times the lag of the temperature that is measured)";
  Interfaces.RealInput TSet(unit="K", displayUnit="degC") "Temperature to hold"
    annotation (Placement(transformation(extent={{-120,-10},{-100,10}})));
  Interfaces.RealInput TMeasured(unit="K", displayUnit="degC") "Its measurement"
    annotation (Placement(transformation(extent={{-120,-70},{-100,-50}})));
  Interfaces.RealOutput share(unit="1") "Share of the highest flow"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  // The integral is kept in kelvin, at the size of a temperature. A solver then holds it to the accuracy of the
  // temperature that it integrates. As a share near zero it would be held a hundred times tighter, in many more steps.
  Blocks.PI controller(k=if cools then -1 else 1, Ti=Ti, yMin=300, yMax=300 + band) "The control law"
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
equation
  share = (controller.y - controller.yMin)/band;
  connect(TSet, controller.u_s) annotation (Line(points={{-110,0},{-12,0}}, color={0,0,127}));
  connect(TMeasured, controller.u_m) annotation (Line(points={{-110,-60},{0,-60},{0,-12}}, color={0,0,127}));
  annotation (Icon(graphics={Text(extent={{-70,-50},{70,50}}, textString="PI")}));
end PumpControl;
