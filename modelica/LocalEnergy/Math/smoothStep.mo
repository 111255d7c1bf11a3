within LocalEnergy.Math;
function smoothStep "Rises from 0 to 1 along a cubic as x goes from one value to another"
  input Real x "Value";
  input Real off "Where the result is 0";
  input Real on "Where the result is 1; below off for a falling step";
  output Real y "Exactly 0 or 1 outside the band";
protected
  Real u "Position in the band";
algorithm
  u := min(max((x - off)/(on - off), 0), 1);
  y := u*u*(3 - 2*u);
  annotation (Inline=true, smoothOrder=1);
end smoothStep;
