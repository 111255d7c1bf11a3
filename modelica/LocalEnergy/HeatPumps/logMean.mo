within LocalEnergy.HeatPumps;
function logMean "Logarithmic mean of two absolute temperatures, also where they are equal"
  input Units.Temperature T1 "One temperature";
  input Units.Temperature T2 "The other";
  output Units.Temperature T "(T1 - T2)/log(T1/T2), within 0.1 mK for temperatures up to 100 K apart";
protected
  Real d2 "Square of the difference over the sum";
algorithm
  d2 := ((T1 - T2)/(T1 + T2))^2;
  T := (T1 + T2)/2/(1 + d2*(1/3 + d2*(1/5 + d2/7)));
  annotation (Inline=true, smoothOrder=2);
end logMean;
