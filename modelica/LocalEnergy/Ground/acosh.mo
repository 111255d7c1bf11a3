within LocalEnergy.Ground;
function acosh "Inverse of the hyperbolic cosine"
  input Real x "Argument, at least 1";
  output Real y "The positive solution of cosh(y) = x";
algorithm
  y := log(x + sqrt(x^2 - 1));
  annotation (Inline=true);
end acosh;
