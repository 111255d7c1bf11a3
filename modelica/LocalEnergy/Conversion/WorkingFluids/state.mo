within LocalEnergy.Conversion.WorkingFluids;
function state "Density, specific enthalpy and specific entropy of a vapour or a liquid below the critical point"
  input WorkingFluid fluid "Fluid";
  input Units.Pressure p "Pressure";
  input Units.Temperature T "Temperature";
  input Boolean liquid "Which root of the cubic to take";
  output Real y[3] "In kg/m3, J/kg and J/(kg.K), from the ideal gas at 300 K and 1 bar";
protected
  Real kappa "Slope of the attraction term";
  Real root "Square root of the attraction term";
  Real A "Reduced attraction";
  Real B "Reduced covolume";
  Real Z "Compressibility";
  Real attraction "Its share of the departure from the ideal gas";
  Real slope "Logarithmic fall of the attraction with temperature";
algorithm
  kappa := 0.37464 + 1.54226*fluid.omega - 0.26992*fluid.omega^2;
  root := 1 + kappa*(1 - sqrt(T/fluid.TCritical));
  A := 0.45724*root^2*p/fluid.pCritical*(fluid.TCritical/T)^2;
  B := 0.0778*p/fluid.pCritical*fluid.TCritical/T;
  // Newton's method closes in on the outer roots from outside, so a fixed count is enough.
  Z := if liquid then B else 1;
  for i in 1:6 loop
    Z := Z - (((Z + B - 1)*Z + A - 3*B^2 - 2*B)*Z + B^3 + B^2 - A*B)/((3*Z + 2*(B - 1))*Z + A - 3*B^2 - 2*B);
  end for;
  attraction := A/(sqrt(8)*B)*log((Z + (1 + sqrt(2))*B)/(Z + (1 - sqrt(2))*B));
  slope := kappa*sqrt(T/fluid.TCritical)/root;
  y[1] := p/(Z*fluid.R*T);
  y[2] := (fluid.cp300 + fluid.cpSlope*(T - 300)/2)*(T - 300) + fluid.R*T*(Z - 1 - attraction*(1 + slope));
  y[3] := (fluid.cp300 - 300*fluid.cpSlope)*log(T/300) + fluid.cpSlope*(T - 300)
    + fluid.R*(log((Z - B)*1e5/p) - attraction*slope);
end state;
