within LocalEnergy.Math;
function smoothLimit "x held between two limits, with the corners rounded on the inside"
  input Real x "Value";
  input Real low "Lower limit";
  input Real high "Upper limit";
  input Real delta "Width of each rounded corner, above zero and at most half the range";
  output Real y "Exactly the limit at and beyond it, and exactly x from delta inside";
protected
  Real u "Distance from the lower limit, in widths";
  Real v "Distance from the upper limit, in widths";
algorithm
  u := min(max((x - low)/delta, 0), 1);
  v := min(max((high - x)/delta, 0), 1);
  y := min(max(x, low), high) - delta*u*(1 - u)^2 + delta*v*(1 - v)^2;
  annotation (Inline=true, smoothOrder=1);
end smoothLimit;
