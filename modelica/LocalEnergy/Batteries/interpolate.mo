within LocalEnergy.Batteries;
function interpolate "Straight lines through points, and level beyond them"
  input Real x "Where to read";
  input Real xs[:] "Rising abscissas";
  input Real ys[size(xs, 1)] "Ordinates";
  output Real y "Value at x";
algorithm
  y := ys[1];
  for i in 2:size(xs, 1) loop
    y := y + (ys[i] - ys[i - 1])*min(max((x - xs[i - 1])/(xs[i] - xs[i - 1]), 0), 1);
  end for;
end interpolate;
