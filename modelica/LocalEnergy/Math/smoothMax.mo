within LocalEnergy.Math;
function smoothMax "The larger of two values: exact if they differ by delta or more, else up to delta/4 above it"
  input Real a "First value";
  input Real b "Second value";
  input Real delta "Half-width of the rounded corner, above zero";
  output Real y "Never below either value";
algorithm
  y := max(a, b) + max(delta - abs(a - b), 0)^2/(4*delta);
  annotation (Inline=true, smoothOrder=1);
end smoothMax;
