within LocalEnergy.Blocks.Examples;
model ControlLoop "A PI controller saturates on a set point beyond reach, and recovers as that falls"
  extends Icons.Example;
  Ramp setPoint(offset=2, height=-1.5, startTime=1200, duration=60) "From out of reach to 0.5"
    annotation (Placement(transformation(extent={{-70,-10},{-50,10}})));
  PI controller(k=2, Ti=120) "Output between 0 and 1" annotation (Placement(transformation(extent={{-20,-10},{0,10}})));
  FirstOrder process(tau=120) "What is controlled" annotation (Placement(transformation(extent={{30,-10},{50,10}})));
  output Real command = controller.y "Actuator signal";
  output Real response = process.y "Controlled value";
equation
  connect(setPoint.y, controller.u_s) annotation (Line(points={{-49,0},{-22,0}}, color={0,0,127}));
  connect(controller.y, process.u) annotation (Line(points={{1,0},{28,0}}, color={0,0,127}));
  connect(process.y, controller.u_m) annotation (Line(points={{51,0},{70,0},{70,-40},{-10,-40},{-10,-12}}, color={0,0,127}));
  annotation (experiment(StopTime=3600, Interval=30, Tolerance=1e-6));
end ControlLoop;
