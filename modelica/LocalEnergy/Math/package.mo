within LocalEnergy;
package Math "Limiters with a continuous slope and no events"
  constant Real pi = 3.141592653589793 "Circumference over diameter";
end Math;
