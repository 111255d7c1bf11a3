within LocalEnergy.Math;
function smoothMin "The smaller of two values: exact if they differ by delta or more, else up to delta/4 below it"
  input Real a "First value";
  input Real b "Second value";
  input Real delta "Half-width of the rounded corner, above zero";
  output Real y "Never above either value";
algorithm
  y := min(a, b) - max(delta - abs(a - b), 0)^2/(4*delta);
  annotation (Inline=true, smoothOrder=1);
end smoothMin;
